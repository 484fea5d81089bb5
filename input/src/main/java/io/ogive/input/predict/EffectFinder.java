package io.ogive.input.predict;

import io.ogive.Effect;
import io.ogive.Effects;
import io.ogive.Outcomes;
import io.ogive.Predictions;
import io.ogive.input.ModelSchema;
import io.ogive.input.RowDesign;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.predict.EffectTable.Kind;
import io.ogive.input.value.RowMask;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds, from how saved equations depend on each other, which effects they define, and averages those in one {@link Setting}.
 */
public final class EffectFinder {
    private final EffectAverager averager;
    private final NewData data;
    private final Predicate<String> wanted;
    private final Set<String> fixed;
    private final List<EffectTable> tables = new ArrayList<>();

    /**
     * What a fit left.
     *
     * @param classes 0 for what is no mixture
     * @param effects has the covariance of the estimates
     */
    public record Fitted(
            ModelSchema schema, RowDesign design, int classes, PointEstimates estimates, Effects effects) {}

    /**
     * What was found.
     *
     * @param dropped the rows that a fit would drop, for each reason
     * @param warnings among them, which effects are undefined and why
     * @param weights the column that weighted the rows, if any did
     */
    public record EffectTables(
            List<EffectTable> tables,
            Map<String, Long> dropped,
            List<String> warnings,
            @Nullable String weights) {}

    private EffectFinder(EffectAverager averager, List<String> variables, Set<String> fixed) {
        this.averager = averager;
        this.fixed = fixed;
        data = averager.data;
        wanted = name -> variables.isEmpty() || variables.contains(name);
    }

    /** Takes the variables whose effects are wanted, or none for all, and those that are held at some value. */
    static List<EffectTable> find(EffectAverager averager, List<String> variables, Set<String> fixed) {
        EffectFinder study = new EffectFinder(averager, variables, fixed);
        IntStream.range(0, averager.data.plans.size()).forEach(study::examine);
        return study.tables;
    }

    private void examine(int e) {
        String name = averager.name(e);
        RowMask rows = averager.rows.of(e);
        List<Selection> selections = Selection.of(data, e);
        if (rows.isEmpty()) {
            // A group may lie wholly in the other regime.
            if (selections.size() == 1) {
                attempt("the effect of switching to " + name, () -> switching(e, selections.getFirst()));
            }
            return;
        }
        List<Integer> feeders = feeders(e);
        String obstacle = feeders.isEmpty() ? "" : obstacle(e, feeders, selections);
        boolean treated = !feeders.isEmpty() && obstacle.isEmpty();
        List<String> treatment = treated ? data.responseColumns(feeders.getFirst()) : List.of();
        add(
                e,
                Kind.MARGINAL,
                averager.measure.opening
                        + averager.title(e)
                        + (selections.isEmpty() ? "" : ", whether selected or not")
                        + held(List.of(e)),
                rows,
                averager.marginal(
                        List.of(e),
                        rows,
                        wanted.and(variable -> !treatment.contains(variable)),
                        scenario -> Outcomes.of(averager.predict(scenario, List.of(e), rows), name)));
        if (treated) {
            attempt(
                    "the effect through " + treatment.getFirst() + " on " + name,
                    () -> treatment(e, feeders.getFirst()));
        } else if (comparesArms() && feeders.stream().anyMatch(d -> isProbit(d) && !isFixed(d))) {
            averager.omit("the effect on the treated for " + name, obstacle);
        }
        if (selections.size() == 1) {
            Selection selection = selections.getFirst();
            attempt("the effect on " + name + " given selection", () -> selected(e, selection));
            attempt("the effect of switching to " + name, () -> switching(e, selection));
        } else if (selections.size() > 1) {
            averager.omit("the effect on " + name + " given selection", "it is selected by more than one probit");
        }
    }

    /** The other equations whose responses are among this one's regressors. */
    private List<Integer> feeders(int e) {
        return IntStream.range(0, data.plans.size())
                .filter(other -> other != e && !Collections.disjoint(data.responseColumns(other), data.variables(e)))
                .boxed()
                .toList();
    }

    /** A treatment effect is a difference in levels, and so no margin or elasticity. */
    private boolean comparesArms() {
        return averager.measure == EffectRequest.Measure.DYDX;
    }

    private boolean isFixed(int e) {
        return fixed.containsAll(data.responseColumns(e));
    }

    private boolean isProbit(int e) {
        return response(e).shows() == ResponseForm.Shows.SIGN;
    }

    private ResponseCall response(int e) {
        return data.formula(e).response();
    }

    /** Why the errors of more than two equations, or no treatment at all, would be involved; else empty. */
    private String obstacle(int e, List<Integer> feeders, List<Selection> selections) {
        int d = feeders.getFirst();
        if (feeders.size() > 1 || !feeders(d).isEmpty()) {
            return "it depends on more than one other response";
        }
        if (isFixed(d)) {
            return averager.name(d) + " is held at a value";
        }
        if (!selections.isEmpty() || !Selection.of(data, d).isEmpty()) {
            return "it depends on a selection as well as on " + averager.name(d);
        }
        if (!isProbit(d) || !(response(d).outcome() instanceof Expr.Name)) {
            return "the treatment must be a probit of a column of its own";
        }
        return averager.rows.of(e).firstOutside(averager.rows.of(d)) < 0
                ? ""
                : averager.name(d) + " does not apply in all of its rows";
    }

    private String held(List<Integer> equations) {
        List<String> names = equations.stream()
                .flatMap(e -> feeders(e).stream())
                .distinct()
                .filter(e -> !isFixed(e))
                .map(averager::name)
                .toList();
        return names.isEmpty() ? "" : ", with " + String.join(" and ", names) + " held as observed";
    }

