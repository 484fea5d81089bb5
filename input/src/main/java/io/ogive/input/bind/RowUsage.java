package io.ogive.input.bind;

import io.ogive.input.Wording;
import io.ogive.input.bind.RequiredValues.Requirement;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/**
 * Decides which rows each equation uses. A row is dropped from all of them if it lacks a value that a condition or an
 * applying equation needs, or if none applies. A value that is undefined or infinite in a row that remains is an error.
 *
 * <p>Where incomplete rows are kept, an equation does not apply in a row that lacks its response. The row is still dropped if
 * an equation that applies has that response as a regressor or in its condition: to leave out that equation too would make
 * its own response exogenous in any other that uses it.
 */
public final class RowUsage {

    private record Fault(long row, Value value) {}

    private final List<? extends BoundFormula> equations;
    private final List<RowMask> masks;
    private final Map<String, Long> dropped = new LinkedHashMap<>();
    private final RequiredValues common;
    private final RowMask kept;
    private final boolean keepsIncomplete;
    private final double[] cells = new double[DataTable.STEP];
    private final double[] conditions = new double[DataTable.STEP];

    /** The rows of one step in which an equation would apply but for its response. */
    private final BitSet unanswered = new BitSet();

    /** The faults of one step, which count only once it is known that their rows are not dropped. */
    private final List<Fault> faults = new ArrayList<>();

    private RowUsage(
            List<? extends BoundFormula> equations,
            List<RowMask> masks,
            RequiredValues common,
            RowMask kept,
            boolean keepsIncomplete) {
        this.equations = equations;
        this.masks = masks;
        this.common = common;
        this.kept = kept;
        this.keepsIncomplete = keepsIncomplete && equations.size() > 1;
    }

    /** Narrows each equation's rows and the common ones, and returns the count of dropped rows for each reason. */
    public static Map<String, Long> decide(List<? extends BoundFormula> equations, BoundDesign design) {
        Map<String, Long> dropped = narrow(equations, design);
        requireRows(equations, design, design.required.rows.size(), dropped, () -> incomplete(equations, design));
        return dropped;
    }

    /** Takes the count of {@link #incomplete} rows. */
    public static void requireRows(
            List<? extends BoundFormula> equations,
            BoundDesign design,
            long read,
            Map<String, Long> dropped,
            LongSupplier incomplete) {
        for (BoundFormula equation : equations) {
            if (equation.rows.isEmpty()) {
                BadInputException refusal = noRowsLeft(equation, read, dropped);
                long rows = design.design.keepsIncomplete() ? 0 : incomplete.getAsLong();
                throw rows == 0
                        ? refusal
                        : new BadInputException(
                                refusal.getMessage() + "; a fit with --missing-responses keep would use the " + rows
                                        + " that lack only some responses");
            }
        }
    }

    /** The same as {@link #decide}, but an equation may be left with no rows. */
    public static Map<String, Long> narrow(List<? extends BoundFormula> equations, BoundDesign design) {
        RowUsage usage = new RowUsage(
                equations,
                equations.stream().map(equation -> equation.rows).toList(),
                design.required,
                design.required.rows,
                design.design.keepsIncomplete());
        for (long from = 0; from < usage.kept.size(); from += DataTable.STEP) {
            usage.step(from);
            for (Fault fault : usage.faults) {
                if (usage.kept.contains(fault.row())) {
                    throw new BadInputException(problem(fault.value(), fault.row()));
                }
            }
        }
        return Collections.unmodifiableMap(usage.dropped);
    }

    /** Counts the rows that are used only if incomplete ones are kept. Call it once the rows are decided, which it leaves alone. */
    public static long incomplete(List<? extends BoundFormula> equations, BoundDesign design) {
        if (equations.size() < 2
                || equations.stream().allMatch(equation -> equation.required.outcomes.isEmpty())
                || (design.required.rows.isFull() && !design.design.keepsIncomplete())) {
            return 0;
        }
        long rows = design.required.rows.size();
        RowUsage trial = new RowUsage(
                equations,
                equations.stream().map(_ -> new RowMask(rows)).toList(),
                design.required,
                new RowMask(rows),
                true);
        long incomplete = 0;
        for (long from = 0; from < rows; from += DataTable.STEP) {
            trial.step(from);
            for (int i = trial.unanswered.nextSetBit(0); i >= 0; i = trial.unanswered.nextSetBit(i + 1)) {
                incomplete += trial.kept.contains(from + i) ? 1 : 0;
            }
        }
        return incomplete;
    }

    private void step(long from) {
        int count = (int) Math.min(DataTable.STEP, kept.size() - from);
        faults.clear();
        unanswered.clear();
        for (int e = 0; e < equations.size(); e++) {
            findWhereItApplies(equations.get(e), masks.get(e), from, count);
        }
        if (!unanswered.isEmpty() || equations.stream().allMatch(equation -> equation.condition != null)) {
            dropIdle(from, count);
        }
        for (int e = 0; e < equations.size(); e++) {
            for (Requirement need : equations.get(e).required.requirements) {
                check(need, masks.get(e), from, count);
            }
        }
        for (Requirement need : common.requirements) {
            check(need, kept, from, count);
        }
    }

    private void findWhereItApplies(BoundFormula equation, RowMask rows, long from, int count) {
        Value condition = equation.condition;
        if (condition != null) {
            condition.read(from, count, conditions);
            for (int i = 0; i < count; i++) {
                if (conditions[i] == 0) {
                    rows.exclude(from + i);
                }
            }
        }
        if (keepsIncomplete) {
            equation.required.outcomes.forEach(outcome -> skipMissing(outcome, rows, from, count));
        }
        for (int i = 0; condition != null && i < count; i++) {
            if (Double.isNaN(conditions[i]) && rows.contains(from + i)) {
                handleGap(condition, from + i, false);
            }
        }
    }

    /** An undefined response, such as log(0), is not a missing one, and stays to be refused. */
    private void skipMissing(Value outcome, RowMask rows, long from, int count) {
        outcome.read(from, count, cells);
        for (int i = 0; i < count; i++) {
            if (Cells.isMissing(cells[i]) && rows.contains(from + i) && outcome.whyDropped(from + i) != null) {
                rows.exclude(from + i);
                unanswered.set(i);
            }
        }
    }

    private void dropIdle(long from, int count) {
        for (int i = 0; i < count; i++) {
            boolean applies = false;
            for (int e = 0; e < masks.size() && !applies; e++) {
                applies = masks.get(e).contains(from + i);
            }
            if (!applies) {
                drop(from + i, unanswered.get(i) ? "missing every response" : "no equation applies");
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
            for (RowMask rows : masks) {
                rows.exclude(row);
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
