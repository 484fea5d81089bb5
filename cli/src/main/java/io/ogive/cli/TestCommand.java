package io.ogive.cli;

import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Hypotheses;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.Model;
import io.ogive.Status;
import io.ogive.input.prepare.Prepared;
import io.ogive.input.prepare.Request;
import io.ogive.kernel.BadInputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** {@code ogive test}: tests of hypotheses on a saved fit. */
final class TestCommand implements Command {
    private static final List<Option> ON_FIT = List.of(Option.WALD, Option.AGAINST, Option.INDEPENDENCE);
    private static final List<Option> ON_DATA = List.of(Option.OMITTED, Option.NORMALITY, Option.CONSTANT_VARIANCE);

    @Override
    public Syntax syntax() {
        return new Syntax(
                "test",
                "Test hypotheses on a saved fit.",
                "ogive test fair.json examples/fair.csv --wald 'age = 0' --omitted 'gender + education' --normality",
                List.of(new Operand(
                        "MODEL [DATA]", "A file from fit --save and, for a score test, the data of that fit.", true)),
                Stream.of(
                                ON_FIT,
                                ON_DATA,
                                List.of(Option.JSON),
                                Reading.OPTIONS,
                                List.of(Option.THREADS, Option.KERNEL))
                        .flatMap(List::stream)
                        .toList());
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        List<String> files = arguments.repeated(0);
        requireFilesFor(arguments, files);
        SavedFit saved = SavedFit.read(Arguments.path(files.getFirst()));
        String against = arguments.text(Option.AGAINST);
        SavedFit other = against == null ? saved : SavedFit.read(Arguments.path(against));
        for (SavedFit each : List.of(saved, other)) {
            if (each.status() != Status.OK) {
                console.error("no test holds for the fit in " + each.file() + ", which cannot be trusted: "
                        + new RestoredFit(each).problem().orElse(Names.of(each.status())));
                return Exit.UNTRUSTWORTHY;
            }
        }
        Fit fit = new RestoredFit(saved);
        List<TestResult> tests = new ArrayList<>();
        if (arguments.has(Option.WALD)) {
            List<String> restrictions = arguments.repeated(Option.WALD);
            ChiSquare result = Hypotheses.wald(fit, restrictions.toArray(String[]::new));
            tests.add(new TestResult("wald", "Wald test" + form(fit), String.join(", ", restrictions), result));
        }
        if (against != null) {
            tests.add(likelihoodRatio(saved, other, console));
        }
        if (arguments.has(Option.INDEPENDENCE)) {
            tests.add(TestResult.independence(fit));
        }
        if (ON_DATA.stream().anyMatch(arguments::has)) {
            tests.addAll(scoreTests(saved, Arguments.path(files.getLast()), arguments));
        }
        tests.forEach(test -> console.warn(test.result().warnings()));
        print(tests, arguments, console);
        return Exit.DONE;
    }

    private static void requireFilesFor(Arguments arguments, List<String> files) {
        List<String> needData =
                ON_DATA.stream().filter(arguments::has).map(Option::flag).toList();
        if (files.size() > 2) {
            throw new BadInputException("unexpected argument '" + files.get(2) + "'; see 'ogive test --help'");
        }
        if (needData.isEmpty()
                && files.size() > 1
                && !(isData(files.getLast()) && ON_FIT.stream().anyMatch(arguments::has))) {
            throw new BadInputException("no test that was asked for reads '" + files.getLast()
                    + "'. A restriction follows --wald, a second fit"
                    + " follows --against, and data are for --omitted, --normality and --constant-variance");
        }
        if (needData.isEmpty() && ON_FIT.stream().noneMatch(arguments::has)) {
            throw new BadInputException("name a test: "
                    + String.join(
                            ", ",
                            Stream.concat(ON_FIT.stream(), ON_DATA.stream())
                                    .map(Option::flag)
                                    .toList()));
        }
        if (!needData.isEmpty() && files.size() == 1) {
            throw new BadInputException(
                    needData.getFirst() + " needs the data of the fit: ogive test MODEL DATA " + needData.getFirst());
        }
        if (needData.size() > 1 && files.getLast().equals("-")) {
            throw new BadInputException("standard input serves one score test, since each reads the data; use a file");
        }
    }

    /** Anything else in that place is likely a restriction that lacks its option. */
    private static boolean isData(String operand) {
        return operand.equals("-") || new File(operand).exists();
    }

    private static String form(Fit fit) {
        return fit.errors() == Errors.CLUSTER ? " (cluster-robust)" : fit.errors() == Errors.ROBUST ? " (robust)" : "";
    }

