package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.Effect;
import io.ogive.internal.linalg.CovarianceForm;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The passes behind {@link io.ogive.Effects}: one for a change, and one for any number of slopes. */
public final class Averaging {
    private final Subject subject;
    private final Column weights;
    private final CovarianceForm covariance;
    private final Boxes boxes;

    /** The same outcomes with one variable lower and higher, and the distance between the two. */
    public record Shift(String variable, Subject down, Subject up, Column distance) {}

    /** Takes the parameters' names in the order of their covariance. */
    public Averaging(Subject subject, Column weights, List<String> names, CovarianceForm covariance) {
        this.subject = subject;
        this.weights = onRows("weights", weights);
        int[] order = names.equals(subject.estimates.names)
                ? Vectors.range(0, names.size())
                : subject.estimates.names.stream().mapToInt(names::indexOf).toArray();
        for (int p = 0; p < order.length; p++) {
            if (order[p] < 0) {
                throw new BadInputException("the covariance lacks " + subject.estimates.names.get(p));
            }
        }
        this.covariance = covariance.select(order);
        boxes = new Boxes(subject.rows);
    }

    /** A column of the data as one of the subject's rows, which it must fit. */
    private Column onRows(String what, Column column) {
        Column adapted = subject.adapter.apply(column);
        if (adapted.size() != Column.ANY_SIZE && adapted.size() != subject.rows) {
            throw new BadInputException("there are " + column.size() + " " + what + " for " + subject.rows + " rows");
        }
        return adapted;
    }

    /** The average of the outcomes, less those of a baseline if there is one. */
    public List<Effect> change(String variable, @Nullable Subject baseline) {
        Totals totals = new Totals(variable, subject);
        if (baseline != null) {
            subject.requireLike(baseline);
        }
        double weight = pass(rows -> {
            add(subject, 1, rows, totals);
            if (baseline != null) {
                add(baseline, -1, rows, totals);
            }
            totals.compare(subject.target, (baseline == null ? subject : baseline).target, rows);
        });
        return totals.effects(weight, covariance);
    }

    private void add(Subject side, int sign, Counted rows, Totals totals) {
        Expansion f = new Expansion(side, rows, boxes, false);
        double[] signed = Arrays.stream(rows.weights).map(w -> sign * w).toArray();
        for (int o = 0; o < f.value.length; o++) {
            totals.add(o, Arrays.stream(f.value[o]).map(v -> sign * v).toArray(), rows);
            for (int a = 0; a < f.arguments; a++) {
                f.chain(a, product(signed, f.slope[a][o]), totals.gradients[o]);
            }
        }
    }

    /**
     * With η the linear predictors and a prime for the derivative by the variable, the effect is Σ f_j η_j'. Its derivative
     * by a coefficient of η_k is Σ f_jk η_j' x + f_k x'.
     */
    public List<Effect> slopes(List<Shift> shifts) {
        for (Shift shift : shifts) {
            subject.requireSameTerms(shift.down);
            subject.requireSameTerms(shift.up);
        }
        List<Totals> totals = shifts.stream()
                .map(shift -> new Totals(shift.variable, subject))
                .toList();
        double weight = pass(rows -> {
            Expansion f = new Expansion(subject, rows, boxes, true);
            double[][][][] curvature = f.curvature();
            for (int s = 0; s < shifts.size(); s++) {
                add(shifts.get(s), f, curvature, rows, totals.get(s));
            }
        });
        return totals.stream()
                .flatMap(total -> total.effects(weight, covariance).stream())
                .toList();
    }

    private void add(Shift shift, Expansion f, double[][][][] curvature, Counted rows, Totals totals) {
        totals.compare(shift.down.target, shift.up.target, rows);
        int n = rows.weights.length;
        double[][][] xSlope = new double[f.indexes][][];
        double[][] etaSlope = new double[f.indexes][];
        for (int j = 0; j < f.indexes; j++) {
            xSlope[j] = columnSlopes(shift, j, rows);
            etaSlope[j] = subject.target.indexes().get(j).values(subject.estimates.values, xSlope[j]);
        }
        for (int o = 0; o < f.value.length; o++) {
            double[] effect = new double[n];
            for (int j = 0; j < f.indexes; j++) {
                addProduct(f.slope[j][o], etaSlope[j], effect);
                f.chain(j, product(rows.weights, f.slope[j][o]), xSlope[j], totals.gradients[o]);
            }
            totals.add(o, effect, rows);
            for (int a = 0; a < f.arguments; a++) {
                double[] byArgument = new double[n];
                for (int j = 0; j < f.indexes; j++) {
                    addProduct(curvature[j][a][o], etaSlope[j], byArgument);
                }
                f.chain(a, product(rows.weights, byArgument), totals.gradients[o]);
            }
        }
    }

    private double[][] columnSlopes(Shift shift, int index, Counted rows) {
        double[] distance = rows.read(onRows("distances", shift.distance));
        double[][] down = rows.read(shift.down.target.indexes().get(index));
        double[][] slopes = rows.read(shift.up.target.indexes().get(index));
        for (int c = 0; c < slopes.length; c++) {
            for (int row = 0; row < distance.length; row++) {
                slopes[c][row] = (slopes[c][row] - down[c][row]) / distance[row];
            }
        }
        return slopes;
    }

    /** Returns the total weight. */
    private double pass(Consumer<Counted> work) {
        double weight = 0;
        for (long from = 0; from < subject.rows; from += Boxes.ROWS) {
            Counted rows = new Counted(subject, weights, from);
            if (rows.weights.length > 0) {
                weight += Arrays.stream(rows.weights).sum();
                work.accept(rows);
            }
        }
        return weight;
    }

    private static double[] product(double[] a, double[] b) {
        double[] product = new double[a.length];
        addProduct(a, b, product);
        return product;
    }

    private static void addProduct(double[] a, double[] b, double[] sum) {
        for (int row = 0; row < sum.length; row++) {
            sum[row] += a[row] * b[row];
        }
    }
}
