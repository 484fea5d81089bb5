package io.ogive.workflow;

import io.ogive.MemoryBudget;
import io.ogive.input.ReadOptions;
import io.ogive.input.source.DataSource;
import io.ogive.input.source.NamedColumns;
import io.ogive.workflow.internal.report.HtmlReport;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A file, or named columns in memory. Nothing is read until a model asks, and then only the columns that it uses. The
 * options are those of the command line, and each returns a changed copy.
 */
public final class Data {
    private final @Nullable Path file;
    private final Map<String, ?> columns;
    private final ReadOptions options;

    private Data(@Nullable Path file, Map<String, ?> columns, ReadOptions options) {
        this.file = file;
        this.columns = columns;
        this.options = options;
    }

    /** A CSV, Stata, Parquet or Excel file, perhaps gzipped. Its content tells its format. */
    public static Data file(Path file) {
        return new Data(Objects.requireNonNull(file), Map.of(), ReadOptions.onThreads(1));
    }

    /**
     * Columns of one length, each an array or a {@code List} of numbers, text, enums, truth values, {@code LocalDate}s,
     * {@code LocalTime}s, {@code LocalDateTime}s or {@code Instant}s. Null and NaN are missing. Text is read as a file's cells
     * are, so {@code "1"} is a number and {@code "NA"} is missing. A dot in a formula takes the columns in the map's order.
     * They are not copied, and must not change while a call reads them.
     */
    public static Data columns(Map<String, ?> columns) {
        int _ = NamedColumns.rows(columns);
        return new Data(null, new LinkedHashMap<>(columns), ReadOptions.onThreads(1));
    }

    /** What stands between the cells of a text file. By default it is found from the file. */
    public Data delimiter(char mark) {
        return new Data(file, columns, options.delimiter(mark));
    }

    /** The decimal mark, a point or a comma. By default it is found from each column. */
    public Data decimal(char mark) {
        return new Data(file, columns, options.decimal(mark));
    }

    /** The encoding of the file's text. By default it is UTF-8 or UTF-16. */
    public Data encoding(Charset charset) {
        return new Data(file, columns, options.encoding(charset));
    }

    /** The lines above the header. By default they are found from the file. */
    public Data skip(int lines) {
        return new Data(file, columns, options.skip(lines));
    }

    /** More spellings of a missing value, such as {@code -99}. */
    public Data missing(String... spellings) {
        return new Data(file, columns, options.missing(List.of(spellings)));
    }

    /** Spellings that are values although they usually stand for a missing one, such as {@code NA} for North America. */
    public Data notMissing(String... spellings) {
        return new Data(file, columns, options.notMissing(List.of(spellings)));
    }

    /** The sheet of a workbook, by its name or its number from 1. */
    public Data sheet(String name) {
        return new Data(file, columns, options.sheet(name));
    }

    /** Read on the calling thread, within the default budget. */
    DataSource source() {
        return source(1, options.memory());
    }

    DataSource source(int threads, MemoryBudget memory) {
        ReadOptions reading = options.threads(threads).memory(memory);
        return file == null ? DataSource.of(columns, reading) : DataSource.of(file, reading);
    }

    String name() {
        return file == null ? "columns in memory" : HtmlReport.nameOf(file);
    }
}
