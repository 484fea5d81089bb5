package io.ogive.workflow.internal.postfit;

import io.ogive.Column;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.input.Wording;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.source.DataSource;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.internal.rowwise.RowLikelihoods;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.store.SavedFit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Each fitted row's score: the derivative of its weighted log-likelihood by each reported parameter. */
final class RowScores {
    /** The rounding of a log-likelihood, as a share of its terms, with a margin for ill-conditioned regressors. */
    private static final double ROUNDING = 1e-9;

    private RowScores() {}

    /** Reads the data again. Other rows could give other levels and constants to the terms, and so are refused. */
    static Map<String, Column> of(SavedFit saved, DataSource source, Fitting options) {
        Fit fit = saved.fit();
        requireScores(saved);
        try (ModelFrame frame = Formulas.of(saved.schema().texts()).read(source, saved.design())) {
            frame.spellAs(saved.schema());
            try (RowLikelihoods rows = frame.rowLikelihoods(fit.names(), options, 2)) {
                requireFittedRows(fit, rows);
                double[][] scores = rows.scores(fit.coefficients());
                Map<String, Column> columns = new LinkedHashMap<>();
                for (int p = 0; p < scores.length; p++) {
                    columns.put("score(" + fit.names().get(p) + ")", Column.of(scores[p]));
                }
                return columns;
            }
        } catch (BadInputException unsuited) {
            throw new BadInputException("the scores cannot be given: " + unsuited.getMessage());
        }
    }

    private static void requireScores(SavedFit saved) {
        Method method = saved.fit().method();
        if (saved.classes() > 1) {
            throw refusal("a mixture");
        }
        if (Formulas.of(saved.schema().texts()).isGrouped()) {
            throw refusal("a fit with random or absorbed effects");
        }
        if (ParameterNames.factors(saved.fit()) > 0) {
            throw refusal("a fit with factors");
        }
        if (method == Method.TWOSTEP || method == Method.SEQUENTIAL || method == Method.PAIRWISE) {
            throw refusal("the method " + EnumNames.of(method) + ", which does not maximise the likelihood");
        }
    }

    private static BadInputException refusal(String what) {
        return new BadInputException("scores do not apply to " + what);
    }

    private static void requireFittedRows(Fit fit, RowLikelihoods rows) {
        double[] weights = rows.weights();
        double[] logs = rows.logLikelihoods(fit.coefficients());
        int[] used =
                IntStream.range(0, logs.length).filter(row -> weights[row] > 0).toArray();
        double sum =
                Arrays.stream(used).mapToDouble(row -> weights[row] * logs[row]).sum();
        double terms = Math.abs(sum)
                + Arrays.stream(used).mapToDouble(row -> weights[row]).sum();
        if (!(Math.abs(sum - fit.logLikelihood()) <= ROUNDING * terms)) {
            throw new BadInputException(
                    "they need the data that were fitted, but the estimates give these the log-likelihood "
                            + Wording.number(sum) + ", not " + Wording.number(fit.logLikelihood()));
        }
    }
}
