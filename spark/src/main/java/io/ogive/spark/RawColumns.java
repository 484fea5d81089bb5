package io.ogive.spark;

import io.ogive.input.Floats;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.Partition;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;

/** Some columns of a DataFrame's rows, as the numbers and text that a file would give. */
final class RawColumns implements Serializable {
    private static final int FIRST_CAPACITY = 1_024;

    private final int index;
    private final Map<String, Object> columns = new HashMap<>();
    private int rows;

    /** A hash of the rows that ignores their order, which a shuffle need not repeat. */
    long fingerprint;

    /** Where the wanted columns are in a row, which of them are numbers, and which are elements of vectors. */
    @SuppressWarnings("ArrayRecordComponent")
    record Reader(List<String> names, int[] indices, boolean[] numeric, Map<String, VectorColumns.Element> elements)
            implements Serializable {
        /** Types mean what they do in a Parquet file. A cluster's id is text where a double may not hold all its digits. */
        static Reader of(StructType schema, VectorColumns vectors, List<String> names, RowDesign design) {
            int[] indices = names.stream()
                    .map(vectors::source)
                    .mapToInt(schema::fieldIndex)
                    .toArray();
            boolean[] numeric = new boolean[indices.length];
            for (int c = 0; c < indices.length; c++) {
                DataType type = schema.fields()[indices[c]].dataType();
                boolean element = vectors.elements().containsKey(names.get(c));
                if (!element && VectorColumns.isVector(schema.fields()[indices[c]])) {
                    throw new BadInputException(
                            "column " + names.get(c) + " is a vector, which can only be a term, and only"
                                    + " if no other column has the name of an element, such as " + names.get(c) + "_0");
                }
                boolean number = element || type instanceof NumericType || type instanceof NullType;
                if (!(number
                        || type instanceof StringType
                        || type instanceof BooleanType
                        || type instanceof DateType)) {
                    throw new BadInputException("column " + names.get(c) + " is of type " + type.simpleString()
                            + ", but an equation takes columns of numbers, text, truth values or dates, and vectors");
                }
                boolean manyDigits = type instanceof LongType || type instanceof DecimalType;
                numeric[c] = number && !(manyDigits && names.get(c).equalsIgnoreCase(design.clusters()));
            }
            return new Reader(List.copyOf(names), indices, numeric, Map.copyOf(vectors.elements()));
        }

        RawColumns read(int index, Iterator<Row> rows) {
            return new RawColumns(this, index, rows);
        }
    }

    private RawColumns(Reader reader, int index, Iterator<Row> source) {
        this.index = index;
        int width = reader.indices.length;
        double[][] numbers = new double[width][0];
        String[][] texts = new String[width][0];
        VectorColumns.Element[] elements =
                reader.names.stream().map(reader.elements::get).toArray(VectorColumns.Element[]::new);
        // One object for each text, on the heap and in the cache.
        Map<Object, String> distinct = new HashMap<>();
        for (int capacity = 0; source.hasNext(); rows++) {
            if (rows == capacity) {
                capacity = Math.max(FIRST_CAPACITY, Math.addExact(rows, rows / 2));
                resize(reader, numbers, texts, capacity);
            }
            Row row = source.next();
            long hash = 0;
            for (int c = 0; c < width; c++) {
                Object cell = row.get(reader.indices[c]);
                if (reader.numeric[c]) {
                    numbers[c][rows] = cell == null
                            ? Double.NaN
                            : cell instanceof Vector vector ? elements[c].in(vector) : number(cell);
                } else {
                    texts[c][rows] = cell == null ? "" : distinct.computeIfAbsent(cell, RawColumns::text);
                }
                hash = Counters.key(
                        hash,
                        reader.numeric[c] ? Double.doubleToLongBits(numbers[c][rows]) : texts[c][rows].hashCode());
            }
            fingerprint += hash;
        }
        resize(reader, numbers, texts, rows);
        for (int c = 0; c < width; c++) {
            columns.put(reader.names.get(c), reader.numeric[c] ? numbers[c] : texts[c]);
        }
    }

    private static String text(Object cell) {
        return switch (cell) {
            case Boolean truth -> truth ? "TRUE" : "FALSE";
            case BigDecimal decimal -> decimal.stripTrailingZeros().toPlainString();
            default -> cell.toString();
        };
    }

    private static double number(Object cell) {
        return cell instanceof Float single ? Floats.widened(single) : ((Number) cell).doubleValue();
    }

    private static void resize(Reader reader, double[][] numbers, String[][] texts, int length) {
        Arrays.setAll(numbers, c -> Arrays.copyOf(numbers[c], reader.numeric[c] ? length : 0));
        Arrays.setAll(texts, c -> Arrays.copyOf(texts[c], reader.numeric[c] ? 0 : length));
    }

    Partition partition() {
        return new Partition(index, rows, columns);
    }
}
