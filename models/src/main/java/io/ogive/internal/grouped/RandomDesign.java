package io.ogive.internal.grouped;

import io.ogive.Warning;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Packed rows with their random effects. θ is that of the model without them, followed by each factor's elements of Λ.
 *
 * @param size the length of θ
 */
public record RandomDesign(PackedRows rows, List<RandomFactor> factors, int size) {
    /** Fewer levels say little of a variance, and its maximum is often zero (Gelman and Hill 2007, section 12.9). */
    private static final int FEW_LEVELS = 5;

    /** Refuses effects that the whole table cannot identify. */
    void refuseUnidentified() {
        for (RandomFactor factor : factors) {
            refuseUnidentified(factor);
        }
    }

    private void refuseUnidentified(RandomFactor factor) {
        PackedData data = rows.data;
        Grouping grouping = factor.grouping;
        if (grouping.named() < 2) {
            throw new BadInputException(
                    grouping.name + " has one level in the rows used, but random effects need two or more");
        }
        if (grouping.size() == data.dataset.rows() && !data.dataset.isWeighted() && hasIntercept(factor)) {
            throw new BadInputException("each level of " + grouping.name
                    + " has a single row, so its random intercept cannot be told from the error");
        }
        if (!CovarianceRank.isFull(factor, rows)) {
            throw new BadInputException("the variances and correlations of the random effects of " + grouping.name
                    + " cannot be told apart, as when a slope's regressor is a dummy that never varies within a level");
        }
        for (RandomFactor other : factors.subList(0, factors.indexOf(factor))) {
            if (other.grouping.size() == grouping.size()
                    && !Collections.disjoint(ids(factor), ids(other))
                    && grouping.within(other.grouping).isPresent()) {
                throw new BadInputException(other.grouping.name + " and " + grouping.name
                        + " make the same groups, so their random effects cannot be told apart");
            }
        }
    }

    private static boolean hasIntercept(RandomFactor factor) {
        return factor.components.stream().anyMatch(component -> component.z() == null);
    }

    private static List<ParameterId.Coefficient> ids(RandomFactor factor) {
        return factor.components.stream().map(RandomFactor.Component::id).toList();
    }

    public PackedData data() {
        return rows.data;
    }

    /** The part of θ that the model has without random effects. */
    public double[] pooled(double[] theta) {
        return Arrays.copyOf(theta, data().layout.size);
    }

    /** The factor with the most effects. */
    public RandomFactor largest() {
        return Collections.max(
                factors, Comparator.comparingLong(factor -> (long) factor.size() * factor.grouping.size()));
    }

    /** A hash of the rows' levels and of what their slopes multiply, for checkpoints. */
    public long checksum() {
        long hash = 0;
        for (RandomFactor factor : factors) {
            for (int row = 0; row < rows.numbers(); row++) {
                hash = Counters.key(hash, factor.grouping.levels[row]);
                for (int c = 0; c < factor.size(); c++) {
                    hash = Counters.key(hash, Double.doubleToLongBits(factor.value(c, row)));
                }
            }
        }
        return hash;
    }

    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        for (RandomFactor factor : factors) {
            Grouping grouping = factor.grouping;
            if (grouping.named() < FEW_LEVELS) {
                warnings.add(Warnings.of(
                        Warning.Code.FEW_LEVELS,
                        grouping.name + " has only " + grouping.named()
                                + " levels, which say little of their variance; it may serve better as an ordinary factor",
                        ids(factor).stream()
                                .<ParameterId>map(id -> new ParameterId.GroupSd(id, grouping.name))
                                .toList()));
            }
        }
        return warnings;
    }
}
