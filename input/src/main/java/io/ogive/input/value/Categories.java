package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import io.ogive.input.table.ValueLabels;
import io.ogive.kernel.BadInputException;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value whose numbers are only names: {@code factor(x, levels=)} or {@code relevel(x, ref=)}. */
final class Categories extends Value {
    final Value operand;

    /** The levels in the order asked for, or none. */
    private final List<Long> listed;

    /** The base, by its name, or as in R by its position if it is a number. */
    private final @Nullable Expr base;

    private Categories(Expr expr, Value operand, List<Long> listed, @Nullable Expr base) {
        super(expr, Kind.CATEGORY, operand.table, List.of(operand));
        this.operand = operand;
        this.listed = listed;
        this.base = base;
    }

    static Value of(Expr.Call call, Binder binder) {
        boolean relevels = call.function().equals("relevel");
        CallArguments arguments = new CallArguments(call, List.of("x", relevels ? "ref" : "levels"));
        Value operand = binder.bind(arguments.required("x"));
        Expr order = relevels ? arguments.required("ref") : arguments.optional("levels");
        if (order == null) {
            return operand.kind == Kind.LOGICAL ? operand : new Categories(call, operand, List.of(), null);
        }
        if (operand.kind == Kind.LOGICAL) {
            throw arguments.refusal("holds a condition, whose base is FALSE; negate it with ! for the other base");
        }
        if (!relevels) {
            List<Long> listed = Literals.list(order, binder).stream()
                    .map(level -> Cells.key(
                            binder.decoded(binder.bind(level), operand).at(0)))
                    .toList();
            return new Categories(call, operand, listed, null);
        }
        if (!(order instanceof Expr.Text || order instanceof Expr.Numeral)) {
            throw arguments.refusal("must name its base in quotes, as in ref=\"b\"");
        }
        return new Categories(call, operand, List.of(), order);
    }

    @Override
    void arrange(List<Double> levels) {
        operand.arrange(levels);
        if (base != null) {
            levels.addFirst(levels.remove(position(base, levels)));
        }
        if (!listed.isEmpty()) {
            levels.sort(Comparator.comparingInt(cell -> listed.indexOf(Cells.key(cell))));
            if (!listed.contains(Cells.key(levels.getFirst()))) {
                throw new BadInputException(
                        expr + " does not list the level " + operand.expr + " = " + name(levels.getFirst()));
            }
        }
    }

    private int position(Expr ref, List<Double> levels) {
        if (ref instanceof Expr.Numeral(double position)) {
            if (position != Math.rint(position) || position < 1 || position > levels.size()) {
                throw new BadInputException("in " + expr + " a number is a position among the " + levels.size()
                        + " levels; to name a level, quote it: ref=\"" + Wording.number(position) + "\"");
            }
            return (int) position - 1;
        }
        String wanted = ((Expr.Text) ref).value().trim();
        int found = levels.stream().map(Cells::key).toList().indexOf(Cells.key(cell(wanted)));
        if (found < 0) {
            throw new BadInputException("no row in use has the base level of " + expr
                    + Wording.suggestion(wanted, levels.stream().map(this::name).toList()));
        }
        return found;
    }

    private String name(double cell) {
        return labels().name(cell, table.cells);
    }

    @Override
    public void read(long from, int count, double[] into) {
        operand.read(from, count, into);
    }

    @Override
    double cell(String name) {
        return operand.cell(name);
    }

    @Override
    public ValueLabels labels() {
        return operand.labels();
    }

    @Override
    public boolean isComplete() {
        return operand.isComplete();
    }
}
