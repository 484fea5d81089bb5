package io.ogive.input.predict;

import io.ogive.Effect;
import io.ogive.Effects;
import io.ogive.Outcomes;
import io.ogive.Predictions;
import io.ogive.input.bind.BoundFormula;
import io.ogive.input.bind.RequiredValues;
import io.ogive.input.bind.RowUsage;
import io.ogive.input.table.Cells;
import io.ogive.input.value.RowMask;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A saved fit on its data, where variables are changed one at a time and the effects on some outcomes are averaged. */
final class EffectAverager {
    final NewData data;
    final UsedRows rows;
    final Scenario base;
    final Setting setting;
    final EffectRequest.Measure measure;

    /** Which effects were not given, and why. All the settings of a request share this set, and the next three. */
    final Set<String> omissions;

    /** What was assumed for want of a key in the model file. */
    final Set<String> guesses;

    /** The variables that have some effect to show. */
    final Set<String> served;

    /** Those with an effect that is defined by the model, but has no estimate on these rows. */
    final Set<String> withheld;

    private final EffectFinder.Fitted fit;

    /** Of the data as they are. */
    EffectAverager(NewData data, UsedRows rows, EffectFinder.Fitted fit, EffectRequest.Measure measure) {
        this.data = data;
        this.fit = fit;
        this.rows = rows;
        this.measure = measure;
        setting = Setting.NONE;
        omissions = new LinkedHashSet<>();
        guesses = new LinkedHashSet<>();
        served = new LinkedHashSet<>();
        withheld = new LinkedHashSet<>();
        // A level that the fit did not see is harmless in a row that it would drop.
        base = new Scenario(data, data.supplied, false);
        for (int e = 0; e < data.plans.size(); e++) {
            requireUsable(base, e, rows.of(e));
        }
    }

    private EffectAverager(EffectAverager whole, Setting setting, UsedRows rows, Scenario base) {
        this.setting = setting;
        this.rows = rows;
        this.base = base;
        data = whole.data;
        fit = whole.fit;
        measure = whole.measure;
        omissions = whole.omissions;
        guesses = whole.guesses;
        served = whole.served;
        withheld = whole.withheld;
    }

    /** The same on a group's rows, in a scenario that holds some variables. */
    EffectAverager in(Setting where, UsedRows group, Scenario held) {
        if (base.isChoice()) {
            predict(held, List.of(0), group.of(0));
        }
        return new EffectAverager(this, where, group, held);
    }

    String name(int equation) {
        return data.formula(equation).name();
    }

    /** The equation as a sentence names it. */
    String title(int equation) {
        return Responses.title(data.formula(equation));
    }

    Effects over(RowMask averaged) {
        return fit.effects().weights(rows.weights(averaged));
    }

    Effect difference(Effect from, Effect to) {
        return fit.effects().difference(from, to);
    }

    /** Refuses a scenario in which some equation cannot be evaluated in a row of the average. */
    Predictions predict(Scenario scenario, List<Integer> equations, RowMask averaged) {
        equations.forEach(e -> requireUsable(scenario, e, averaged));
        RowMask before = base.equations.getFirst().rows;
        RowMask after = scenario.equations.getFirst().rows;
        if (base.isChoice() && Math.max(before.firstOutside(after), after.firstOutside(before)) >= 0) {
            throw new BadInputException("it changes which alternatives are on offer");
        }
        return scenario.predict(fit.classes(), fit.estimates());
    }

    private void requireUsable(Scenario scenario, int equation, RowMask averaged) {
        BoundFormula bound = scenario.equations.get(equation);
        long row = averaged.firstOutside(bound.rows);
        if (row < 0) {
            return;
        }
        for (RequiredValues.Requirement need : bound.required.requirements) {
            double cell = need.value().at(row);
            if (Cells.isMissing(cell) || (Double.isInfinite(cell) && !need.mayBeInfinite())) {
                String reason = Cells.isMissing(cell) ? need.value().whyDropped(row) : null;
                throw new BadInputException(name(equation) + " cannot be evaluated: "
                        + (reason == null
                                ? RowUsage.problem(need.value(), row)
                                : reason + " (" + data.table.locate(row) + ")"));
            }
        }
        throw new BadInputException(name(equation) + " cannot be evaluated on " + data.table.locate(row));
    }

