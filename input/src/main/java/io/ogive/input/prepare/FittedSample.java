package io.ogive.input.prepare;

import io.ogive.Column;
import io.ogive.Predictions;
import io.ogive.input.bind.BoundFormula;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.prepare.FittedRows.Measure;
import io.ogive.input.prepare.FittedRows.Series;
import io.ogive.input.value.Binder;
import io.ogive.input.value.ComputedColumn;
import io.ogive.input.value.KnownLevels;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;

/** Some of one equation's rows, with what they showed and what the model expects of them. */
final class FittedSample {
    private final BoundFormula equation;
    private final ResponseCall response;
    private final Binder binder;
    private final long used;
    private final long[] rows;

    /** Takes a row from each of {@code most} even stretches. A fixed stride could fall in step with a panel's waves. */
    FittedSample(BoundFormula equation, RowMask mask, int most) {
        this.equation = equation;
        response = equation.plan.response();
        binder = equation.required.binder;
        used = mask.count();
        rows = new long[(int) Math.min(used, most)];
        SplittableRandom random = new SplittableRandom(0);
        long row = -1;
        long passed = 0;
        for (int i = 0; i < rows.length; i++) {
            long index = random.nextLong(i * used / rows.length, (i + 1) * used / rows.length);
            while (passed <= index) {
                passed += mask.contains(++row) ? 1 : 0;
            }
            rows[i] = row;
        }
    }

    Series series(List<? extends BoundFormula> system, Predictions predictions, Column weights) {
        List<? extends BoundFormula> causes = system.stream()
                .filter(other -> feeds(other, equation) || selects(other))
                .toList();
        BoundFormula probit = causes.size() == 1 && isPlainProbit(causes.getFirst(), system) ? causes.getFirst() : null;
        double[] fitted = expected(predictions.columns(equation.name));
        double[] observed = observed();
        double[] weight = read(weights);
        if (measure() == Measure.RATE) {
            double[] time = read(binder.number(response.outcome()));
            Arrays.setAll(fitted, i -> 1 / fitted[i]);
            Arrays.setAll(observed, i -> observed[i] / time[i]);
            Arrays.setAll(weight, i -> weight[i] * time[i]);
        }
        if (probit == null) {
            List<String> ignored = causes.stream().map(other -> other.name).toList();
            return new Series(equation.name, measure(), "", ignored, used, fitted, observed, weight);
        }
        double[] shown = outcomes(probit);
        for (int level = 0; level <= 1; level++) {
            if (shows(shown, level)) {
                double[] given = expected(predictions.given(equation.name, probit.name, level));
                for (int i = 0; i < rows.length; i++) {
                    fitted[i] = shown[i] == level ? given[i] : fitted[i];
                }
            }
        }
        return new Series(equation.name, measure(), probit.name, List.of(), used, fitted, observed, weight);
    }

    /** Whether one equation's response is in another's terms or condition. */
    private static boolean feeds(BoundFormula cause, BoundFormula effect) {
        List<String> columns = cause.plan.response().columns();
        return !cause.name.equals(effect.name)
                && !(Collections.disjoint(columns, effect.plan.regressorColumns())
                        && Collections.disjoint(columns, effect.plan.formula().conditionColumns()));
    }

    /** Whether a probit has one outcome in all these rows, as when the condition spells it with another column. */
    private boolean selects(BoundFormula other) {
        if (equation.condition == null || other.name.equals(equation.name) || !isProbit(other)) {
            return false;
        }
        double[] shown = outcomes(other);
        return shows(shown, 0) != shows(shown, 1);
    }

    /** Whether its outcome is all that it tells, and it shares rows, and so a correlation, with this equation. */
    private boolean isPlainProbit(BoundFormula cause, List<? extends BoundFormula> system) {
        return isProbit(cause)
                && system.stream().noneMatch(other -> feeds(other, cause))
                && Arrays.stream(rows).anyMatch(cause.rows::contains);
    }

    private static boolean isProbit(BoundFormula bound) {
        return bound.plan.response().shows() == ResponseForm.Shows.SIGN;
    }

    private static boolean shows(double[] outcomes, int level) {
        return Arrays.stream(outcomes).anyMatch(outcome -> outcome == level);
    }

    /** A probit's outcome in these rows; NaN where it does not apply. */
    private double[] outcomes(BoundFormula probit) {
        Value outcome = binder.logical(probit.plan.response().outcome());
        return Arrays.stream(rows)
                .mapToDouble(row -> probit.rows.contains(row) ? outcome.at(row) : Double.NaN)
                .toArray();
    }

    private Measure measure() {
        return switch (response.shows()) {
            case SIGN, CHOICE -> Measure.SHARE;
            case LEVEL -> Measure.LEVEL;
            case DURATION -> Measure.RATE;
            case VALUE, RANGE, COUNT -> Measure.MEAN;
        };
    }

    /** After the linear predictor comes the mean, or else the probability of each level. */
    private double[] expected(Map<String, Column> predictions) {
        List<Column> columns = predictions.keySet().stream()
                .filter(name -> !name.startsWith("linear("))
                .map(predictions::get)
                .toList();
        double[] sum = read(columns.getFirst());
        for (int level = 1; measure() == Measure.LEVEL && level < columns.size(); level++) {
            double[] probability = read(columns.get(level));
            for (int i = 0; i < sum.length; i++) {
                sum[i] += (level + 1) * probability[i];
            }
        }
        return sum;
    }

    private double[] observed() {
        return switch (measure()) {
            case SHARE -> read(binder.logical(equation.plan.formula().chosen()));
            case RATE -> read(binder.logical(response.outcomes().getLast()));
            case LEVEL -> levelIndices();
            case MEAN -> censored();
        };
    }

    private double[] levelIndices() {
        Value y = binder.bind(response.outcome());
        return read(ComputedColumn.map(new KnownLevels(y.expr, y, equation.levels()), index -> index + 1));
    }

    /** A value past a Tobit's limit counts as the limit, as it does in the fit. */
    private double[] censored() {
        double[] y = read(binder.unbounded(response.outcome()));
        censor(y, "lower", Math::max);
        censor(y, "upper", Math::min);
        return y;
    }

    private void censor(double[] y, String side, DoubleBinaryOperator inner) {
        Expr given = response.innermost().arguments().optional(side);
        if (given != null) {
            double[] limit = read(binder.unbounded(given));
            Arrays.setAll(y, i -> inner.applyAsDouble(y[i], limit[i]));
        }
    }

    private double[] read(Column column) {
        double[] values = new double[rows.length];
        double[] cell = new double[1];
        for (int i = 0; i < rows.length; i++) {
            column.read(rows[i], 1, cell);
            values[i] = cell[0];
        }
        return values;
    }
}
