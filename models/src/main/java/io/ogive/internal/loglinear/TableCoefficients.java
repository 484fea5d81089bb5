package io.ogive.internal.loglinear;

import io.ogive.internal.inference.IdentityParameterization;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The sum contrasts as they are reported, and which of them an empty margin takes to infinity. */
final class TableCoefficients extends IdentityParameterization {
    /** A fitted margin that holds less than this share of the smallest count is on its way to zero. */
    private static final double VANISHED = 1e-6;

    private final Contrasts model;
    private final double leastProbability;

    TableCoefficients(List<ParameterId> ids, Contrasts model, Counts counts) {
        super(ids, ids.stream().mapToDouble(_ -> 1).toArray());
        this.model = model;
        leastProbability = VANISHED * counts.smallest / counts.total;
    }

    /** Such as {@code n~P1:C2}, for counts named {@code n}. */
    static List<ParameterId> ids(String counts, Contrasts model) {
        List<ParameterId> ids = new ArrayList<>();
        for (int j = 0; j < model.size(); j++) {
            ParameterId id = new ParameterId.Coefficient(counts, model.name(j));
            if (ids.contains(id)) {
                throw new BadInputException("two coefficients would be named " + id.name() + "; rename a factor");
            }
            ids.add(id);
        }
        return ids;
    }

    /** With sum contrasts, one vanishing cell of a margin takes every coefficient inside that margin to infinity. */
    @Override
    public List<Integer> atEdge(double[] theta) {
        double[] p = model.probabilities(theta);
        return model.maximal.stream()
                .filter(margin -> Arrays.stream(margin.sum(p)).anyMatch(sum -> sum < leastProbability))
                .flatMap(margin -> Arrays.stream(model.inside(margin)).boxed())
                .distinct()
                .toList();
    }
}
