package io.ogive.input.formula;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A call of {@code lag}, {@code diff} or {@code ave}, whose value comes from other rows of the same unit.
 *
 * @param time null for {@code ave}
 * @param periods how far back it looks; negative for a lead, and 0 for {@code ave}
 */
public record PanelCall(
        Expr.Call call, Expr x, Expr id, @Nullable Expr time, int periods) {
    public static final List<String> FUNCTIONS = List.of("lag", "diff", "ave");

    /** Null for any other expression. */
    public static @Nullable PanelCall of(Expr expr) {
        if (!(expr instanceof Expr.Call call) || !FUNCTIONS.contains(call.function())) {
            return null;
        }
        boolean mean = call.function().equals("ave");
        CallArguments arguments = new CallArguments(call, mean ? List.of("x", "id") : List.of("x", "id", "time", "k"));
        Expr x = arguments.required("x");
        Expr id = arguments.optional("id");
        Expr time = arguments.optional("time");
        if (mean && !namesColumn(id)) {
            throw arguments.refusal("needs the column of the units: write ave(" + x + ", id), or scale(" + x
                    + ", scale=FALSE) to centre on the mean of all rows");
        }
        if (!mean && !(namesColumn(id) && namesColumn(time))) {
            throw arguments.refusal(
                    "needs the columns of the unit and the period, since rows have no order in time: write "
                            + call.function() + "(" + x + ", id, time), or " + call.function() + "(" + x
                            + ", id, time, 2) for two periods");
        }
        return new PanelCall(call, x, Objects.requireNonNull(id), time, mean ? 0 : periods(arguments));
    }

    private static boolean namesColumn(@Nullable Expr argument) {
        return argument != null && !argument.columns().isEmpty();
    }

    private static int periods(CallArguments arguments) {
        double k = switch (arguments.optional("k")) {
            case null -> 1;
            case Expr.Numeral(double value) -> value;
            case Expr.Unary(String sign, Expr.Numeral(double value)) when sign.equals("-") -> -value;
            default -> Double.NaN;
        };
        if (k != (int) k || k == 0) {
            throw arguments.refusal("needs one whole number other than 0 as its k; a negative one looks ahead");
        }
        return (int) k;
    }

    /** Those in some expressions that are not inside another, each once. */
    public static List<PanelCall> within(List<Expr> exprs) {
        Set<PanelCall> calls = new LinkedHashSet<>();
        for (Expr expr : exprs) {
            PanelCall call = of(expr);
            calls.addAll(call == null ? within(expr.parts()) : List.of(call));
        }
        return List.copyOf(calls);
    }

    /** The columns that an expression names outside any such call. */
    public static Set<String> columnsOutside(Expr expr) {
        return expr instanceof Expr.Name
                ? expr.columns()
                : of(expr) != null ? Set.of() : FormulaPlan.union(expr.parts(), PanelCall::columnsOutside);
    }

    /** What an effect can move by itself: those columns, and each such call by its text. */
    public static Set<String> variables(Expr expr) {
        return expr instanceof Expr.Name
                ? expr.columns()
                : of(expr) != null ? Set.of(expr.toString()) : FormulaPlan.union(expr.parts(), PanelCall::variables);
    }

    /** The columns whose value in a row enters that same row's result, as it does in a difference or a mean but not in a lag. */
    public static Set<String> currentColumns(Expr expr) {
        PanelCall call = of(expr);
        if (call != null) {
            return call.isLag() ? Set.of() : currentColumns(call.x);
        }
        return expr instanceof Expr.Name ? expr.columns() : FormulaPlan.union(expr.parts(), PanelCall::currentColumns);
    }

    /** The columns of an expression that do more than tell units apart. */
    static Set<String> valueColumns(Expr expr) {
        PanelCall call = of(expr);
        List<Expr> parts = new ArrayList<>(expr.parts());
        if (call != null && call.id instanceof Expr.Name) {
            parts.remove(call.id);
        }
        return expr instanceof Expr.Name ? expr.columns() : FormulaPlan.union(parts, PanelCall::valueColumns);
    }

    public boolean isLag() {
        return call.function().equals("lag");
    }

    /** Whether it is a unit's mean, or holds one. */
    public boolean averages() {
        return time == null || within(call.parts()).stream().anyMatch(PanelCall::averages);
    }
}
