package io.ogive.cli.command;

import io.ogive.Fitting;
import io.ogive.cli.output.Console;
import io.ogive.input.Wording;
import io.ogive.input.source.DataSource;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.postfit.Simulation;
import io.ogive.workflow.internal.store.ModelFile;
import io.ogive.workflow.internal.store.SavedFit;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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
        SavedFit saved = equations.isEmpty() ? ModelFile.read(files.getFirst()) : null;
        Map<String, Double> values = settings(arguments);
        Exit exit = saved == null ? Exit.DONE : Exit.after(saved, console);
        long seed = arguments.seed(Fitting.defaults().seed());
        int rows = arguments.count(Option.ROWS, 1, 1);
        DataSource data = arguments.has(Option.ROWS) ? null : arguments.data(files.getLast());
        try (Simulation simulation = saved == null
                ? Simulation.of(equations, values, data, rows, seed)
                : Simulation.of(saved, values, data, rows, seed)) {
            if (!simulation.unset().isEmpty()) {
                console.note("these coefficients are not set, and are 0: " + Wording.list(simulation.unset()));
            }
            console.warn(simulation.warnings());
            simulation.writeCsv(console.out());
        }
        return exit;
    }

    private static Map<String, Double> settings(Arguments arguments) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String setting : arguments.repeated(Option.SET)) {
            int split = setting.lastIndexOf('=');
            double value =
                    split > 0 ? Arguments.number(setting.substring(split + 1).strip()) : Double.NaN;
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
}
