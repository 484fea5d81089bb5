package io.ogive.internal.inference;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.plan.ParameterId;
import java.util.List;
import java.util.Map;

/** The parameters that a user sees, as functions of the internal vector θ. */
public interface Parameterization {

    /**
     * One reported parameter.
     *
     * @param unit a change in it that is large for the data at hand, by which parameters are compared
     * @param location whether it is an intercept or a cut point, which moves whenever a slope does
     */
    record Entry(ParameterId id, double unit, boolean location) {
        public String name() {
            return id.name();
        }

        public ParameterId.Range range() {
            return id.range();
        }
    }

    List<Entry> entries();

    default List<ParameterId> ids() {
        return entries().stream().map(Entry::id).toList();
    }

    default List<String> names() {
        return entries().stream().map(Entry::name).toList();
    }

    double[] values(double[] theta);

    /** The derivatives of the values, a row for each. */
    Matrix jacobian(double[] theta);

    /** The entries that are so near a bound of their range that double precision cannot follow them further. */
    default List<Integer> atEdge(double[] theta) {
        return List.of();
    }

    /** Whether constraints fix an entry, which then has no error. */
    default boolean isFixed(int entry) {
        return false;
    }

    /** The parameters that were dropped as collinear, each with the direction in θ that stands in for it. */
    default Map<ParameterId, double[]> aliases() {
        return Map.of();
    }

    /** The same in terms of the user's columns. */
    default Map<ParameterId, Aliases.Relation> relations() {
        return Aliases.of(this);
    }

    /** The point about which a coefficient's column is centred, and its root mean square about that; zeros if unknown. */
    default double[] centreAndSpread(ParameterId coefficient) {
        return new double[2];
    }
}
