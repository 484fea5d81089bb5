package io.ogive.internal.pass;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Panel;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Units whose terms are held in a table, by column: the log-likelihoods and then any scores. */
public final class PanelUnits implements UnitTerms {
    private final double[] table;
    private final int units;

    public PanelUnits(double[] table, int units) {
        this.table = table;
        this.units = units;
    }

    /** Sums the terms of each unit's rows, which are independent given its class, with so many scores or none. */
    public static PanelUnits summed(UnitTerms rows, int scores, int units, PassRunner runner) {
        if ((scores + 1L) * units >= Integer.MAX_VALUE) {
            throw new BadInputException("a panel's units times a class's parameters must be under 2^31");
        }
        return new PanelUnits(runner.run(new Sum(rows, scores, units)), units);
    }

    @Override
    public MemorySegment fill(Block block, @Nullable MemorySegment scores, Workspace w) {
        int first = Panel.first(block);
        MemorySegment logLikelihood = w.take();
        MemorySegment.copy(table, first, logLikelihood, JAVA_DOUBLE, 0, block.rows);
        for (int c = 1; scores != null && c < table.length / units; c++) {
            long at = (c - 1L) * block.stride * Double.BYTES;
            MemorySegment.copy(table, c * units + first, scores, JAVA_DOUBLE, at, block.rows);
        }
        return logLikelihood;
    }

    /** Adds each row of some columns to the row of a table that a column of longs names. */
    static void scatter(
            Block block, MemorySegment to, MemorySegment x, int columns, double[] table, int first, int height) {
        for (int c = 0; c < columns; c++) {
            for (int row = 0; row < block.rows; row++) {
                table[first + c * height + (int) to.getAtIndex(JAVA_LONG, row)] +=
                        Columns.get(x, (long) c * block.stride + row);
            }
        }
    }

    private record Sum(UnitTerms rows, int scores, int units) implements Pass {
        @Override
        public int size() {
            return (scores + 1) * units;
        }

        @Override
        public void add(Block block, Workspace w, double[] sums) {
            MemorySegment unit = Objects.requireNonNull(block.units);
            MemorySegment matrix = w.wide(scores + 1).left();
            scatter(block, unit, rows.fill(block, scores == 0 ? null : matrix, w), 1, sums, 0, units);
            scatter(block, unit, matrix, scores, sums, units, units);
        }
    }
}
