package io.ogive.input.bind;

import io.ogive.input.Wording;
import io.ogive.input.bind.RequiredValues.Requirement;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Decides which rows each equation uses. A row is dropped from all of them if it lacks a value that a condition or an
 * applying equation needs, or if none applies. A value that is undefined or infinite in a row that remains is an error.
 */
public final class RowUsage {

    private record Fault(long row, Value value) {}

    private final List<? extends BoundFormula> equations;
    private final Map<String, Long> dropped = new LinkedHashMap<>();
    private final RequiredValues common;
    private final RowMask kept;
    private final double[] cells = new double[DataTable.STEP];

    /** The faults of one step, which count only once it is known that their rows are not dropped. */
    private final List<Fault> faults = new ArrayList<>();

    private RowUsage(List<? extends BoundFormula> equations, RequiredValues common) {
        this.common = common;
        this.equations = equations;
        kept = common.rows;
    }

    /** Narrows each equation's rows and the common ones, and returns the count of dropped rows for each reason. */
    public static Map<String, Long> decide(List<? extends BoundFormula> equations, BoundDesign design) {
        Map<String, Long> dropped = narrow(equations, design);
        requireRows(equations, design.required.rows.size(), dropped);
        return dropped;
    }

    public static void requireRows(List<? extends BoundFormula> equations, long read, Map<String, Long> dropped) {
        for (BoundFormula equation : equations) {
            if (equation.rows.isEmpty()) {
                throw noRowsLeft(equation, read, dropped);
            }
        }
    }

    /** The same as {@link #decide}, but an equation may be left with no rows. */
    public static Map<String, Long> narrow(List<? extends BoundFormula> equations, BoundDesign design) {
        RowUsage usage = new RowUsage(equations, design.required);
        long rows = usage.kept.size();
        for (long from = 0; from < rows; from += DataTable.STEP) {
            usage.step(from, (int) Math.min(DataTable.STEP, rows - from));
        }
        return Collections.unmodifiableMap(usage.dropped);
    }

    private void step(long from, int count) {
        boolean someAlwaysApplies = false;
        for (BoundFormula equation : equations) {
            Value condition = equation.condition;
            if (condition == null) {
                someAlwaysApplies = true;
            } else {
                applyCondition(condition, equation.rows, from, count);
            }
        }
        if (!someAlwaysApplies) {
            dropIdle(from, count);
        }
        for (BoundFormula equation : equations) {
            for (Requirement need : equation.required.requirements) {
                check(need, equation.rows, from, count);
            }
        }
        for (Requirement need : common.requirements) {
            check(need, kept, from, count);
        }
        for (Fault fault : faults) {
            if (kept.contains(fault.row())) {
                throw new BadInputException(problem(fault.value(), fault.row()));
            }
        }
        faults.clear();
    }

    private void applyCondition(Value condition, RowMask rows, long from, int count) {
        condition.read(from, count, cells);
        for (int i = 0; i < count; i++) {
            if (cells[i] == 0) {
                rows.exclude(from + i);
            } else if (Double.isNaN(cells[i])) {
                handleGap(condition, from + i, false);
            }
        }
    }

    private void dropIdle(long from, int count) {
        for (long row = from; row < from + count; row++) {
            boolean applies = false;
            for (int e = 0; e < equations.size(); e++) {
                applies |= equations.get(e).rows.contains(row);
            }
            if (!applies) {
                drop(row, "no equation applies");
            }
        }
    }

    private void check(Requirement need, RowMask rows, long from, int count) {
        need.value().read(from, count, cells);
        for (int i = 0; i < count; i++) {
            double cell = cells[i];
            if (Double.isFinite(cell) || !rows.contains(from + i)) {
                continue;
            }
            if (Cells.isMissing(cell)) {
                handleGap(need.value(), from + i, need.mayBeMissing());
            } else if (Double.isInfinite(cell) && !need.mayBeInfinite()) {
                faults.add(new Fault(from + i, need.value()));
            }
        }
    }

    private void handleGap(Value value, long row, boolean mayBeMissing) {
        String reason = value.whyDropped(row);
        if (reason == null) {
            faults.add(new Fault(row, value));
        } else if (!mayBeMissing) {
            drop(row, reason);
        }
    }

    /** A row is counted under the first reason found. */
    private void drop(long row, String reason) {
        if (kept.contains(row)) {
            kept.exclude(row);
            dropped.merge(reason, 1L, Long::sum);
            for (BoundFormula equation : equations) {
                equation.rows.exclude(row);
            }
        }
    }

    /** Says why a value is undefined or infinite in a row, and where that is. */
    public static String problem(Value value, long row) {
        double cell = value.at(row);
        String problem = Double.isInfinite(cell)
                ? value.expr + " is infinite: " + Wording.number(cell)
                : value.whyUndefined(row);
        return problem + " (" + value.table.locate(row) + ")";
    }

    static String reasons(Map<String, Long> dropped) {
        List<String> reasons = new ArrayList<>();
        new TreeMap<>(dropped).forEach((reason, rows) -> reasons.add(reason + ": " + rows));
        return String.join("; ", reasons);
    }

    static BadInputException noRowsLeft(BoundFormula equation, long read, Map<String, Long> dropped) {
        Value condition = equation.condition;
        return new BadInputException("no rows are left for " + equation.name
                + (condition == null ? "" : " where " + condition.expr) + ", of " + read + " read"
                + (dropped.isEmpty() ? "" : " (" + reasons(dropped) + ")"));
    }
}
