package io.ogive.spark;

import io.ogive.input.Partition;
import io.ogive.input.RowDesign;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.Counters;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;

/** Some columns of a DataFrame's rows, as the numbers and text that a file would give. */
final class RawColumns implements Serializable {
    private static final int FIRST_CAPACITY = 1_024;

    private final int index;
    private final Map<String, Object> columns = new HashMap<>();
    private int rows;

    /** A hash of the rows that ignores their order, which a shuffle need not repeat. */
    long fingerprint;

    /** Where the wanted columns are in a row, and which of them are numbers. */
    @SuppressWarnings("ArrayRecordComponent")
    record Reader(List<String> names, int[] places, boolean[] numeric) implements Serializable {
        /** A cluster's id is read as text, since a double may not hold all its digits. */
        static Reader of(StructType schema, List<String> names, RowDesign design) {
            int[] places = names.stream().mapToInt(schema::fieldIndex).toArray();
            boolean[] numeric = new boolean[places.length];
            for (int c = 0; c < places.length; c++) {
                DataType type = schema.fields()[places[c]].dataType();
                if (type instanceof ArrayType
                        || type instanceof MapType
                        || type instanceof StructType
                        || type instanceof BinaryType
                        || type instanceof UserDefinedType) {
                    throw new BadInputException("column " + names.get(c) + " is of type " + type.simpleString()
                            + ", but an equation takes columns of numbers, text or truth values");
                }
                // As text a float is its short decimal, so that a stored 0.1 meets lower=0.1.
                numeric[c] = type instanceof NumericType
                        && !(type instanceof FloatType)
                        && !names.get(c).equalsIgnoreCase(design.clusters());
            }
            return new Reader(List.copyOf(names), places, numeric);
        }

        RawColumns read(int index, Iterator<Row> rows) {
            return new RawColumns(this, index, rows);
        }
    }

    private RawColumns(Reader reader, int index, Iterator<Row> source) {
        this.index = index;
        int width = reader.places.length;
        double[][] numbers = new double[width][0];
        String[][] texts = new String[width][0];
        for (int capacity = 0; source.hasNext(); rows++) {
            if (rows == capacity) {
                capacity = Math.max(FIRST_CAPACITY, Math.addExact(rows, rows / 2));
                resize(reader, numbers, texts, capacity);
            }
            Row row = source.next();
            long hash = 0;
            for (int c = 0; c < width; c++) {
                Object cell = row.get(reader.places[c]);
                if (reader.numeric[c]) {
                    numbers[c][rows] = cell == null ? Double.NaN : ((Number) cell).doubleValue();
                } else {
                    texts[c][rows] = cell == null ? "" : cell.toString();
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

    private static void resize(Reader reader, double[][] numbers, String[][] texts, int length) {
        Arrays.setAll(numbers, c -> Arrays.copyOf(numbers[c], reader.numeric[c] ? length : 0));
        Arrays.setAll(texts, c -> Arrays.copyOf(texts[c], reader.numeric[c] ? 0 : length));
    }

    Partition partition() {
        return new Partition(index, rows, columns);
    }
}
