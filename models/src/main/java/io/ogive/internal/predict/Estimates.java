package io.ogive.internal.predict;

import io.ogive.Alias;
import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Group;
import io.ogive.LevelEffects;
import io.ogive.Result;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parameter values by name. It notes which names a model asked for, so that a stray one can be refused. */
public final class Estimates {
    static final int ABSENT = -1;

    /** Those of the result that the values came from. */
    public final List<String> warnings;

    final List<String> names;
    final double[] values;

    /** As {@link Result#aliases}; none if the values came without a fit. */
    final Map<String, Alias> aliases;

    final Group group;

    private final List<LevelEffects> levelEffects;
    private final List<EquationSummary> summaries;
    private final Map<String, Integer> positions = new HashMap<>();
    private final BitSet used = new BitSet();

    private Estimates(
            List<String> names,
            double[] values,
            List<EquationSummary> summaries,
            List<String> warnings,
            Map<String, Alias> aliases,
            List<LevelEffects> levelEffects,
            Group group) {
        this.levelEffects = levelEffects;
        this.group = group;
        this.aliases = aliases;
        this.warnings = warnings;
        this.names = names;
        this.values = values;
        this.summaries = summaries;
        for (int p = 0; p < values.length; p++) {
            positions.put(names.get(p), p);
            if (!Double.isFinite(values[p])) {
                throw new BadInputException(names.get(p) + " is " + values[p] + ", but a parameter must be finite");
            }
        }
    }

    public static Estimates of(Result result) {
        return of(result, Group.KNOWN);
    }

    public static Estimates of(Result result, Group group) {
        List<String> warnings = new ArrayList<>(result.warnings());
        if (result instanceof Fit fit && fit.problem().isPresent()) {
            warnings.addFirst(
                    "these predictions cannot be trusted: " + fit.problem().get());
            System.getLogger("io.ogive").log(System.Logger.Level.WARNING, warnings.getFirst());
        }
        Estimates estimates = new Estimates(
                result.names(),
                result.coefficients(),
                result.equations(),
                List.copyOf(warnings),
                result.aliases(),
                result.levelEffects(),
                group);
        // A fit's loadings act only through the σ and ρ that it reports beside them.
        ParameterNames.read(result).stream()
                .filter(ParameterId.Loading.class::isInstance)
                .forEach(estimates::find);
        return estimates;
    }

    public static Estimates of(Map<String, Double> byName) {
        return new Estimates(
                List.copyOf(byName.keySet()),
                byName.values().stream().mapToDouble(Double::doubleValue).toArray(),
                List.of(),
                List.of(),
                Map.of(),
                List.of(),
                Group.AVERAGE);
    }

    @Nullable
    LevelEffects levelEffects(String equation, String term, String factor) {
        return levelEffects.stream()
                .filter(effects -> effects.equation().equals(equation)
                        && effects.term().equals(term)
                        && effects.factor().equals(factor))
                .findFirst()
                .orElse(null);
    }

    /** A parameter's position, or {@link #ABSENT}. */
    int find(ParameterId id) {
        int position = positions.getOrDefault(id.name(), ABSENT);
        if (position != ABSENT) {
            used.set(position);
        }
        return position;
    }

    int require(ParameterId id) {
        int position = find(id);
        if (position == ABSENT) {
            throw new BadInputException("the model needs a value for " + id.name());
        }
        return position;
    }

    /** Returns the position, having checked any value there. */
    int positive(int position) {
        if (position != ABSENT && !(values[position] > 0)) {
            throw new BadInputException(names.get(position) + " must be positive, but is " + values[position]);
        }
        return position;
    }

    /** Returns the position, having checked any value there. */
    int correlation(int position) {
        if (position != ABSENT && !(Math.abs(values[position]) < 1)) {
            throw new BadInputException(names.get(position) + " must be between -1 and 1, but is " + values[position]);
        }
        return position;
    }

    /** The levels or alternatives that the fit counted for an equation; none if the values came without a fit. */
    List<String> counted(String equation) {
        return summaries.stream()
                .filter(summary -> summary.name().equals(equation))
                .flatMap(summary -> summary.counts().keySet().stream())
                .toList();
    }

    void requireSame(Estimates other) {
        if (!names.equals(other.names) || !Arrays.equals(values, other.values)) {
            throw new BadInputException("an effect compares predictions at the same parameters, but these differ");
        }
        if (group != other.group && !levelEffects.isEmpty()) {
            throw new BadInputException("an effect compares predictions for the same group, but these differ");
        }
    }

    /** A misspelt coefficient would otherwise pass for one that was dropped. */
    void refuseUnused() {
        int stray = used.nextClearBit(0);
        if (stray < values.length) {
            throw new BadInputException("the model has no parameter named " + names.get(stray));
        }
    }
}
