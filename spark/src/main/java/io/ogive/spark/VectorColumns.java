package io.ogive.spark;

import io.ogive.input.predict.FormulaColumns;
import io.ogive.kernel.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Reads an MLlib vector column {@code v} as the columns {@code v_0}, {@code v_1} and so on, which is how MLlib names them. */
final class VectorColumns {
    /** One element of a vector that has {@code size} of them. */
    record Element(String vector, int index, int size) implements Serializable {
        double in(Vector values) {
            if (values.size() != size) {
                throw new BadInputException("column " + vector + " has a vector of size " + values.size()
                        + ", but the model takes one of size " + size);
            }
            return values.apply(index);
        }
    }

    private final StructType schema;
    private final Map<String, List<String>> expansions = new LinkedHashMap<>();
    private final Map<String, Element> elements = new LinkedHashMap<>();

    /** Takes each vector column's size, or 0 to leave it alone. */
    private VectorColumns(StructType schema, ToIntFunction<StructField> sizes) {
        this.schema = schema;
        Set<String> taken = inAnyCase(List.of(schema.fieldNames()));
        for (StructField field : schema.fields()) {
            int size = isVector(field) ? sizes.applyAsInt(field) : 0;
            List<String> names =
                    IntStream.range(0, size).mapToObj(i -> name(field, i)).toList();
            if (size > 0 && names.stream().noneMatch(taken::contains)) {
                expansions.put(field.name(), names);
                for (int i = 0; i < size; i++) {
                    elements.put(names.get(i), new Element(field.name(), i, size));
                }
            }
        }
    }

    /** Expands the vectors that some equations name, or that a dot covers. Takes the source of their sizes. */
    static VectorColumns in(List<String> equations, StructType schema, ToIntFunction<StructField> sizes) {
        return new VectorColumns(schema, field -> isUsed(field, equations) ? sizes.applyAsInt(field) : 0);
    }

    /** Recovers an earlier expansion from the names that it made. */
    static VectorColumns named(Collection<String> names, StructType schema) {
        Set<String> known = inAnyCase(names);
        return new VectorColumns(schema, field -> {
            int size = 0;
            while (known.contains(name(field, size))) {
                size++;
            }
            return size;
        });
    }

    /** Whether the schema alone gives the size of each vector that the equations use. */
    static boolean areSized(List<String> equations, StructType schema) {
        return Arrays.stream(schema.fields())
                .noneMatch(field -> isVector(field) && isUsed(field, equations) && statedSize(field) < 0);
    }

    /** The size in the column's metadata, or -1. */
    static int statedSize(StructField field) {
        return AttributeGroup.fromStructField(field).size();
    }

    /** The stated size, or else that of the first vector. */
    static int size(Dataset<?> data, StructField field) {
        if (statedSize(field) >= 0) {
            return statedSize(field);
        }
        var column = SparkTable.column(data, field.name());
        List<Row> first = data.select(column).where(column.isNotNull()).takeAsList(1);
        return first.isEmpty() ? 1 : first.getFirst().<Vector>getAs(0).size();
    }

    static boolean isVector(StructField field) {
        return field.dataType().equals(SQLDataTypes.VectorType());
    }

    private static boolean isUsed(StructField field, List<String> equations) {
        return FormulaColumns.hasDot(equations)
                || inAnyCase(FormulaColumns.named(equations)).contains(field.name());
    }

    private static String name(StructField field, int index) {
        return field.name() + "_" + index;
    }

    private static Set<String> inAnyCase(Collection<String> names) {
        Set<String> set = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        set.addAll(names);
        return set;
    }

    /** The table's columns, with the elements in place of their vectors. */
    List<String> names() {
        List<String> names = new ArrayList<>();
        for (String name : schema.fieldNames()) {
            names.addAll(expansions.getOrDefault(name, List.of(name)));
        }
        return names;
    }

    List<String> expand(List<String> equations) {
        return expansions.isEmpty()
                ? equations
                : FormulaColumns.expand(equations, expansions, List.of(schema.fieldNames()));
    }

    /** By their names as columns. */
    Map<String, Element> elements() {
        return elements;
    }

    /** The table's column that holds one of the {@link #names}. */
    String source(String name) {
        Element element = elements.get(name);
        return element == null ? name : element.vector();
    }
}
