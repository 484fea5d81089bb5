package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.internal.levels.LevelCodes;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;

/** Finds the row that a unit has in a period. A row that lacks either is in no unit. */
final class PanelIndex {
    static final int NO_ROW = -1;

    private final LevelCodes periods = new LevelCodes();

    /** Where each unit's entries start, and where the last one's end. */
    private final int[] starts;

    /** The number of a row's period in the high half and the row in the low, sorted within each unit. */
    private final long[] entries;

    private final int rows;

    PanelIndex(Expr.Call call, Value ids, Value times) {
        int[] units = units(call, ids);
        rows = units.length;
        int[] ofRow = new int[rows];
        starts = new int[Arrays.stream(units).max().orElse(-1) + 2];
        times.scan((row, time) -> {
            if (Cells.isMissing(time)) {
                units[(int) row] = -1;
            } else if (time != Math.rint(time) || Cells.mayBeRounded(time)) {
                throw new BadInputException(call + " needs whole numbers for its periods, but " + times.expr + " is "
                        + Wording.number(time) + " (" + times.table.locate(row) + ")");
            } else if (units[(int) row] >= 0) {
                ofRow[(int) row] = periods.code(time);
                starts[units[(int) row]]++;
            }
        });
        // Each start is first its unit's end, and falls as the unit is filled.
        for (int unit = 1; unit < starts.length; unit++) {
            starts[unit] += starts[unit - 1];
        }
        entries = new long[starts[starts.length - 1]];
        for (int row = rows - 1; row >= 0; row--) {
            if (units[row] >= 0) {
                entries[--starts[units[row]]] = (long) ofRow[row] << Integer.SIZE | row;
            }
        }
        for (int unit = 0; unit + 1 < starts.length; unit++) {
            Arrays.sort(entries, starts[unit], starts[unit + 1]);
            for (int i = starts[unit] + 1; i < starts[unit + 1]; i++) {
                if (period(i) == period(i - 1)) {
                    throw duplicate(call, ids, times, (int) entries[i - 1], (int) entries[i]);
                }
            }
        }
    }

    /** Each row's unit, numbered from 0, or -1 where its id is missing. */
    static int[] units(Expr.Call call, Value ids) {
        if (ids.size() >= Integer.MAX_VALUE) {
            throw new BadInputException(call + " takes fewer than 2^31 rows");
        }
        int[] units = new int[(int) ids.size()];
        LevelCodes codes = new LevelCodes();
        ids.scan((row, id) -> {
            if (Cells.mayBeRounded(id)) {
                throw new BadInputException("in " + call + " the unit " + ids.expr + " is " + Wording.number(id)
                        + ", too large to tell from its neighbours as a number; start each with a letter ("
                        + ids.table.locate(row) + ")");
            }
            units[(int) row] = Cells.isMissing(id) ? -1 : codes.codeOfKey(Cells.key(id));
        });
        return units;
    }

    private static BadInputException duplicate(Expr.Call call, Value ids, Value times, int first, int second) {
        DataTable table = ids.table;
        return new BadInputException(call + " needs one row for each unit and period, but " + table.locate(first)
                + " and "
                + table.locate(second) + " both have " + ids.expr + " = " + table.cells.show(ids.at(first)) + " and "
                + times.expr + " = " + Wording.number(times.at(first)));
    }

    private int period(int entry) {
        return (int) (entries[entry] >>> Integer.SIZE);
    }

    /** For each row, that of its unit so many periods before, or {@link #NO_ROW}. */
    int[] earlier(int lag) {
        int[] targets = new int[periods.size()];
        Arrays.setAll(targets, period -> periods.find(periods.value(period) - lag));
        int[] earlier = new int[rows];
        Arrays.fill(earlier, NO_ROW);
        for (int unit = 0; unit + 1 < starts.length; unit++) {
            int end = starts[unit + 1];
            for (int i = starts[unit]; i < end; i++) {
                int target = targets[period(i)];
                int found = Arrays.binarySearch(entries, starts[unit], end, (long) target << Integer.SIZE);
                int next = found < 0 ? -found - 1 : found;
                if (next < end && period(next) == target) {
                    earlier[(int) entries[i]] = (int) entries[next];
                }
            }
        }
        return earlier;
    }
}
