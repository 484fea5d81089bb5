package io.ogive.input.file.parquet;

import dev.hardwood.HardwoodContext;
import dev.hardwood.InputFile;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.schema.ColumnSchema;
import dev.hardwood.schema.SchemaNode;
import io.ogive.input.file.ByteSource;
import io.ogive.input.file.TypedRows;
import io.ogive.input.table.DataTable;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One Parquet file.
 *
 * @param mapped its bytes, or null if they are to be mapped when needed
 * @param partition the columns whose one value is in the names of its folders
 */
record ParquetPart(Path file, @Nullable MemorySegment mapped, Map<String, String> partition) {
    private static final int ROWS_BETWEEN_REPORTS = 1 << 14;

    /** Appends a column's next cell. */
    private interface Cursor {
        void next() throws IOException;
    }

    private interface Action<T> {
        T apply(ParquetFileReader reader, ParquetFrames frames) throws IOException;
    }

    List<String> fields(HardwoodContext context) {
        return opened(
                context,
                (reader, _) -> reader.getFileSchema().getRootNode().children().stream()
                        .map(node -> ParquetFrames.name(node.name()))
                        .toList());
    }

    /** The columns that hold the index of a pandas data frame. */
    List<String> pandasIndex(HardwoodContext context) {
        return opened(
                context,
                (reader, _) -> PandasMetadata.indexColumns(
                        reader.getFileMetaData().keyValueMetadata().get("pandas")));
    }

    /** Appends its rows, and reports the share that is done. */
    void read(HardwoodContext context, List<String> fields, TypedRows records, DoubleConsumer progress) {
        opened(context, (reader, frames) -> {
            List<ParquetColumn> open = new ArrayList<>();
            try {
                List<Cursor> columns = new ArrayList<>();
                long rows = reader.getFileMetaData().rowGroups().stream()
                        .mapToLong(RowGroup::numRows)
                        .sum();
                if (rows != reader.getFileMetaData().numRows()) {
                    throw new IllegalStateException("its counts of rows disagree");
                }
                for (String field : fields) {
                    int slot = columns.size();
                    String constant = partition.get(field);
                    if (constant != null) {
                        columns.add(() -> records.text(slot, constant));
                    } else {
                        ColumnSchema column = column(reader, field);
                        for (RowGroup group : reader.getFileMetaData().rowGroups()) {
                            frames.checkPages(group.columns().get(column.columnIndex()), group.numRows());
                        }
                        open.add(new ParquetColumn(file, reader, column, records, slot));
                        columns.add(open.getLast()::next);
                    }
                }
                for (long row = 0; row < rows; row++) {
                    for (Cursor column : columns) {
                        column.next();
                    }
                    records.endRow(records.rows() + 1);
                    if (row % ROWS_BETWEEN_REPORTS == 0) {
                        progress.accept((double) row / (double) rows);
                    }
                }
                progress.accept(1);
                return rows;
            } finally {
                open.forEach(ParquetColumn::close);
            }
        });
    }

    private ColumnSchema column(ParquetFileReader reader, String field) {
        for (SchemaNode node : reader.getFileSchema().getRootNode().children()) {
            if (ParquetFrames.name(node.name()).equals(field)) {
                if (node instanceof SchemaNode.PrimitiveNode leaf && leaf.repetitionType() != RepetitionType.REPEATED) {
                    return reader.getFileSchema().getColumn(leaf.columnIndex());
                }
                throw ParquetColumn.unusable(file, field, "lists, maps or records");
            }
        }
        throw new BadInputException(file + " has no column " + field + ", which the folder's first file has");
    }

    private <T> T opened(HardwoodContext context, Action<T> action) {
        MemorySegment bytes;
        try {
            bytes = mapped == null ? ByteSource.map(file) : mapped;
        } catch (IOException failure) {
            throw new BadInputException("cannot read " + file + ": " + failure);
        }
        try {
            ParquetFrames frames = new ParquetFrames(file, bytes);
            frames.checkFooter();
            try (ParquetFileReader reader =
                    ParquetFileReader.open(new Mapped(file.toString(), bytes.byteSize(), frames), context)) {
                return action.apply(reader, frames);
            }
        } catch (BadInputException | DataTable.NoRoom refusal) {
            throw refusal;
        } catch (IOException | RuntimeException failure) {
            Throwable cause = failure;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            if (cause instanceof LinkageError
                    || cause.getClass().getSimpleName().equals("SnappyError")) {
                throw new BadInputException("cannot read " + file + ": its codec could not be unpacked to "
                        + System.getProperty("java.io.tmpdir") + " and run (" + cause.getMessage() + ")");
            }
            throw new BadInputException(file + " is a damaged Parquet file"
                    + (cause.getMessage() == null ? "" : ": " + cause.getMessage()));
        }
    }

    private record Mapped(String name, long length, ParquetFrames frames) implements InputFile {
        @Override
        public void open() {}

        @Override
        public ByteBuffer readRange(long offset, int length) {
            return frames.range(offset, length);
        }

        @Override
        public void close() {}
    }
}
