package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.Result;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm.Shows;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import io.ogive.internal.rowwise.FurtherColumns;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that {@code predict} gives on request, which are NaN where an equation is not usable. A kind that applies to no
 * equation is refused. What it must leave out of a system is a warning.
 */
public final class FurtherPredictions {
    /** The most discrete responses whose joint probability is exact. */
    private static final int MOST_JOINT = 3;

    /** A logarithm's inverse is exp(factor y) - less. */
    private record Inverse(double factor, double less) {}

    private static final Map<String, Inverse> INVERSES = Map.of(
            "log", new Inverse(1, 0),
            "log1p", new Inverse(1, 1),
            "log2", new Inverse(Math.log(2), 0),
            "log10", new Inverse(Math.log(10), 0));

    private final NewData data;
    private final Scenario scenario;
    private final int classes;
    private final PointEstimates estimates;
    private final @Nullable Result uncertain;
    private final Consumer<String> warnings;
    private @Nullable FurtherColumns further;

    /** Takes 0 classes for what is no mixture, and the fit whose covariance gives intervals, if those are wanted. */
    public FurtherPredictions(
            NewData data,
            Scenario scenario,
            int classes,
            PointEstimates estimates,
            @Nullable Result uncertain,
            Consumer<String> warnings) {
        this.data = data;
        this.scenario = scenario;
        this.classes = classes;
        this.estimates = estimates;
        this.uncertain = uncertain;
        this.warnings = warnings;
    }

    private FurtherColumns further() {
        if (further == null) {
            further =
                    new FurtherColumns(scenario.model(), Math.max(1, classes), estimates, estimates.group(), uncertain);
        }
        return further;
    }

    /** The {@link Scenario#predictedColumns}, each followed by its standard error and interval. */
    public Map<String, Column> withIntervals(Map<String, Column> predicted) {
        Map<String, Column> all = new HashMap<>();
        if (scenario.isChoice()) {
            all.putAll(masked(
                    FurtherColumns.intervals(scenario.choice(), estimates, Objects.requireNonNull(uncertain)),
                    List.of(0)));
        }
        for (int e = 0; !scenario.isChoice() && e < data.plans.size(); e++) {
            all.putAll(masked(further().linear(name(e)), List.of(e)));
            all.putAll(masked(further().outcomes(name(e), null, 0), List.of(e)));
            for (Selection selection : Selection.of(data, e)) {
                try {
                    all.putAll(masked(
                            further().outcomes(name(e), selection.probit(), selection.level()),
                            List.of(e, selection.equation())));
                } catch (BadInputException _) {
                    // The predictions lack these too, and have said why.
                }
            }
        }
        Map<String, Column> columns = new LinkedHashMap<>();
        predicted.forEach((label, column) -> {
            columns.put(label, column);
            for (String part : List.of("se", "lower", "upper")) {
                String name = part + "(" + label + ")";
                columns.put(name, Objects.requireNonNull(all.get(name)));
            }
        });
        return columns;
    }

    /** They are also NaN where the equation's condition does not hold, or the row lacks the response. */
    public Map<String, Column> residuals() {
        Request request = new Request("residuals", "a mixture has them only for a response that is a number");
        for (int e = 0; e < data.plans.size(); e++) {
            int equation = e;
            request.add("the residuals of " + name(e), () -> residuals(equation));
        }
        if (classes > 1) {
            warnings.accept("a mixture has no generalised residuals");
        }
        return request.columns();
    }

    private Map<String, Column> residuals(int e) {
        for (String column : data.responseColumns(e)) {
            if (!data.columns.contains(column)) {
                throw new BadInputException("the data have no column " + column);
            }
        }
        List<Selection> selections = Selection.of(data, e);
        if (selections.size() > 1) {
            throw new BadInputException("more than one probit selects its rows");
        }
        Map<String, Column> columns;
        if (selections.isEmpty()) {
            columns = masked(further().residuals(name(e), null, 0), List.of(e));
        } else {
            Selection by = selections.getFirst();
            columns = masked(further().residuals(name(e), by.probit(), by.level()), List.of(e, by.equation()));
        }
        Value holds = scenario.holds(e);
        RowMask applies = RowMask.where(data.rows(), row -> holds.at(row) == 1);
        columns.replaceAll((_, column) -> applies.masking(column, Double.NaN));
        return columns;
    }

    public Map<String, Column> mills() {
        Request request = new Request("Mills ratios", "no equation is a probit, a Tobit or truncated");
        if (classes > 1) {
            throw new BadInputException("Mills ratios do not apply to a mixture");
        }
        for (int e = 0; e < data.plans.size(); e++) {
            int equation = e;
            request.add(
                    "the Mills ratios of " + name(e), () -> masked(further().mills(name(equation)), List.of(equation)));
        }
        return request.columns();
    }

