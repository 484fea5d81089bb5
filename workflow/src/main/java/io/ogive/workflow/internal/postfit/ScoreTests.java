package io.ogive.workflow.internal.postfit;

import io.ogive.Fitting;
import io.ogive.Hypotheses;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.Model;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.source.DataSource;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.report.TestResult;
import io.ogive.workflow.internal.store.SavedFit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The tests that read the data of a saved fit again, once for each. */
public record ScoreTests(SavedFit saved, DataSource data, Fitting options) {
    /** Takes each addition as {@code [equation ~] terms}. */
    public TestResult omitted(List<String> terms) {
        return new TestResult(
                "omitted",
                "Score test for omitted variables" + TestResult.form(saved.fit()),
                "zero coefficients for " + String.join(", ", terms),
                onRows(formulas().plusTerms(terms), wider -> Hypotheses.omitted(saved.fit(), wider, options)));
    }

    public TestResult normality() {
        return new TestResult(
                "normality",
                "Score test of normality",
                "the error has the normal's skewness and kurtosis",
                onRows(formulas(), model -> Hypotheses.normality(saved.fit(), model, options)));
    }

    public TestResult constantVariance() {
        return new TestResult(
                "constant-variance",
                "Score test of constant variance",
                "the error's variance does not move with the regressors",
                onRows(formulas(), model -> Hypotheses.constantVariance(saved.fit(), model, options)));
    }

    /** No score test, but a likelihood ratio. */
    public TestResult zeroVariance(String factor) {
        if (saved.classes() > 0 || Formulas.of(saved.schema().texts()).relatesRows()) {
            throw new BadInputException("the fit has no random effects of " + factor + ", nor of any other factor");
        }
        return new TestResult(
                "zero-variance",
                "Likelihood-ratio test of zero variance",
                "no random effects of " + factor,
                onRows(formulas(), model -> Hypotheses.zeroVariance(saved.fit(), model, factor, options)));
    }

    private Formulas formulas() {
        Formulas formulas =
                Formulas.of(saved.schema().texts()).constrain(saved.fit().constraints());
        if (saved.classes() > 0 || formulas.relatesRows()) {
            throw new BadInputException("score tests do not apply to "
                    + (saved.classes() > 0 ? "a mixture" : formulas.leftSides().getFirst())
                    + "; use --wald or --against");
        }
        return formulas;
    }

    private ChiSquare onRows(Formulas formulas, Function<Model, ChiSquare> test) {
        try (ModelFrame frame = formulas.read(data, saved.design())) {
            frame.spellAs(saved.schema());
            ChiSquare result = test.apply(frame.model());
            List<String> warnings = new ArrayList<>(frame.warnings());
            warnings.addAll(result.warnings());
            return new ChiSquare(result.statistic(), result.degreesOfFreedom(), warnings, result.atBoundary());
        }
    }
}
