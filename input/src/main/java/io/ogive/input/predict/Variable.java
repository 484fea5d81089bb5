package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.PanelCall;
import io.ogive.input.table.Cells;
import io.ogive.input.value.Binder;
import io.ogive.input.value.ComputedColumn;
import io.ogive.input.value.KnownLevels;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.SuppliedColumn;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;

/** A column, lag or unit mean whose effect is wanted, and the ways to change it: from level to level, or by a small step. */
final class Variable {
    /** Near the cube root of the rounding error, which is best for a central difference. */
    private static final double STEP = 0x1p-17;

    private static final Set<String> STEPWISE = Set.of(
            "factor",
            "as.factor",
            "sign",
            "floor",
            "ceiling",
            "round",
            "cut",
            "%in%",
            "!",
            "==",
            "!=",
            "<",
            "<=",
            ">",
            ">=",
            "&",
            "|");

    /** Stands for all of a choice's alternatives, and for the rows of any other model. */
    static final int EVERYWHERE = -1;

    final String name;

    /** With the base first; none if the variable is continuous. */
    final List<String> levels;

    private final NewData data;

    /** As the file has them, which decides its kind. */
    private final Value cells;

    /** As the scenario has them. */
    private final Value current;

    private final DoubleSummaryStatistics range = new DoubleSummaryStatistics();

    private final BitSet textCodes = new BitSet();

    /** In these rows. */
    private boolean binary = true;

    /**
     * Takes the equations through which it acts, and the scenario from which it moves.
     *
     * @throws BadInputException if it has neither levels nor a slope
     */
    Variable(NewData data, String name, List<Integer> equations, Scenario base) {
        this.data = data;
        this.name = name;
        if (data.tellsGroups
                && equations.stream()
                        .anyMatch(e -> data.plans.get(e).groups().idColumns().contains(name))) {
            throw new BadInputException("it also decides a row's group, so it cannot change within a known one");
        }
        cells = new Binder(data.table, data.supplied).bind(data.variable(name));
        cells.scan((_, cell) -> {
            if (Double.isFinite(cell)) {
                range.accept(cell);
                binary &= cell == 0 || cell == 1;
            } else if (Cells.isText(cell)) {
                textCodes.set(Cells.code(cell));
            }
        });
        current = base.value(name);
        if (current instanceof SuppliedColumn) {
            current.scan((_, cell) -> {
                if (Double.isFinite(cell)) {
                    range.accept(cell);
                }
            });
        }
        levels = levels(equations);
        for (int e : levels.isEmpty() ? equations : List.<Integer>of()) {
            data.plans.get(e).regressors().forEach(this::refuseSteps);
        }
    }

    /** A variable as the model spells it. Any letter case matches, and an exact match wins. */
    static String spelled(String name, NewData data) {
        Set<String> variables = FormulaPlan.union(data.plans, FormulaPlan::regressorVariables);
        List<String> known = new ArrayList<>(variables);
        known.addAll(NewData.responses(data.plans));
        if (known.contains(name)) {
            return name;
        }
        List<String> alike = known.stream()
                .filter(other -> other.equalsIgnoreCase(name)
                        || (other.endsWith(")")
                                && other.replaceAll("[ `]", "").equalsIgnoreCase(name.replaceAll("[ `]", ""))))
                .distinct()
                .toList();
        if (alike.size() == 1) {
            return alike.getFirst();
        }
        throw new BadInputException(
                alike.isEmpty()
                        ? "no term of the model uses " + name + Wording.suggestion(name, variables)
                        : name + " could be " + String.join(" or ", alike) + "; spell it as the model does");
    }

    private List<String> levels(List<Integer> equations) {
        String typed = data.variable(name).toString();
        for (int e : equations) {
            for (String form : List.of(typed, "factor(" + typed + ")", "as.factor(" + typed + ")")) {
                List<String> fitted = data.schema.equations().get(e).factors().get(form);
                if (fitted != null) {
                    return fitted;
                }
            }
        }
        if (cells.kind == Value.Kind.CATEGORY) {
            List<String> seen = NewData.fittedLevels(data.schema, name);
            if (seen.isEmpty()) {
                seen = textCodes.stream()
                        .mapToObj(data.table.cells::text)
                        .sorted(String.CASE_INSENSITIVE_ORDER)
                        .toList();
            }
            if (seen.size() < 2) {
                throw new BadInputException("it has only one level in these data");
            }
            return seen;
        }
        List<String> fitted = data.schema.binary();
        return (fitted == null ? binary : fitted.contains(name)) ? List.of("0", "1") : List.of();
    }