    /** The effects of the wanted variables of some equations, by outcome and then in the variables' order. */
    List<Effect> marginal(
            List<Integer> equations, RowMask averaged, Predicate<String> wanted, Function<Scenario, Outcomes> levels) {
        if (measure == EffectRequest.Measure.MARGIN) {
            return defined(over(averaged).margins("margin", levels.apply(base)), name(equations.getFirst()));
        }
        Function<Scenario, Outcomes> view = measure.logsOutcome() ? levels.andThen(Outcomes::log) : levels;
        Outcomes outcomes = view.apply(base);
        Set<String> names = new LinkedHashSet<>();
        equations.forEach(e -> names.addAll(data.variables(e)));
        names.removeIf(wanted.negate());
        if (base.isChoice()) {
            names.removeAll(
                    data.formula(0).response().arguments().required("alt").columns());
        }
        List<Effect> found = new ArrayList<>();
        List<Effects.Shift> shifts = new ArrayList<>();
        List<String> labels = new ArrayList<>();
        List<String> owners = new ArrayList<>();
        for (String name : names) {
            try {
                Variable variable = new Variable(data, name, equations, base);
                if (measure.logsVariable() && !variable.levels.isEmpty()) {
                    throw new BadInputException(
                            "it has levels, and so no proportional change; eydx gives its semi-elasticity");
                }
                if (variable.isGuessedBinary()) {
                    guesses.add(name + " is taken as binary because it is 0 or 1 in these rows; the model file does not"
                            + " say what it was in the fit");
                }
                for (int alternative : alternatives(variable, averaged)) {
                    String label = name
                            + (alternative == Variable.EVERYWHERE
                                    ? ""
                                    : "[" + data.responseLevels(0).get(alternative) + "]");
                    if (variable.levels.isEmpty()) {
                        shifts.add(new Effects.Shift(
                                label,
                                view.apply(variable.shifted(base, -1, alternative)),
                                view.apply(variable.shifted(base, 1, alternative)),
                                variable.distance(alternative, averaged, measure.logsVariable())));
                        labels.add(label);
                        owners.add(name);
                    }
                    SequencedMap<String, Outcomes> others = new LinkedHashMap<>();
                    for (int level = 1; level < variable.levels.size(); level++) {
                        String from = variable.levels.getFirst();
                        String to = variable.levels.get(level);
                        labels.add(contrast(label, from, to));
                        owners.add(name);
                        others.put(labels.getLast(), view.apply(variable.set(base, to, alternative)));
                    }
                    if (!others.isEmpty()) {
                        Outcomes first = view.apply(variable.set(base, variable.levels.getFirst(), alternative));
                        found.addAll(over(averaged).changes(first, others));
                    }
                }
            } catch (BadInputException undefined) {
                omit("the effect of " + name + " on " + name(equations.getFirst()), undefined.getMessage());
            }
        }
        found.addAll(shifts.isEmpty() ? List.of() : over(averaged).slopes(outcomes, shifts));
        List<String> order = found.stream().map(Effect::outcome).distinct().toList();
        found.sort(Comparator.comparingInt((Effect effect) -> order.indexOf(effect.outcome()))
                .thenComparingInt(effect -> labels.indexOf(effect.variable())));
        List<Effect> defined = defined(found, name(equations.getFirst()));
        defined.forEach(effect -> served.add(owners.get(labels.indexOf(effect.variable()))));
        return defined;
    }

    static String contrast(String variable, String from, String to) {
        return variable + ": " + to + " vs " + from;
    }

    /** Those that have an estimate. What is missing, be it only a standard error, is noted as an omission. */
    List<Effect> defined(List<Effect> found, String equation) {
        List<Effect> defined = new ArrayList<>();
        for (Effect effect : found) {
            boolean estimated = effect.problem() == null || !Double.isNaN(effect.estimate());
            if (effect.problem() != null) {
                String what = (measure == EffectRequest.Measure.MARGIN
                                ? "the margin of "
                                : "the effect of " + effect.variable() + " on ")
                        + (measure.logsOutcome() ? "the log of " + effect.outcome() : equation)
                        + (" " + setting.phrase()).stripTrailing();
                omit(
                        estimated ? "the standard error of " + what : what,
                        effect.problem()
                                + (measure.logsOutcome() && !estimated
                                        ? ", or the outcome is not positive there"
                                        : ""));
            }
            if (estimated) {
                defined.add(effect);
            } else {
                withheld.add(effect.variable());
            }
        }
        return defined;
    }

    void omit(String what, @Nullable String why) {
        omissions.add(what + " is not given: " + why);
    }

    private int[] alternatives(Variable variable, RowMask averaged) {
        return base.isChoice() && variable.differsWithinCases(averaged)
                ? IntStream.range(0, data.responseLevels(0).size()).toArray()
                : new int[] {Variable.EVERYWHERE};
    }
}
