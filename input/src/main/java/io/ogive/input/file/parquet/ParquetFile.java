package io.ogive.input.file.parquet;

import dev.hardwood.HardwoodContext;
import io.ogive.input.ReadOptions;
import io.ogive.input.file.DataFile;
import io.ogive.input.file.Header;
import io.ogive.input.file.TypedRows;
import io.ogive.input.table.DataTable;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Parquet file, or a folder of them as Spark writes one, in which a subfolder {@code name=value} gives a column. */
public final class ParquetFile implements DataFile {
    /** Held here because the JDK forgets the level of a logger that nothing holds. */
    private static final Logger HARDWOOD = Logger.getLogger("dev.hardwood");

    private static final String NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";
    private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);

    static {
        HARDWOOD.setLevel(Level.OFF);
    }

    private final Path name;
    private final List<ParquetPart> parts;
    private final ReadOptions options;
    private final HardwoodContext context;

    private ParquetFile(Path name, List<ParquetPart> parts, ReadOptions options) {
        this.name = name;
        this.parts = parts;
        this.options = options;
        context = HardwoodContext.create(
                Math.min(options.threads(), Runtime.getRuntime().availableProcessors()));
    }

    public static DataFile single(Path name, MemorySegment bytes, ReadOptions options) {
        return new ParquetFile(name, List.of(new ParquetPart(name, bytes, Map.of())), options);
    }

    public static DataFile folder(Path folder, ReadOptions options) {
        List<ParquetPart> parts = new ArrayList<>();
        try {
            gather(folder, Map.of(), new HashSet<>(), parts);
        } catch (IOException | UncheckedIOException failure) {
            throw new BadInputException("cannot read the folder " + folder + ": " + failure);
        }
        if (parts.isEmpty()) {
            throw new BadInputException("cannot read " + folder + ": it is a folder, and holds no Parquet files");
        }
        return new ParquetFile(folder, parts, options);
    }

    private static void gather(Path folder, Map<String, String> partition, Set<Path> seen, List<ParquetPart> parts)
            throws IOException {
        if (!seen.add(folder.toRealPath())) {
            throw new BadInputException(
                    folder + " is reached twice through a link, so its rows would be counted twice");
        }
        List<Path> entries;
        try (Stream<Path> listing = Files.list(folder)) {
            entries = listing.sorted().toList();
        }
        for (Path entry : entries) {
            String name = entry.getFileName().toString();
            int equals = name.indexOf('=');
            if (name.equals("_delta_log") || name.equals(".hoodie") || name.equals("_temporary")) {
                throw new BadInputException(folder + " holds " + name + ", so its files may be unfinished or hold"
                        + " deleted rows; write the table to a new folder as plain Parquet");
            }
            if (name.startsWith(".") || (name.startsWith("_") && equals < 0)) {
                continue;
            }
            if (Files.isDirectory(entry) && equals > 0) {
                Map<String, String> inner = new LinkedHashMap<>(partition);
                String value = unescaped(name.substring(equals + 1));
                if (inner.put(unescaped(name.substring(0, equals)), value.equals(NULL_PARTITION) ? "" : value)
                        != null) {
                    throw new BadInputException(entry + " repeats the name of a folder above it");
                }
                gather(entry, inner, seen, parts);
            } else if (Files.isDirectory(entry)) {
                gather(entry, partition, seen, parts);
            } else if (isParquet(entry)) {
                parts.add(new ParquetPart(entry, null, partition));
            } else {
                // Passing it over might silently lose rows.
                throw new BadInputException("cannot read the folder " + folder + " as one table: " + name
                        + " is not a Parquet file; name one file, or move it away");
            }
        }
    }

    /** Hive and Athena give their parts no extension. Any other, as in {@code a.parquet.bak}, may mark a copy. */
    private static boolean isParquet(Path file) throws IOException {
        String name = file.getFileName().toString().toLowerCase(Locale.ROOT);
        if (!Files.isRegularFile(file)) {
            return false;
        }
        if (name.contains(".")) {
            return name.matches(".*\\.(parquet|parq|pq|pqt|c\\d{3})");
        }
        try (InputStream stream = Files.newInputStream(file)) {
            return Arrays.equals(stream.readNBytes(MAGIC.length), MAGIC);
        }
    }

    /** Undoes the %XX by which a folder's name holds any character. */
    private static String unescaped(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException notEscaped) {
            return text;
        }
    }

    @Override
    public Header header() {
        ParquetPart first = parts.getFirst();
        List<String> names = new ArrayList<>(first.fields(context));
        Set<String> partitioning = new LinkedHashSet<>(first.partition().keySet());
        names.forEach(partitioning::remove);
        names.addAll(partitioning);
        Set<Integer> index =
                first.pandasIndex(context).stream().map(names::indexOf).collect(Collectors.toSet());
        return new Header(name, names, "", index);
    }

    @Override
    public DataTable read(
            Header header, Collection<String> columns, List<String> identifiers, @Nullable String spelled) {
        List<String> names = List.copyOf(columns);
        List<String> fields = names.stream()
                .map(column -> header.names().get(header.position(column)))
                .toList();
        TreeMap<Long, Path> starts = new TreeMap<>();
        DataTable table = new TypedRows(name, options, names, identifiers, spelled).fill(records -> {
            for (int p = 0; p < parts.size(); p++) {
                starts.put(records.rows(), parts.get(p).file());
                long done = p;
                parts.get(p)
                        .read(
                                context,
                                fields,
                                records,
                                share -> options.progress()
                                        .reached(Math.round(1000 * (done + share)), 1000L * parts.size()));
            }
        });
        table.rowNames = row -> {
            Map.Entry<Long, Path> part = Objects.requireNonNull(starts.floorEntry(row));
            return "row " + (row - part.getKey() + 1) + (part.getValue().equals(name) ? "" : " of " + part.getValue());
        };
        return table;
    }

    @Override
    public void close() {
        context.close();
    }
}
