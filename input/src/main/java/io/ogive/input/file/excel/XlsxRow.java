package io.ogive.input.file.excel;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cells of one row of a sheet, by column. An empty one is null. */
final class XlsxRow {
    final int number;

    private final List<@Nullable XlsxCell> cells = new ArrayList<>();

    XlsxRow(int number) {
        this.number = number;
    }

    void put(XlsxCell cell) {
        while (cells.size() <= cell.column()) {
            cells.add(null);
        }
        cells.set(cell.column(), cell);
    }

    @Nullable
    XlsxCell at(int column) {
        return column < cells.size() ? cells.get(column) : null;
    }

    /** The columns up to the last that has a cell. */
    int width() {
        return cells.size();
    }

    long filled() {
        return present().count();
    }

    long words() {
        return present().filter(XlsxCell::isWord).count();
    }

    /** Whether one of its cells is merged with a cell of that row. */
    boolean isMergedWith(XlsxRow above) {
        return present().anyMatch(cell -> cell.row() <= above.number);
    }

    private Stream<XlsxCell> present() {
        return cells.stream().filter(Objects::nonNull);
    }
}