    private void selected(int e, Selection selection) {
        int d = selection.equation();
        List<Integer> both = List.of(e, d);
        RowMask rows = averager.rows.of(e);
        add(
                e,
                Kind.GIVEN_SELECTION,
                averager.measure.opening + averager.title(e) + " given " + selection.probit() + " = "
                        + selection.level() + ", through both equations" + held(both),
                rows,
                averager.marginal(
                        both,
                        rows,
                        wanted.and(variable -> !data.responseColumns(d).contains(variable)),
                        scenario -> Outcomes.given(
                                averager.predict(scenario, both, rows),
                                averager.name(e),
                                selection.probit(),
                                selection.level())));
    }

    private void treatment(int e, int d) {
        String name = averager.name(e);
        String probit = averager.name(d);
        String column = data.responseColumns(d).getFirst();
        List<String> spelled = data.responseLevels(d);
        List<String> levels = spelled.isEmpty() ? List.of("0", "1") : spelled;
        List<Integer> both = List.of(e, d);
        RowMask rows = averager.rows.of(e);
        Function<Scenario, List<Predictions>> arms = scenario -> levels.stream()
                .map(level -> averager.predict(scenario.set(column, level), both, rows))
                .toList();
        if (comparesArms() && wanted.test(column)) {
            List<Predictions> arm = arms.apply(averager.base);
            String label = EffectAverager.contrast(column, levels.getFirst(), levels.getLast());
            if (compare(e, e, d, label, rows, arm.getFirst(), arm.getLast()) && isMeasured(e)) {
                attempt("the expected treatment effect on " + name, () -> {
                    Effect slope = averager.over(rows).expectedTreatment(arm.getFirst(), arm.getLast(), name, probit);
                    add(
                            e,
                            Kind.EXPECTED_TREATMENT,
                            "Smith Ramírez's expected treatment effect on " + averager.title(e)
                                    + ", a slope: the coefficient times" + " P(uncensored | treated)",
                            rows,
                            averager.defined(List.of(slope), name));
                });
            }
        }
        add(
                e,
                Kind.THROUGH_TREATMENT,
                averager.measure.opening + averager.title(e) + ", with " + probit + " following its own equation",
                rows,
                averager.marginal(both, rows, wanted.and(variable -> !variable.equals(column)), scenario -> {
                    List<Predictions> arm = arms.apply(scenario);
                    return Outcomes.through(arm.getFirst(), arm.getLast(), name, probit);
                }));
    }

    private boolean isMeasured(int e) {
        return !isProbit(e) && response(e).shows() != ResponseForm.Shows.LEVEL;
    }

    /** Two equations for one response, which apply at the two levels of a probit, are the arms of a treatment. */
    private void switching(int e, Selection selection) {
        int d = selection.equation();
        for (int other = 0; comparesArms() && selection.level() == 1 && other < data.plans.size(); other++) {
            if (!Selection.of(data, other).equals(List.of(new Selection(d, selection.probit(), 0)))
                    || !response(other).expr().equals(response(e).expr())
                    || !wanted.test(data.responseColumns(d).getFirst())) {
                continue;
            }
            List<Integer> all = List.of(e, other, d);
            if (all.stream().anyMatch(each -> !feeders(each).isEmpty())) {
                throw new BadInputException("it depends on more than one other response");
            }
            if (!data.responseLevels(e).equals(data.responseLevels(other))) {
                throw new BadInputException("the regimes have different levels");
            }
            RowMask rows = averager.rows.any(List.of(e, other)::contains);
            Predictions predictions = averager.predict(averager.base, all, rows);
            String label = EffectAverager.contrast(selection.probit(), averager.name(other), averager.name(e));
            compare(other, e, d, label, rows, predictions, predictions);
        }
    }

    /** Adds the average effect and the effect on the treated, and says whether they are defined. */
    private boolean compare(
            int from, int to, int d, String label, RowMask rows, Predictions untreated, Predictions treated) {
        String name = averager.name(to);
        String probit = averager.name(d);
        List<Effect> average = averager.defined(
                averager.over(rows)
                        .change(label, Outcomes.of(untreated, averager.name(from)), Outcomes.of(treated, name)),
                name);
        if (average.isEmpty()) {
            return false;
        }
        averager.served.addAll(data.responseColumns(d));
        add(
                to,
                Kind.AVERAGE_TREATMENT,
                "Average treatment effect on " + averager.title(to),
                rows,
                unconditional(average));
        RowMask ones = averager.rows.treated(rows, d);
        attempt("the effect on the treated for " + name, () -> {
            List<Effect> onTreated = averager.over(ones)
                    .change(
                            label,
                            Outcomes.given(untreated, averager.name(from), probit, 1),
                            Outcomes.given(treated, name, probit, 1));
            add(
                    to,
                    Kind.ON_TREATED,
                    "Effect on the treated for " + averager.title(to) + ", given the errors that " + probit
                            + " = 1 implies",
                    ones,
                    unconditional(averager.defined(onTreated, name)));
        });
        return true;
    }

    /** Treatment changes who is uncensored, so a difference of the means between the limits is no one's effect. */
    private static List<Effect> unconditional(List<Effect> effects) {
        return effects.stream()
                .filter(effect -> !effect.outcome().contains("|uncensored"))
                .toList();
    }

    private void attempt(String what, Runnable work) {
        try {
            work.run();
        } catch (BadInputException undefined) {
            averager.omit(what, undefined.getMessage());
        }
    }

    private void add(int e, Kind kind, String meaning, RowMask rows, List<Effect> effects) {
        if (!effects.isEmpty()) {
            tables.add(new EffectTable(averager.name(e), kind, meaning, rows.count(), effects, averager.setting));
        }
    }
}
