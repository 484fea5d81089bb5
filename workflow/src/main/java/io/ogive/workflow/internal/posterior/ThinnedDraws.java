package io.ogive.workflow.internal.posterior;

import io.ogive.Group;
import io.ogive.Posterior;
import io.ogive.input.predict.PointEstimates;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.store.SavedFit;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Evenly spaced draws of a posterior, each of which can stand where the estimates of a fit would. */
public final class ThinnedDraws {
    /** The Monte Carlo error of a 95% interval's end is then about a twelfth of a standard deviation. */
    public static final int DEFAULT = 1_000;

    private final SavedPosterior saved;
    private final List<String> names;

    /** By draw and parameter. */
    private final double[][] values;

    /** Takes the most that are wanted, from the chains laid end to end. */
    ThinnedDraws(SavedPosterior saved, int most) {
        if (most < 2) {
            throw new BadInputException("the number of draws must be at least 2, but is " + most);
        }
        if (saved.draws() < 2) {
            throw new BadInputException(saved.title() + " has only one draw, which shows no uncertainty");
        }
        this.saved = saved;
        names = saved.posterior().names();
        values = new double[Math.min(most, saved.draws())][names.size()];
        int length = saved.settings().draws();
        for (int p = 0; p < names.size(); p++) {
            double[][] chains = saved.posterior().draws(names.get(p));
            for (int s = 0; s < values.length; s++) {
                int draw = (int) ((long) s * saved.draws() / values.length);
                values[s][p] = chains[draw / length][draw % length];
            }
        }
    }

    /** A level's effects and the parameters depend on each other, so a draw of one does not go with a mean of the other. */
    static void refuseKnownGroups(SavedPosterior saved, Group group) {
        if (group == Group.KNOWN && !saved.posterior().levelEffects().isEmpty()) {
            throw new BadInputException("known groups need the draws of each level's effects, which " + saved.title()
                    + " does not hold; use the average or the typical group (--group), or a fit");
        }
    }

    /** By draw and parameter; not a copy. */
    double[][] values() {
        return values;
    }

    int size() {
        return values.length;
    }

    /** Such as {@code 1,000 of the 4,000 draws, evenly spaced}. */
    String description() {
        return size() == saved.draws()
                ? "all " + Numbers.count(size(), "draw")
                : Numbers.count(size()) + " of the " + Numbers.count(saved.draws(), "draw") + ", evenly spaced";
    }

    PointEstimates estimates(int draw, Group group) {
        Map<String, Double> byName = new LinkedHashMap<>();
        for (int p = 0; p < names.size(); p++) {
            byName.put(names.get(p), values[draw][p]);
        }
        return new PointEstimates(
                byName, saved.posterior().aliases(), saved.posterior().levelEffects(), group);
    }

    /** It has no warnings, since the posterior's are passed on once. */
    SavedFit asFit(int draw) {
        Analysis<Posterior> all = saved.analysis();
        return new SavedFit(
                saved.title(),
                new Analysis<>(
                        new DrawAsFit(saved.posterior(), names, values[draw]),
                        all.design(),
                        all.schema(),
                        all.labels(),
                        null,
                        all.rows(),
                        List.of(),
                        all.execution()));
    }
}
