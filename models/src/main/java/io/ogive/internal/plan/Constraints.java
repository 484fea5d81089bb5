package io.ogive.internal.plan;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.ParameterId.Range;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A user's constraints on the reported parameters. Coefficients and cut points take any linear one. A σ or a ρ may be fixed, or
 * tied to another of its kind, which is linear in log σ and atanh ρ.
 */
public final class Constraints {
    /** Columns count as collinear to seven digits. */
    private static final double COLLINEAR = 1e-6;

    public final List<String> texts;
    private final List<ParameterId> ids;
    private final List<Echelon.Row> rows;

    /** Takes the parameters with a typical size of each, and refuses constraints that no values of them meet. */
    public Constraints(List<String> texts, List<ParameterId> ids, double[] units, List<ParameterId> dropped) {
        this.texts = texts;
        this.ids = ids;
        Echelon system = new Echelon(units);
        for (String text : texts) {
            for (double[] wide : RestrictionParser.parse(
                    text, Stream.concat(ids.stream(), dropped.stream()).toList())) {
                for (int d = 0; d < dropped.size(); d++) {
                    if (wide[ids.size() + d] != 0) {
                        throw collinear(dropped.get(d), "'" + text + "'");
                    }
                }
                double[] row = Arrays.copyOf(wide, ids.size() + 1);
                row[ids.size()] = wide[wide.length - 1];
                requireForm(new Echelon.Row(row, -1, Set.of(text)));
                system.add(row, text);
            }
        }
        rows = system.rows();
        for (Echelon.Row row : rows) {
            ParameterId id = ids.get(row.pivot());
            if (row.used().length == 1 && !id.range().contains(row.value())) {
                throw new BadInputException(row.quotedSources() + " would make " + id.name() + " " + (float) row.value()
                        + ", but it must be "
                        + (id.range() == Range.POSITIVE
                                ? "positive"
                                : id.range() == Range.CORRELATION ? "between -1 and 1" : "finite"));
            }
        }
    }

    /**
     * Refuses a constraint that would have identified a dropped parameter, and so would now be one restriction more than was meant.
     *
     * @param direction the change of θ that stands in for that parameter
     */
    public void requireEstimable(ParameterId dropped, double[] direction, Matrix jacobian) {
        for (Echelon.Row row : rows) {
            double[] slope = jacobian.transpose().times(Arrays.copyOf(row.weights(), ids.size()));
            if (Math.abs(Vectors.dot(slope, direction))
                    > COLLINEAR * Vectors.maxAbs(slope) * Vectors.maxAbs(direction)) {
                throw collinear(dropped, row.quotedSources());
            }
        }
    }

    private static BadInputException collinear(ParameterId dropped, String constraints) {
        return new BadInputException(dropped.name() + " is collinear with other columns, so the meaning of "
                + constraints + " depends on which of them is dropped; leave one out of the formula");
    }

    private void requireForm(Echelon.Row row) {
        int[] used = row.used();
        if (used.length <= 1 || Arrays.stream(used).allMatch(j -> ids.get(j).range() == Range.REAL)) {
            return;
        }
        Range range = ids.get(used[0]).range();
        double ratio = -row.weights()[used[1]] / row.weights()[used[0]];
        boolean tie = used.length == 2 && ids.get(used[1]).range() == range && row.value() == 0;
        if (!(tie && (range == Range.POSITIVE ? ratio > 0 : Math.abs(ratio) == 1))) {
            throw new BadInputException("in the constraint " + row.quotedSources()
                    + ", a sigma or a rho can only be fixed at a number, or set equal to another of its kind");
        }
    }

    /** The value at which a parameter is fixed, if it is. */
    public OptionalDouble fixed(int parameter) {
        return rows.stream()
                .filter(row -> row.pivot() == parameter && row.used().length == 1)
                .mapToDouble(Echelon.Row::value)
                .findFirst();
    }

    /** The parameters that they concern. */
    public List<ParameterId> used() {
        return rows.stream()
                .flatMapToInt(row -> Arrays.stream(row.used()))
                .mapToObj(ids::get)
                .toList();
    }

    /** Whether a parameter follows from the constraints and the free ones. */
    public boolean isDependent(int parameter) {
        return rows.stream().anyMatch(row -> row.pivot() == parameter);
    }

    /** The map for a θ in which the coefficients, each log σ and each constrained atanh ρ are affine, given the values and derivatives at 0. */
    public ConstraintMap map(double[] values, Matrix jacobian) {
        int size = jacobian.columns;
        double[][] slopes = jacobian.toRows();
        List<double[]> affine = new ArrayList<>();
        for (Echelon.Row row : rows) {
            Range range = ids.get(row.pivot()).range();
            double[] sum = new double[size + 1];
            double constant = link(range, row.value());
            for (int j : row.used()) {
                double weight = row.weights()[j];
                if (range == Range.POSITIVE && j != row.pivot()) {
                    // σ = rσ' says that log σ - log σ' = log r.
                    constant = StrictMath.log(-weight);
                    weight = -1;
                }
                sum = Vectors.plus(
                        sum, range == Range.POSITIVE ? weight / values[j] : weight, Arrays.copyOf(slopes[j], size + 1));
                sum[size] += weight * link(range, values[j]);
            }
            sum[size] -= constant;
            affine.add(Vectors.times(1 / Vectors.maxAbs(Arrays.copyOf(sum, size)), sum));
        }
        return ConstraintMap.solving(affine, size);
    }

    private static double link(Range range, double value) {
        return switch (range) {
            case POSITIVE -> StrictMath.log(value);
            case CORRELATION -> 0.5 * (StrictMath.log1p(value) - StrictMath.log1p(-value));
            default -> value;
        };
    }

    /** The refusal of constraints that leave no cut points in order or no positive definite correlations, given the nearest values. */
    public BadInputException unsatisfiable(double[] values) {
        boolean cuts = IntStream.range(1, values.length)
                .anyMatch(j -> ids.get(j) instanceof ParameterId.CutPoint(var _, int number)
                        && number > 1
                        && values[j] - values[j - 1] <= 1e-12);
        Set<String> sources = new LinkedHashSet<>();
        for (Echelon.Row row : rows) {
            if (Arrays.stream(row.used())
                    .mapToObj(ids::get)
                    .anyMatch(id -> cuts ? id instanceof ParameterId.CutPoint : id instanceof ParameterId.Rho)) {
                sources.addAll(row.sources());
            }
        }
        return new BadInputException(
                "the restrictions are contradictory: under " + new Echelon.Row(values, -1, sources).quotedSources()
                        + (cuts
                                ? " the cut points cannot increase"
                                : " the correlations cannot be positive definite"
                                        + DependentErrors.blame(DependentErrors.among(ids, values))));
    }
}
