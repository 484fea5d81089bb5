package io.ogive.input.value;

import io.ogive.Column;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.table.ValueLabels;
import io.ogive.internal.plan.DerivedColumn;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An expression bound to a table, and evaluated a chunk at a time as {@link Cells}. A result is missing where a cell
 * that decides it is missing, and also where it is undefined; the two are told apart only for the rows concerned.
 */
public abstract class Value implements DerivedColumn {
    public enum Kind {
        NUMBER,
        /** 1, 0 or missing. */
        LOGICAL,
        /** Text or numbers, of which only equality matters. */
        CATEGORY
    }

    public interface Visitor {
        void visit(long row, double cell);
    }

    public final Expr expr;
    public final Kind kind;
    public final DataTable table;

    private final List<Value> operands;

    Value(Expr expr, Kind kind, DataTable table, List<Value> operands) {
        this.expr = expr;
        this.kind = kind;
        this.table = table;
        this.operands = operands;
    }

    @Override
    public final long size() {
        return table.rows();
    }

    /** Supplied cells can be anything, and a lag or a unit's mean depends on more than its operands in the row. */
    @Override
    public final boolean hasSameSources(Column rebuilt) {
        return !(this instanceof SuppliedColumn || this instanceof Lag || this instanceof UnitMean)
                && rebuilt instanceof Value other
                && getClass() == other.getClass()
                && table.equals(other.table)
                && operands.size() == other.operands.size()
                && IntStream.range(0, operands.size())
                        .allMatch(i -> DerivedColumn.same(operands.get(i), other.operands.get(i)))
                && expr.equals(other.expr);
    }

    /** Whether it is known, without evaluating it, that no row is missing, undefined or infinite. */
    public boolean isComplete() {
        return false;
    }

    /** Those of a labelled column, which arithmetic on it loses. */
    public ValueLabels labels() {
        return ValueLabels.NONE;
    }

    /** Puts a factor's levels, which come sorted, in the order that the expression asks for. */
    void arrange(List<Double> levels) {}

    /** Those on which a row's result depends. */
    List<Value> operands(long row) {
        return operands;
    }

    /** The cell that has a level's name. */
    double cell(String name) {
        return labels().cell(name, table.cells);
    }

    public final double at(long row) {
        double[] cell = new double[1];
        read(row, 1, cell);
        return cell[0];
    }

    /** Visits the cells in order, for work that need not be fast. */
    public final void scan(Visitor visitor) {
        double[] cells = new double[DataTable.STEP];
        for (long from = 0; from < size(); from += cells.length) {
            int count = (int) Math.min(cells.length, size() - from);
            read(from, count, cells);
            for (int i = 0; i < count; i++) {
                visitor.visit(from + i, cells[i]);
            }
        }
    }

    /** For a row without a result, the column whose empty cell is the cause; null if the result is undefined. */
    @Nullable
    String missingColumn(long row) {
        for (Value operand : operands(row)) {
            String column = Cells.isMissing(operand.at(row)) ? operand.missingColumn(row) : null;
            if (column != null) {
                return column;
            }
        }
        return null;
    }

    /** For a row without a result, why it is dropped; null if it is an error instead. */
    public @Nullable String whyDropped(long row) {
        String column = missingColumn(row);
        return column == null ? null : "missing " + column;
    }

    /** For a row whose result is undefined, says which step failed and on what. */
    public final String whyUndefined(long row) {
        for (Value operand : operands(row)) {
            if (Cells.isMissing(operand.at(row))) {
                return operand.whyUndefined(row);
            }
        }
        return failure(row);
    }

    /** Says why this step has no result in a row where its operands have one. */
    String failure(long row) {
        StringBuilder text = new StringBuilder(expr + " is undefined");
        String joint = " where ";
        for (Value operand : operands) {
            if (!operand.expr.columns().isEmpty()) {
                text.append(joint).append(operand.expr).append(" is ").append(table.cells.show(operand.at(row)));
                joint = " and ";
            }
        }
        return text.toString();
    }
}
