package io.ogive.internal.grouped;

import io.ogive.Column;
import io.ogive.RowSource;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.GroupSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.levels.LevelCodes;
import io.ogive.internal.runtime.Call;
import io.ogive.internal.runtime.HeapLimit;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A factor's level in each row of the source. It is read before packing, which lets the source free its columns. */
public final class FactorColumn {
    static final int CHUNK_ROWS = 4_096;

    /** Row numbers in packed order are ints, and leave room for the last block of each pattern. */
    private static final long MOST_ROWS = 2_000_000_000L;

    private static final int MOST_WHOLE = 1 << 24;

    public final String name;
    public final int[] codes;
    final LevelCodes levels = new LevelCodes();

    /** Most ids are small whole numbers, which need no hashing or sorting. This has the code of each, plus one. */
    private int[] ofWhole = new int[0];

    private int wholes;

    /** A row takes its value from the last equation that applies in it and has the factor, or else from the first that has it. */
    public FactorColumn(ModelSpec spec, String name) {
        this.name = name;
        long rows = spec.rows();
        if (rows > MOST_ROWS) {
            throw new BadInputException("a model with grouped effects takes up to " + MOST_ROWS + " rows");
        }
        HeapLimit.requireGroupedRows(rows);
        codes = new int[(int) rows];
        List<EquationSpec> users = spec.equations().stream()
                .filter(equation -> columnIn(equation).isPresent())
                .toList();
        double[] values = new double[CHUNK_ROWS];
        for (int from = 0; from < rows; from += CHUNK_ROWS) {
            Call.stopIfInterrupted();
            int count = (int) Math.min(CHUNK_ROWS, rows - from);
            columnIn(users.getFirst()).orElseThrow().read(from, count, values);
            if (users.size() > 1) {
                merge(users, from, count, values, spec.source());
            }
            encode(values, from, count);
        }
    }

    /** The number of codes. */
    public int size() {
        return levels.size();
    }

    public double value(int code) {
        return levels.value(code);
    }

    /** Whether a code stands for the rows that have no level. */
    public boolean isMissing(int code) {
        return Double.isNaN(levels.value(code));
    }

    private void encode(double[] values, int from, int count) {
        for (int i = 0; i < count; i++) {
            int whole = (int) values[i];
            boolean small = whole == values[i] && whole >= 0 && whole <= Math.min(codes.length, MOST_WHOLE);
            if (small && whole >= ofWhole.length) {
                ofWhole = Arrays.copyOf(ofWhole, Math.max(whole + 1, 2 * ofWhole.length));
            }
            if (small && ofWhole[whole] == 0) {
                ofWhole[whole] = levels.code(whole) + 1;
                wholes++;
            }
            codes[from + i] = small ? ofWhole[whole] - 1 : levels.code(values[i]);
        }
    }

    /** The codes in the order of their values, with that of NaN last. */
    public int[] ascending() {
        int[] order = new int[size()];
        if (wholes == order.length) {
            for (int whole = 0, rank = 0; rank < order.length; whole++) {
                order[rank] = ofWhole[whole] - 1;
                rank += Math.min(1, ofWhole[whole]);
            }
        } else {
            double[] values = new double[order.length];
            Arrays.setAll(values, levels::value);
            Arrays.sort(values);
            Arrays.setAll(order, rank -> levels.find(values[rank]));
        }
        return order;
    }

    private void merge(List<EquationSpec> users, int from, int count, double[] values, RowSource source) {
        double[] own = new double[count];
        double[] applies = new double[count];
        boolean[] settled = new boolean[count];
        for (EquationSpec equation : users) {
            columnIn(equation).orElseThrow().read(from, count, own);
            equation.condition().read(from, count, applies);
            for (int i = 0; i < count; i++) {
                if (applies[i] != 0) {
                    if (settled[i] && Double.compare(own[i] + 0.0, values[i] + 0.0) != 0) {
                        throw new BadInputException("two equations have a factor named " + name
                                + ", but differ in its level (" + source.locate((long) from + i) + ")");
                    }
                    values[i] = own[i];
                    settled[i] = true;
                }
            }
        }
    }

    Optional<Column> columnIn(EquationSpec equation) {
        return equation.groups().factors().stream()
                .filter(factor -> factor.name().equals(name))
                .map(GroupSpec.Factor::levels)
                .findFirst();
    }
}
