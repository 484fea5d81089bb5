package io.ogive.input.value;

import io.ogive.Column;
import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.internal.plan.DerivedColumn;
import io.ogive.internal.plan.LevelIndicator;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The levels that a value takes in the rows in use, and a column of ones and zeros for each. */
public final class Factor {
    /** More levels than this are almost surely identifiers or measurements, and would make a huge model. */
    public static final int MOST_LEVELS = 1_000;

    private final Value value;

    /** Numbers by value, and then text in alphabetical order. */
    private final List<Double> levels = new ArrayList<>();

    /** The keys of the chunk last read, which the columns of all levels share. */
    private long[] keys = {};

    private List<String> spellings = List.of();
    private double[] cells = {};
    private long cachedFrom = -1;
    private int cachedCount;
    private @Nullable Column sharedCodes;

    /** A saved factor keeps its levels, whichever of them the rows have. */
    public static Factor of(Expr variable, Value value, RowMask rows) {
        return value instanceof KnownLevels known ? new Factor(known) : new Factor(variable, value, rows);
    }

    private Factor(KnownLevels known) {
        value = known;
        for (int index = 0; index < known.labels.size(); index++) {
            levels.add((double) index);
        }
    }

    /** Takes the variable as typed, for messages. */
    public Factor(Expr variable, Value value, RowMask rows) {
        this.value = value;
        long[] seen = new long[MOST_LEVELS];
        for (long from = 0; from < value.size(); from += DataTable.STEP) {
            int count = (int) Math.min(DataTable.STEP, value.size() - from);
            load(from, count);
            for (int i = 0; i < count; i++) {
                boolean counts = rows.contains(from + i) && !Cells.isMissing(cells[i]);
                int found = counts ? Arrays.binarySearch(seen, 0, levels.size(), keys[i]) : 0;
                if (found < 0) {
                    if (levels.size() == MOST_LEVELS) {
                        throw new BadInputException(variable + " has more than " + MOST_LEVELS
                                + " levels, too many for a factor; is it an identifier or a measurement?");
                    }
                    if (Cells.mayBeRounded(cells[i])) {
                        throw new BadInputException(variable + " is " + Wording.number(cells[i])
                                + ", too large to tell from its neighbours as a number; start its levels with a letter ("
                                + value.table.locate(from + i) + ")");
                    }
                    int index = -found - 1;
                    System.arraycopy(seen, index, seen, index + 1, levels.size() - index);
                    seen[index] = keys[i];
                    levels.add(cells[i]);
                }
            }
        }
        if (levels.isEmpty()) {
            throw new BadInputException(variable + " is empty in every row in use");
        }
        if (levels.size() == 1) {
            throw new BadInputException(
                    variable + " has only one level, " + label(0) + ", in the rows in use; a factor needs two or more");
        }
        levels.sort(this::compare);
        value.arrange(levels);
    }

    private int compare(double a, double b) {
        if (!Cells.isText(a) || !Cells.isText(b)) {
            return Double.compare(a, b);
        }
        String first = value.table.cells.label(a);
        String second = value.table.cells.label(b);
        int order = String.CASE_INSENSITIVE_ORDER.compare(first, second);
        // Between spellings of one word, lower case comes first, as in R.
        return order != 0 ? order : second.compareTo(first);
    }

    public int levels() {
        return levels.size();
    }

    public String label(int level) {
        if (value instanceof KnownLevels known) {
            return known.labels.get(level);
        }
        double cell = levels.get(level);
        String own = value.kind == Value.Kind.LOGICAL
                ? new Expr.Logical(cell == 1).toString()
                : value.labels().name(cell, value.table.cells);
        return Cells.truth(own) == null || spellings.contains(own)
                ? own
                : spellings.stream().filter(own::equalsIgnoreCase).findFirst().orElse(own);
    }

    /** Names a level that is yes, no, true or false as some other labels do. */
    public void spellAs(List<String> labels) {
        spellings = labels;
    }

    public List<String> labels() {
        return IntStream.range(0, levels()).mapToObj(this::label).toList();
    }

    /** The level of each row, from 0, or NaN where its cell is empty or is no level. */
    public Value codes() {
        LevelIndex codes = new LevelIndex(value, Value.Kind.NUMBER);
        for (double level : levels) {
            codes.indices.put(Cells.key(level), codes.indices.size());
        }
        return codes;
    }

    public Column indicator(int level) {
        return new Indicator(level);
    }

    /** 1 in the rows that have one level. */
    final class Indicator implements LevelIndicator, DerivedColumn {
        final Value factor = value;
        final int level;
        private final long key;

        private Indicator(int level) {
            this.level = level;
            key = Cells.key(levels.get(level));
        }

        @Override
        public Column codes() {
            if (sharedCodes == null) {
                sharedCodes = Factor.this.codes();
            }
            return sharedCodes;
        }

        @Override
        public boolean hasSameSources(Column rebuilt) {
            return rebuilt instanceof Indicator other && key == other.key && DerivedColumn.same(factor, other.factor);
        }

        @Override
        public int level() {
            return level;
        }

        @Override
        public long size() {
            return value.size();
        }

        @Override
        public void read(long from, int count, double[] into) {
            load(from, count);
            for (int i = 0; i < count; i++) {
                into[i] = keys[i] == key ? 1 : 0;
            }
            // A prediction reads every row, and must not take one with no level for the base.
            for (int i = 0; value instanceof KnownLevels && i < count; i++) {
                into[i] = Double.isNaN(cells[i]) ? Double.NaN : into[i];
            }
        }
    }

    private void load(long from, int count) {
        if (from == cachedFrom && count == cachedCount) {
            return;
        }
        if (cells.length < count) {
            cells = new double[count];
            keys = new long[count];
        }
        value.read(from, count, cells);
        for (int i = 0; i < count; i++) {
            keys[i] = Cells.key(cells[i]);
        }
        cachedFrom = from;
        cachedCount = count;
    }
}
