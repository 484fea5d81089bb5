package io.ogive.cli;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Hypotheses;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.Model;
import io.ogive.input.prepare.Prepared;
import io.ogive.input.prepare.Request;
import io.ogive.kernel.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The tests that read the data of a saved fit again, once for each. */
final class ScoreTests {
    private ScoreTests() {}

    static List<TestResult> of(SavedFit saved, Path data, Arguments arguments) {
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
                    "Score test for omitted variables" + TestResult.form(fit),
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
}
