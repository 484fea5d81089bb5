package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.input.Wording;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.table.Cells;
import io.ogive.input.value.Binder;
import io.ogive.input.value.ComputedColumn;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The grid of values at which a request holds some variables, each as {@code kids=0,1} or {@code age=30..60 by 5}. */
final class HeldValues {
    /** Each takes its own passes over the file. */
    private static final int MOST = 500;

    /** Stands for every numeric variable that is not named. */
    private static final String OTHERS = "*";

    private static final Pattern RANGE = Pattern.compile("(\\S+?)\\s*\\.\\.\\s*(\\S+)(?:\\s+(by|in)\\s+(\\S+))?");
    private static final Pattern ALTERNATIVE = Pattern.compile("(.+)\\[(.+)]");
    private static final Pattern COMMA_OUTSIDE_QUOTES = Pattern.compile(",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)");

    /** One point of the grid, and the change that takes a scenario there. */
    record Point(Setting setting, Function<Scenario, Scenario> change) {}

    private record Choice(String label, Function<Scenario, Scenario> change) {}

    /** The variables that are held, in any alternative. */
    final Set<String> variables = new LinkedHashSet<>();

    private final NewData data;
    private final UsedRows rows;
    private final Map<String, List<Choice>> axes = new LinkedHashMap<>();

    /** Takes the rows from which means and medians come. */
    HeldValues(NewData data, UsedRows rows, List<String> requests) {
        this.data = data;
        this.rows = rows;
        List<String> others = new ArrayList<>();
        for (String request : requests) {
            int equals = request.indexOf('=', request.lastIndexOf('`') + 1);
            if (equals < 1) {
                throw new BadInputException(
                        "--at must be a variable and its values, such as 'kids=0,1', 'age=30..60 by 5'"
                                + " or '*=mean', but is '" + request + "'");
            }
            String name = request.substring(0, equals).strip().replace("`", "");
            List<String> values = Stream.of(COMMA_OUTSIDE_QUOTES.split(request.substring(equals + 1), -1))
                    .map(value -> value.strip().replaceAll("^\"(.*)\"$", "$1"))
                    .toList();
            if (name.equals(OTHERS)) {
                others.addAll(values);
            } else {
                hold(name, values);
            }
        }
        if (!others.isEmpty()) {
            add(OTHERS, holdOthers(others));
        }
    }

    /** The last variable changes fastest. With none held, the one point is the data as they are. */
    List<Point> points() {
        List<Point> points = List.of(new Point(Setting.NONE, Function.identity()));
        for (Map.Entry<String, List<Choice>> axis : axes.entrySet()) {
            requireFew((double) points.size() * axis.getValue().size());
            points = points.stream()
                    .flatMap(point -> axis.getValue().stream()
                            .map(choice -> new Point(
                                    point.setting.withAt(axis.getKey(), choice.label),
                                    point.change.andThen(choice.change))))
                    .toList();
        }
        return points;
    }

    private static void requireFew(double points) {
        if (points > MOST) {
            throw new BadInputException(
                    "--at makes more than " + MOST + " points; give fewer values, or a longer step");
        }
    }

    private void add(String name, List<Choice> choices) {
        Map<String, Choice> distinct = new LinkedHashMap<>();
        choices.forEach(choice -> distinct.putIfAbsent(choice.label, choice));
        if (axes.put(name, List.copyOf(distinct.values())) != null) {
            throw new BadInputException("--at names " + name + " twice; list its values once, with commas between");
        }
    }

    private void hold(String typed, List<String> values) {
        Matcher part = ALTERNATIVE.matcher(typed);
        boolean single = data.formula(0).isChoice() && part.matches();
        String name = Variable.spelled(single ? part.group(1) : typed, data);
        int alternative = single ? data.responseLevels(0).indexOf(part.group(2)) : Variable.EVERYWHERE;
        if (single && alternative < 0) {
            throw new BadInputException("--at names the alternative " + part.group(2) + ", but the model has "
                    + Wording.list(data.responseLevels(0)));
        }
        if (!regressors().contains(name) || isGroup(name) || namesAlternatives(name)) {
            throw new BadInputException("--at cannot hold " + name + ": "
                    + (isGroup(name)
                            ? "it also decides a row's group"
                            : namesAlternatives(name) ? "it names the alternatives" : "no term of the model uses it"));
        }
        variables.add(name);
        List<Choice> choices = new ArrayList<>();
        values.forEach(value -> choices.addAll(
                isFactor(name) ? List.of(level(name, alternative, value)) : numbers(name, alternative, value)));
        add(single ? name + "[" + part.group(2) + "]" : name, choices);
    }

    private List<Choice> holdOthers(List<String> statistics) {
        if (data.formula(0).isChoice() || !WeightedValues.STATISTICS.containsAll(statistics)) {
            throw new BadInputException(
                    data.formula(0).isChoice()
                            ? "in a multinomial model --at must name each variable, as in 'cost[train]=mean'"
                            : "--at can hold * only at " + String.join(", ", WeightedValues.STATISTICS));
        }
        Set<String> names = regressors();
        names.removeAll(variables);
        names.removeAll(NewData.responses(data.plans));
        names.removeIf(name -> isFactor(name) || isGroup(name));
        variables.addAll(names);
        return statistics.stream()
                .map(statistic -> new Choice(
                        statistic,
                        names.stream()
                                .map(name -> numbers(name, Variable.EVERYWHERE, statistic)
                                        .getFirst()
                                        .change)
                                .reduce(Function.identity(), Function::andThen)))
                .toList();
    }