    private static TestResult likelihoodRatio(SavedFit one, SavedFit other, Console console) {
        if (one.design().sampling() || other.design().sampling()) {
            throw new BadInputException(
                    "with sampling weights there is only a pseudo-likelihood, whose ratio is not chi-square; use --wald");
        }
        ChiSquare result = Hypotheses.likelihoodRatio(new RestoredFit(one), new RestoredFit(other));
        if (!one.blueprint().sample().equals(other.blueprint().sample())) {
            throw new BadInputException(
                    "the fits have different samples: their rows, responses or weights differ; fit both to the same rows of one file");
        }
        if (one.classes() > 1
                && !Objects.equals(one.design().panel(), other.design().panel())) {
            throw new BadInputException("the fits are not nested, since they do not have the same --panel");
        }
        if (!responses(one).equals(responses(other))) {
            console.warn(List.of(
                    "the responses are written differently, as " + String.join(", ", responses(one)) + " and as "
                            + String.join(", ", responses(other)) + "; the test holds only if they mean the same"));
        }
        if (!offsets(one).equals(offsets(other))) {
            console.warn(List.of(
                    "the offsets differ; the test holds only if the wider fit's terms can make up the difference"));
        }
        boolean firstIsWider = one.names().size() > other.names().size();
        List<String> added = new ArrayList<>((firstIsWider ? one : other).names());
        added.removeAll((firstIsWider ? other : one).names());
        return new TestResult("likelihood-ratio", "Likelihood-ratio test", String.join(" = ", added) + " = 0", result);
    }

    private static Set<String> responses(SavedFit fit) {
        Set<String> responses = new TreeSet<>();
        fit.blueprint()
                .texts()
                .forEach(text -> responses.add(EquationText.of(text).response()));
        return responses;
    }

    private static Set<String> offsets(SavedFit fit) {
        Set<String> offsets = new TreeSet<>();
        for (String text : fit.blueprint().texts()) {
            EquationText equation = EquationText.of(text);
            equation.offsets().forEach(offset -> offsets.add(equation.response() + offset));
        }
        return offsets;
    }

    private static List<TestResult> scoreTests(SavedFit saved, Path data, Arguments arguments) {
        Fit fit = new RestoredFit(saved);
        List<String> equations = saved.blueprint().texts();
        String response = EquationText.of(equations.getFirst()).response();
        if (saved.classes() > 0 || response.matches("(.*: )?(multinomial|counts)\\(.*")) {
            throw new BadInputException("score tests do not apply to " + (saved.classes() > 0 ? "a mixture" : response)
                    + "; use --wald or --against");
        }
        Fitting options = Fitting.defaults()
                .threads(arguments.threads())
                .memory(arguments.memory())
                .kernel(arguments.kernel());
        List<TestResult> tests = new ArrayList<>();
        if (arguments.has(Option.OMITTED)) {
            List<String> terms = arguments.repeated(Option.OMITTED);
            ChiSquare result = onRows(
                    EquationText.widened(saved.blueprint(), terms),
                    saved,
                    data,
                    arguments,
                    wider -> Hypotheses.omitted(fit, wider, options));
            tests.add(new TestResult(
                    "omitted",
                    "Score test for omitted variables" + form(fit),
                    "zero coefficients for " + String.join(", ", terms),
                    result));
        }
        if (arguments.has(Option.NORMALITY)) {
            ChiSquare result =
                    onRows(equations, saved, data, arguments, model -> Hypotheses.normality(fit, model, options));
            tests.add(new TestResult(
                    "normality",
                    "Score test of normality",
                    "the error has the normal's skewness and kurtosis",
                    result));
        }
        if (arguments.has(Option.CONSTANT_VARIANCE)) {
            ChiSquare result = onRows(
                    equations, saved, data, arguments, model -> Hypotheses.constantVariance(fit, model, options));
            tests.add(new TestResult(
                    "constant-variance",
                    "Score test of constant variance",
                    "the error's variance does not move with the regressors",
                    result));
        }
        return tests;
    }

    private static ChiSquare onRows(
            List<String> equations, SavedFit saved, Path data, Arguments arguments, Function<Model, ChiSquare> test) {
        try (Prepared prepared = Request.of(equations).read(data, Reading.options(arguments), saved.design())) {
            prepared.spellAs(saved.blueprint());
            ChiSquare result = test.apply(prepared.model());
            List<String> warnings = new ArrayList<>(prepared.warnings());
            warnings.addAll(result.warnings());
            return new ChiSquare(result.statistic(), result.degreesOfFreedom(), warnings);
        }
    }

    private static void print(List<TestResult> tests, Arguments arguments, Console console) throws IOException {
        if (!arguments.has(Option.JSON)) {
            console.out()
                    .write(String.join(
                            "\n", tests.stream().map(TestResult::text).toList()));
            return;
        }
        try (Json json = new Json(console.out())) {
            json.array("tests");
            for (TestResult test : tests) {
                test.writeTo(json);
            }
            json.end().put("warnings", console.warnings());
        }
    }
}