    /** Whether it counts as binary only because these rows are, since the model file does not say. */
    boolean isGuessedBinary() {
        return data.schema.binary() == null
                && levels.equals(List.of("0", "1"))
                && NewData.fittedLevels(data.schema, name).isEmpty()
                && !NewData.responses(data.plans).contains(name);
    }

    /** A slope would miss the jumps, and so most of the effect. */
    private void refuseSteps(Expr expr) {
        if (PanelCall.of(expr) != null) {
            return;
        }
        String operation = switch (expr) {
            case Expr.Call call -> call.function();
            case Expr.Binary pair -> pair.operator();
            case Expr.Unary unary -> unary.operator();
            default -> "";
        };
        if (STEPWISE.contains(operation) && PanelCall.variables(expr).contains(name)) {
            throw new BadInputException(
                    expr + " jumps, and so has no slope; make that term a column of its own, and ask for its effect");
        }
        expr.parts().forEach(this::refuseSteps);
    }

    /** Whether it differs between the alternatives of some case, each of which is then changed by itself. */
    boolean differsWithinCases(RowMask rows) {
        return differsWithinCases(data, cells, rows);
    }

    static boolean differsWithinCases(NewData data, Value cells, RowMask rows) {
        Value ids = caseIds(data);
        Map<Long, Long> firsts = new HashMap<>();
        return LongStream.range(0, rows.size()).filter(rows::contains).anyMatch(row -> {
            long key = Cells.key(cells.at(row));
            return firsts.computeIfAbsent(Cells.key(ids.at(row)), _ -> key) != key;
        });
    }

    Scenario set(Scenario base, String level, int alternative) {
        double cell = cells.kind == Value.Kind.LOGICAL ? KnownLevels.truth(level) : data.table.cells.encode(level);
        return changed(data, name, base, old -> Cells.isMissing(old) ? old : cell, alternative);
    }

    /** Moves it one step up or down, as the sign says. */
    Scenario shifted(Scenario base, int sign, int alternative) {
        return changed(data, name, base, old -> old + sign * step(old), alternative);
    }

    /** From the lower value to the higher, as they were rounded. All the rows of a case have the changed row's. If relative, it is a share of the value. */
    Column distance(int alternative, RowMask rows, boolean relative) {
        // A row may be used without the value, through is.na(). Nothing moves there, and any distance serves.
        DoubleUnaryOperator span =
                old -> Double.isNaN(old) ? 1 : ((old + step(old)) - (old - step(old))) / (relative ? old : 1);
        if (alternative == EVERYWHERE) {
            return ComputedColumn.map(current, span);
        }
        Value ids = caseIds(data);
        Map<Long, Double> byCase = new HashMap<>();
        alternativeIndices(data).scan((row, index) -> {
            if (index == alternative && rows.contains(row)) {
                byCase.put(Cells.key(ids.at(row)), span.applyAsDouble(current.at(row)));
            }
        });
        // Where the alternative is not on offer nothing moves, and any distance serves.
        return ComputedColumn.map(ids, id -> byCase.getOrDefault(Cells.key(id), 1.0));
    }

    private static Value caseIds(NewData data) {
        return new StoredColumn(data.table, data.formula(0).caseColumn());
    }

    /** The index of each row's alternative. */
    static Value alternativeIndices(NewData data) {
        Expr alt = data.formula(0).response().arguments().required("alt");
        return new KnownLevels(alt, new Binder(data.table).bind(alt), data.responseLevels(0));
    }

    /**
     * A step is small beside the column's range. It is also small beside the value where a term such as log(x) could bend
     * at zero, or beside 1 where the column reaches zero, so that such a term can only be like log(x + 1).
     */
    private double step(double value) {
        boolean reachesZero = range.getMin() <= 0 && range.getMax() >= 0;
        double size = reachesZero ? Math.max(1, Math.abs(value)) : Math.abs(value);
        double width = range.getMax() - range.getMin();
        return Math.max(STEP * (width > 0 ? Math.min(width, size) : size), 4 * Math.ulp(value));
    }

    static Scenario changed(NewData data, String name, Scenario base, DoubleUnaryOperator change, int alternative) {
        Value cells = base.value(name);
        Column moved = alternative == EVERYWHERE
                ? ComputedColumn.map(cells, change)
                : ComputedColumn.combine(
                        cells,
                        alternativeIndices(data),
                        (old, index) -> index == alternative ? change.applyAsDouble(old) : old);
        return base.with(name, cells.kind, moved);
    }
}
