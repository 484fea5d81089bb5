package io.ogive.internal.data;

import io.ogive.internal.family.Cell;
import java.util.Arrays;
import java.util.List;

/** The cells that all rows of a block share, so that a loop handles one case with no masks. */
public final class Pattern {
    /** The index of this pattern in {@link Dataset#patterns}. */
    public final int index;

    /** The index in {@link Dataset#groups} of the set of equations that apply. */
    public final int group;

    private final int[] codes;
    private final Cell[] cells;
    private final boolean complete;

    Pattern(int index, int group, int[] codes, Cell[] cells) {
        this.index = index;
        this.group = group;
        this.codes = codes;
        this.cells = cells;
        boolean censored = false;
        for (Cell cell : cells) {
            censored |= cell != Cell.POINT && cell != Cell.ABSENT;
        }
        complete = !censored;
    }

    /** That of every block in a table that is packed by row. */
    static Pattern mixed(int equations) {
        Cell[] cells = new Cell[equations];
        Arrays.fill(cells, Cell.BY_ROW);
        return new Pattern(0, 0, new int[equations], cells);
    }

    /** The same pattern without the equations after one. */
    Pattern upTo(int last) {
        Cell[] leading = cells.clone();
        Arrays.fill(leading, last + 1, leading.length, Cell.ABSENT);
        return new Pattern(index, group, codes, leading);
    }

    /** What tells this pattern from the others. */
    List<Integer> codes() {
        return Arrays.stream(codes).boxed().toList();
    }

    public Cell cell(int equation) {
        return cells[equation];
    }

    /** The level of a categorical response, unless its cell is {@link Cell#BY_ROW}. */
    public int level(int equation) {
        return codes[equation];
    }

    public boolean applies(int equation) {
        return cells[equation] != Cell.ABSENT;
    }

    /** Whether every equation that applies shows its value. */
    public boolean isComplete() {
        return complete;
    }

    public boolean has(Cell cell) {
        return Arrays.asList(cells).contains(cell);
    }

    /** The dimensions of the box that the hidden variables lie in. */
    public int dimensions() {
        return (int) Arrays.stream(cells)
                .filter(cell -> cell != Cell.POINT && cell != Cell.ABSENT && cell != Cell.LARGEST)
                .count();
    }
}
