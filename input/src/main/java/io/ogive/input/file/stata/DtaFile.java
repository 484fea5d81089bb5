package io.ogive.input.file.stata;

import io.ogive.input.Floats;
import io.ogive.input.ReadOptions;
import io.ogive.input.file.DataFile;
import io.ogive.input.file.Header;
import io.ogive.input.file.TypedRows;
import io.ogive.input.file.stata.DtaLayout.Storage;
import io.ogive.input.file.stata.DtaLayout.Variable;
import io.ogive.input.table.DataTable;
import io.ogive.input.table.ValueLabels;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A Stata file. Each numeric type gives up its highest values to the missing codes . and .a to .z. */
public final class DtaFile implements DataFile {
    /** The codes .a to .z, which lie above the plain one. */
    private static final int EXTENDED_CODES = 26;

    private static final float FIRST_MISSING_FLOAT = 0x1p127f;
    private static final double FIRST_MISSING_DOUBLE = 0x1p1023;
    private static final int ROWS_BETWEEN_REPORTS = 1 << 14;

    private final Path file;
    private final ReadOptions options;
    private final DtaBytes in;
    private final DtaLayout layout;

    public DtaFile(Path file, MemorySegment bytes, ReadOptions options) {
        this.file = file;
        this.options = options;
        in = new DtaBytes(file.toString(), bytes, options.encoding());
        layout = new DtaLayout(file.toString(), in);
    }

    @Override
    public Header header() {
        List<String> names = layout.variables.stream().map(Variable::name).toList();
        return new Header(file, names, "", startsWithPandasIndex() ? Set.of(0) : Set.of());
    }

    /** Unless told not to, pandas writes its row numbers first, as a long named {@code index}. */
    private boolean startsWithPandasIndex() {
        if (layout.variables.isEmpty()) {
            return false;
        }
        Variable first = layout.variables.getFirst();
        if (!first.name().equals("index") || first.type() != Storage.LONG) {
            return false;
        }
        long last = -1;
        for (long row = 0; row < layout.rows; row++) {
            int label = (int) in.unsignedAt(layout.dataStart + row * layout.rowWidth, first.width());
            if (label <= last) {
                return false;
            }
            last = label;
        }
        return true;
    }

    @Override
    public DataTable read(
            Header header, Collection<String> columns, List<String> identifiers, @Nullable String spelled) {
        List<String> names = List.copyOf(columns);
        List<Variable> used = names.stream()
                .map(name -> layout.variables.get(header.position(name)))
                .toList();
        Set<String> sets = used.stream().map(Variable::labelSet).collect(Collectors.toSet());
        DtaTrailer trailer = new DtaTrailer(in, layout, sets, used.stream().anyMatch(v -> v.type() == Storage.STRL));
        DataTable table = new TypedRows(file, options, names, identifiers, spelled).fill(records -> {
            for (long row = 0; row < layout.rows; row++) {
                for (int slot = 0; slot < used.size(); slot++) {
                    Variable variable = used.get(slot);
                    long position = layout.dataStart + row * layout.rowWidth + variable.offset();
                    switch (variable.type()) {
                        case STR -> records.text(slot, in.textAt(position, variable.width()));
                        case STRL -> records.text(slot, trailer.string(variable, position));
                        default ->
                            records.number(slot, number(variable.type(), in.unsignedAt(position, variable.width())));
                    }
                }
                records.endRow(row + 1);
                if (row % ROWS_BETWEEN_REPORTS == 0 || row + 1 == layout.rows) {
                    options.progress().reached((row + 1) * layout.rowWidth, layout.rows * layout.rowWidth);
                }
            }
        });

        for (int slot = 0; slot < used.size(); slot++) {
            Variable variable = used.get(slot);
            Map<Integer, String> labels = trailer.labels(variable.labelSet());
            if (!labels.isEmpty() && variable.type() != Storage.STR && variable.type() != Storage.STRL) {
                int column = slot;
                DoubleStream values = LongStream.range(0, table.rows()).mapToDouble(row -> table.at(column, row));
                table.labels.put(names.get(slot), new ValueLabels(labels, values));
            }
        }
        return table;
    }

    private double number(Storage type, long bits) {
        int extended = layout.hasExtendedMissing() ? EXTENDED_CODES : 0;
        return switch (type) {
            case BYTE -> (byte) bits < Byte.MAX_VALUE - extended ? (byte) bits : Double.NaN;
            case INT -> (short) bits < Short.MAX_VALUE - extended ? (short) bits : Double.NaN;
            case LONG -> (int) bits < Integer.MAX_VALUE - extended ? (int) bits : Double.NaN;
            case FLOAT -> {
                float value = Float.intBitsToFloat((int) bits);
                yield value < FIRST_MISSING_FLOAT ? Floats.widened(value) : Double.NaN;
            }
            case DOUBLE -> {
                double value = Double.longBitsToDouble(bits);
                yield value < FIRST_MISSING_DOUBLE ? value : Double.NaN;
            }
            case STR, STRL -> throw new IllegalArgumentException(type + " is not a number");
        };
    }
}
