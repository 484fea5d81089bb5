package io.ogive.input.bind;

import io.ogive.input.bind.RequiredValues.Requirement;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Decides in which rows of new data one saved equation can be evaluated, whether or not its condition holds. Unlike
 * {@link RowUsage}, it asks for no response, and a gap in one equation costs the others nothing.
 */
public final class PredictableRows {
    private final BoundFormula equation;
    private final boolean strict;
    private final Map<String, Long> gaps = new LinkedHashMap<>();
    private final Map<Value, String> firstFaults = new HashMap<>();
    private final double[] cells = new double[DataTable.STEP];

    /** For each row of a step, the index among the requirements of its first value that is undefined or infinite, or -1. */
    private final int[] faults = new int[DataTable.STEP];

    private PredictableRows(BoundFormula equation, boolean strict) {
        this.equation = equation;
        this.strict = strict;
    }

    /**
     * Narrows the equation's rows, and returns the count of those left out for each reason.
     *
     * @param strict whether an undefined value or an unseen level is an error, in a row that a fit would use
     */
    public static Map<String, Long> decide(BoundFormula equation, boolean strict) {
        PredictableRows coverage = new PredictableRows(equation, strict);
        long rows = equation.rows.size();
        for (long from = 0; from < rows; from += DataTable.STEP) {
            coverage.step(from, (int) Math.min(DataTable.STEP, rows - from));
        }
        return coverage.gaps;
    }

    private void step(long from, int count) {
        Arrays.fill(faults, -1);
        for (int n = 0; n < equation.required.requirements.size(); n++) {
            Requirement need = equation.required.requirements.get(n);
            need.value().read(from, count, cells);
            for (int i = 0; i < count; i++) {
                boolean missing = Cells.isMissing(cells[i]);
                if (!missing && (!Double.isInfinite(cells[i]) || need.mayBeInfinite())) {
                    continue;
                }
                String reason = missing ? need.value().whyDropped(from + i) : null;
                if (reason != null) {
                    leaveOut(from + i, reason);
                } else if (faults[i] < 0) {
                    faults[i] = n;
                }
            }
        }
        for (int i = 0; i < count; i++) {
            if (faults[i] >= 0 && equation.rows.contains(from + i)) {
                fault(equation.required.requirements.get(faults[i]).value(), from + i);
            }
        }
    }

    private void fault(Value value, long row) {
        Value condition = equation.condition;
        if (strict && (condition == null || condition.at(row) == 1)) {
            throw new BadInputException(RowUsage.problem(value, row));
        }
        leaveOut(row, firstFaults.computeIfAbsent(value, _ -> "such as where " + RowUsage.problem(value, row)));
    }

    private void leaveOut(long row, String reason) {
        if (equation.rows.contains(row)) {
            equation.rows.exclude(row);
            gaps.merge(reason, 1L, Long::sum);
        }
    }
}