    /** Of each pair of discrete responses, and of all if there are three. */
    public Map<String, Column> joint() {
        Request request = new Request("joint probabilities", "the model needs two probit or ordered responses");
        List<Integer> discrete = IntStream.range(0, data.plans.size())
                .filter(e -> List.of(Shows.SIGN, Shows.LEVEL)
                        .contains(data.formula(e).response().shows()))
                .boxed()
                .toList();
        List<List<Integer>> sets = new ArrayList<>();
        for (int i = 0; i < discrete.size(); i++) {
            for (int j = i + 1; j < discrete.size(); j++) {
                sets.add(List.of(discrete.get(i), discrete.get(j)));
            }
        }
        if (discrete.size() == MOST_JOINT) {
            sets.add(discrete);
        }
        for (List<Integer> set : sets) {
            List<String> names = set.stream().map(this::name).toList();
            request.add("the joint probabilities of " + String.join(" and ", names), () -> {
                requireNoUses(set);
                return masked(further().joint(names), set);
            });
        }
        return request.columns();
    }

    /** A regressor has the file's value, and not the level of each cell. */
    private void requireNoUses(List<Integer> equations) {
        for (int user : equations) {
            for (int used : equations) {
                if (user != used && !Collections.disjoint(data.variables(user), data.responseColumns(used))) {
                    throw new BadInputException(name(used) + " is a regressor of " + name(user));
                }
            }
        }
    }

    /** Of each logged response, also given selection. */
    public Map<String, Column> levels() {
        Request request = new Request("levels", "no response is log(), log1p(), log2() or log10() of a value");
        for (int e = 0; e < data.plans.size(); e++) {
            int equation = e;
            ResponseCall response = data.formula(e).response();
            List<Expr.Call> logs = response.outcomes().stream()
                    .flatMap(outcome -> outcome instanceof Expr.Call call
                                    && INVERSES.containsKey(call.function())
                                    && call.arguments().size() == 1
                            ? Stream.of(call)
                            : Stream.empty())
                    .toList();
            if (!List.of(Shows.VALUE, Shows.RANGE).contains(response.shows())
                    || logs.size() < response.outcomes().size()
                    || !logs.getFirst().function().equals(logs.getLast().function())) {
                continue;
            }
            Inverse inverse =
                    Objects.requireNonNull(INVERSES.get(logs.getFirst().function()));
            Expr logged = logs.getFirst().arguments().getFirst().value();
            String subject = logged instanceof Expr.Name ? name(e) : name(e) + ": " + logged;
            request.add(
                    "the level of " + name(e),
                    () -> masked(
                            further().level(name(equation), subject, inverse.factor, inverse.less, null, 0),
                            List.of(equation)));
            for (Selection by : Selection.of(data, e)) {
                request.add(
                        "the level of " + name(e) + " given " + by.probit(),
                        () -> masked(
                                further()
                                        .level(
                                                name(equation),
                                                subject,
                                                inverse.factor,
                                                inverse.less,
                                                by.probit(),
                                                by.level()),
                                List.of(equation, by.equation())));
            }
        }
        return request.columns();
    }

    private String name(int equation) {
        return scenario.equations.get(equation).name;
    }

    private Map<String, Column> masked(Map<String, Column> columns, List<Integer> equations) {
        Map<String, Column> masked = new LinkedHashMap<>(columns);
        for (int equation : equations) {
            masked.replaceAll((_, column) -> scenario.usable(equation).masking(column, Double.NaN));
        }
        return masked;
    }

    /** The columns of one kind, and why any are left out. */
    private final class Request {
        private final String kind;
        private final String whyNone;
        private final Map<String, Column> columns = new LinkedHashMap<>();
        private final List<String> refusals = new ArrayList<>();

        Request(String kind, String whyNone) {
            if (scenario.isChoice()) {
                throw new BadInputException(kind + " do not apply to a multinomial probit");
            }
            this.kind = kind;
            this.whyNone = whyNone;
        }

        void add(String what, Supplier<Map<String, Column>> more) {
            try {
                columns.putAll(more.get());
            } catch (BadInputException undefined) {
                refusals.add(what + " cannot be given: " + undefined.getMessage());
            }
        }

        Map<String, Column> columns() {
            if (columns.isEmpty()) {
                throw new BadInputException(
                        refusals.isEmpty() ? "there are no " + kind + " to give: " + whyNone : refusals.getFirst());
            }
            refusals.forEach(warnings);
            return columns;
        }
    }
}