    private Set<String> regressors() {
        return FormulaPlan.union(data.plans, FormulaPlan::regressorVariables);
    }

    private boolean isGroup(String name) {
        return data.tellsGroups && NewData.idColumns(data.plans).contains(name);
    }

    private boolean namesAlternatives(String name) {
        return data.formula(0).isChoice()
                && data.formula(0)
                        .response()
                        .arguments()
                        .required("alt")
                        .columns()
                        .contains(name);
    }

    private boolean isFactor(String name) {
        return observed(name).kind == Value.Kind.CATEGORY
                || !NewData.fittedLevels(data.schema, name).isEmpty();
    }

    private Value observed(String name) {
        return new Binder(data.table, data.supplied).bind(data.variable(name));
    }

    private Choice level(String name, int alternative, String typed) {
        Set<String> levels = new LinkedHashSet<>(NewData.fittedLevels(data.schema, name));
        if (levels.isEmpty()) {
            observed(name).scan((_, cell) -> {
                if (!Cells.isMissing(cell)) {
                    levels.add(data.table.cells.label(cell));
                }
            });
        }
        String level = levels.contains(typed)
                ? typed
                : levels.stream()
                        .filter(other -> other.equalsIgnoreCase(typed) || Cells.decimal(other) == Cells.decimal(typed))
                        .findFirst()
                        .orElseThrow(() -> new BadInputException("--at cannot hold " + name + " at '" + typed
                                + "': it is a factor, with the levels " + Wording.list(levels)));
        return new Choice(level, holding(name, alternative, data.table.cells.encode(level)));
    }

    private List<Choice> numbers(String name, int alternative, String typed) {
        ToDoubleFunction<String> number = text -> number(name, alternative, text);
        Matcher range = RANGE.matcher(typed);
        double[] values = range.matches() ? range(range, number) : new double[] {number.applyAsDouble(typed)};
        // What was not typed is shown to six digits, unless that would make two values look alike.
        boolean rounds = Double.isNaN(Cells.decimal(typed))
                && Arrays.stream(values).map(HeldValues::rounded).distinct().count() == values.length;
        return Arrays.stream(values)
                .mapToObj(value -> new Choice(
                        Wording.number(rounds && value != Math.rint(value) ? rounded(value) : value),
                        holding(name, alternative, value)))
                .toList();
    }

    private static double rounded(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(6)).doubleValue();
    }

    /** In decimal arithmetic, so that steps of 0.1 reach the end. */
    private static double[] range(Matcher range, ToDoubleFunction<String> number) {
        BigDecimal from = BigDecimal.valueOf(number.applyAsDouble(range.group(1)));
        BigDecimal width =
                BigDecimal.valueOf(number.applyAsDouble(range.group(2))).subtract(from);
        boolean counted = "in".equals(range.group(3));
        double size = range.group(4) == null ? 1 : Cells.decimal(range.group(4));
        if (width.signum() < 0
                || !Double.isFinite(size)
                || (counted ? size < 2 || size != Math.rint(size) : size <= 0)) {
            throw new BadInputException(
                    "a range in --at must ascend, by a positive step as in '30..60 by 5' or in two or"
                            + " more points as in 'min..max in 20', but is '" + range.group() + "'");
        }
        BigDecimal step =
                counted ? width.divide(BigDecimal.valueOf(size - 1), MathContext.DECIMAL128) : BigDecimal.valueOf(size);
        double points = counted ? size : width.divideToIntegralValue(step).doubleValue() + 1;
        requireFew(points);
        return IntStream.range(0, (int) points)
                .mapToDouble(i -> from.add(step.multiply(BigDecimal.valueOf(i))).doubleValue())
                .distinct()
                .toArray();
    }

    private double number(String name, int alternative, String text) {
        if (WeightedValues.STATISTICS.contains(text)) {
            Column weights = rows.weights(rows.any(e -> data.variables(e).contains(name)));
            Column own = alternative == Variable.EVERYWHERE
                    ? weights
                    : ComputedColumn.combine(
                            weights,
                            Variable.alternativeIndices(data),
                            (weight, index) -> index == alternative ? weight : 0);
            return new WeightedValues(observed(name), own).get(text);
        }
        double number = Cells.decimal(text);
        if (!Double.isFinite(number)) {
            throw new BadInputException(
                    "--at cannot hold " + name + " at '" + text + "': it takes numbers, ranges such as"
                            + " '30..60 by 5', and " + String.join(", ", WeightedValues.STATISTICS));
        }
        return number;
    }

    private Function<Scenario, Scenario> holding(String name, int alternative, double cell) {
        return scenario ->
                Variable.changed(data, name, scenario, old -> Cells.isMissing(old) ? old : cell, alternative);
    }
}
