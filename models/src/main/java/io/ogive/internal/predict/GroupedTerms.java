package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.Group;
import io.ogive.LevelEffects;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.GroupSpec;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts into an equation's linear predictor the effects of its levels that count as known, and lists those that do not. */
final class GroupedTerms {
    private static final Column ONE = Column.constant(1);

    /**
     * A random effect of an equation.
     *
     * @param spread its standard deviation times what it multiplies, in the rows where it is not known; null if there are none
     */
    record RandomEffect(
            ParameterId.Coefficient id,
            GroupSpec.Factor factor,
            @Nullable Index spread) {}

    private GroupedTerms() {}

    /** Returns, for each factor with infinite effects that count as known, each row's {@link LevelEffects#infinity}. */
    static List<Column> absorb(EquationSpec spec, Estimates estimates, Index index) {
        List<Column> infinite = new ArrayList<>();
        for (GroupSpec.Factor factor : spec.groups().absorbed()) {
            LevelEffects effects = estimates.levelEffects(spec.name(), EquationSpec.INTERCEPT, factor.name());
            if (effects == null) {
                throw new BadInputException("the effects of absorb(" + factor.name()
                        + ") are not parameters that can be stated; they come with a fit");
            }
            index.offsets.add(
                    estimates.group == Group.KNOWN
                            ? LevelColumn.effects(factor.levels(), effects, effects.mean(), ONE)
                            : Column.constant(effects.mean()));
            if (estimates.group == Group.KNOWN && effects.infiniteLevels().length > 0) {
                infinite.add(new LevelColumn(factor.levels(), effects::infinity, ONE));
            }
            // The sum of drift (θ - θ̂) is zero here, but gives the delta method the effects' dependence on θ.
            effects.drift().forEach((parameter, slope) -> {
                int position = estimates.names.indexOf(parameter);
                if (position >= 0) {
                    index.columns.add(Column.constant(slope));
                    index.positions.add(position);
                    index.offsets.add(Column.constant(-slope * estimates.values[position]));
                }
            });
        }
        return infinite;
    }

    static List<RandomEffect> random(EquationSpec spec, Estimates estimates, Index index) {
        if (!spec.groups().random().isEmpty()
                && (spec.response().isTruncated() || !spec.response().isNormal())) {
            throw new BadInputException(
                    "random effects need a normal error that is not truncated, which " + spec.name() + " lacks");
        }
        List<RandomEffect> all = new ArrayList<>();
        for (GroupSpec.RandomTerm term : spec.groups().random()) {
            for (int c = 0; c < term.terms().size(); c++) {
                ParameterId.Coefficient id =
                        new ParameterId.Coefficient(spec.name(), term.terms().get(c));
                ParameterId sd = new ParameterId.GroupSd(id, term.factor().name());
                if (estimates.values[estimates.require(sd)] < 0) {
                    throw new BadInputException(sd.name() + " must not be negative");
                }
                Column unknown = settle(id, term.factor(), term.columns().get(c), estimates, index);
                Index spread = null;
                if (unknown != null) {
                    spread = new Index(null);
                    spread.add(unknown, sd, estimates);
                }
                all.add(new RandomEffect(id, term.factor(), spread));
            }
        }
        return all;
    }

    /** Adds the known effects to the index, and returns z in the rows that have none, or null if all do. */
    private static @Nullable Column settle(
            ParameterId.Coefficient id, GroupSpec.Factor factor, Column z, Estimates estimates, Index index) {
        if (estimates.group == Group.TYPICAL) {
            return null;
        }
        LevelEffects effects =
                estimates.group == Group.KNOWN ? estimates.levelEffects(id.equation(), id.term(), factor.name()) : null;
        if (effects == null) {
            return z;
        }
        index.offsets.add(LevelColumn.effects(factor.levels(), effects, 0, z));
        return LevelColumn.unseen(factor.levels(), effects, z);
    }

    /** The position of the correlation of two different effects, which is absent where they are independent. */
    static int correlation(RandomEffect first, RandomEffect second, Estimates estimates) {
        String factor = first.factor.name();
        if (!factor.equals(second.factor.name())) {
            return Estimates.ABSENT;
        }
        int position = Math.max(
                estimates.find(new ParameterId.GroupCorrelation(first.id, second.id, factor)),
                estimates.find(new ParameterId.GroupCorrelation(second.id, first.id, factor)));
        if (position != Estimates.ABSENT && Math.abs(estimates.values[position]) > 1) {
            throw new BadInputException(estimates.names.get(position) + " must be between -1 and 1");
        }
        return position;
    }
}
