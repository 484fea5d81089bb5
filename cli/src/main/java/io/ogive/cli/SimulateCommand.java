package io.ogive.cli;

import io.ogive.Fitting;
import io.ogive.input.predict.NewData;
import io.ogive.input.predict.Simulated;
import io.ogive.kernel.BadInputException;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code ogive simulate}: responses drawn from a saved or a stated model. */
final class SimulateCommand implements Command {
    private static final String FORMS = "MODEL DATA, MODEL --rows N, DATA EQUATION... or EQUATION... --rows N";

    @Override
    public Syntax syntax() {
        return new Syntax(
                "simulate",
                "Draw data from a saved or a stated model, as CSV.",
                "ogive simulate 'tobit(y, lower=0) ~ x' --set 'y~x=0.5' --set 'sigma(y)=2' --rows 1000",
                List.of(new Operand(
                        "SOURCE",
                        "One of " + FORMS + ". MODEL is a file from fit --save, and DATA has the regressors.",
                        true)),
                Reading.after(Option.SET, Option.ROWS, Option.SEED, Option.THREADS));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        List<String> equations = new ArrayList<>();
        List<Path> files = new ArrayList<>();
        for (String operand : arguments.repeated(0)) {
            if (operand.contains("~") && !new File(operand).exists()) {
                equations.add(operand);
            } else {
                files.add(Arguments.path(operand));
            }
        }
        if (files.size() != (equations.isEmpty() ? 1 : 0) + (arguments.has(Option.ROWS) ? 0 : 1)) {
            throw new BadInputException("simulate takes " + FORMS + "; see 'ogive simulate --help'");
        }
        SavedFit fit = equations.isEmpty() ? SavedFit.read(files.getFirst()) : null;
        Map<String, Double> values = fit == null ? new LinkedHashMap<>() : fit.estimates();
        values.putAll(settings(arguments));
        Exit exit = fit == null ? Exit.DONE : fit.verdict(console);
        long seed = arguments.seed(Fitting.defaults().seed());
        int classes = fit == null ? classes(values) : fit.classes();
        try (NewData data = regressors(fit, equations, values, files, arguments, seed)) {
            Simulated simulated = new Simulated(data, classes, values, seed);
            if (fit == null) {
                noteUnset(data, values, console);
            }
            console.warn(simulated.warnings());
            Csv.write(console.out(), simulated.columns(), data.rows(), cell -> {
                String text = simulated.text(cell);
                return text == null ? Csv.number(cell) : Csv.text(text);
            });
        }
        return exit;
    }

    private static NewData regressors(
            @Nullable SavedFit fit,
            List<String> equations,
            Map<String, Double> values,
            List<Path> files,
            Arguments arguments,
            long seed) {
        List<String> texts = fit == null ? equations : fit.blueprint().texts();
        String panel = fit == null ? null : fit.design().panel();
        boolean normal = arguments.has(Option.ROWS);
        if (normal && fit != null) {
            requireNoPanel(fit);
        }
        NewData data = normal
                ? NewData.standardNormal(texts, arguments.count(Option.ROWS, 1, 1), seed)
                : NewData.read(texts, files.getLast(), Reading.options(arguments), null, panel);
        try {
            return fit == null ? data.stated(values.keySet()) : data.saved(fit.blueprint());
        } catch (RuntimeException failure) {
            data.close();
            throw failure;
        }
    }

    private static void requireNoPanel(SavedFit fit) {
        if (fit.design().panel() != null) {
            throw new BadInputException(
                    "--rows cannot make the units of " + fit.design().panel() + "; give a data file in its place");
        }
    }

    private static Map<String, Double> settings(Arguments arguments) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String setting : arguments.repeated(Option.SET)) {
            int split = setting.lastIndexOf('=');
            double value = split > 0 ? number(setting.substring(split + 1).strip()) : Double.NaN;
            if (!Double.isFinite(value)) {
                throw new BadInputException("--set must be NAME=NUMBER, as in 'y~x=0.5', but is '" + setting + "'");
            }
            String name = setting.substring(0, split).strip();
            if (values.put(name, value) != null) {
                throw new BadInputException("--set gives " + name + " twice");
            }
        }
        return values;
    }

    private static double number(String text) {
        try {
            return new BigDecimal(text).doubleValue();
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }

    /** A stated mixture has as many classes as shares. */
    private static int classes(Map<String, Double> values) {
        return (int) values.keySet().stream()
                .filter(name -> name.matches("share\\[\\d+]"))
                .count();
    }

    private static void noteUnset(NewData data, Map<String, Double> values, Console console) {
        List<String> unset = data.coefficients().stream()
                .filter(name -> !values.containsKey(name) && !values.containsKey(name + "[1]"))
                .toList();
        if (!unset.isEmpty()) {
            console.note("these coefficients are not set, and are 0: " + String.join(", ", unset));
        }
    }
}
