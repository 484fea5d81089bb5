package io.ogive.internal.plan;

import io.ogive.LevelEffects;
import io.ogive.Result;
import java.util.List;

/** A factor whose levels have random or absorbed effects in one equation of a result. */
public record GroupedFactor(String equation, String name, boolean absorbed, int levels) {
    public static List<GroupedFactor> of(Result result) {
        return result.levelEffects().stream()
                .map(effects -> new GroupedFactor(
                        effects.equation(), effects.factor(), isAbsorbed(effects, result), effects.size()))
                .distinct()
                .toList();
    }

    /** Random effects have a standard deviation among the parameters. */
    public static boolean isAbsorbed(LevelEffects effects, Result result) {
        ParameterId.Coefficient effect = new ParameterId.Coefficient(effects.equation(), effects.term());
        return !result.names().contains(new ParameterId.GroupSd(effect, effects.factor()).name());
    }

    /** Those that are absorbed. */
    public static List<GroupedFactor> absorbedIn(Result result) {
        return of(result).stream().filter(GroupedFactor::absorbed).toList();
    }
}
