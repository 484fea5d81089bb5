package io.ogive.input.prepare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.ogive.Column;
import io.ogive.Fit;
import io.ogive.input.Fixture;
import io.ogive.input.ModelSchema;
import io.ogive.input.ReadOptions;
import io.ogive.input.RowDesign;
import io.ogive.input.bind.BoundEquation;
import io.ogive.input.bind.ModelMatrix;
import io.ogive.input.predict.NewData;
import io.ogive.input.predict.PointEstimates;
import io.ogive.input.source.DataSource;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.Identifiers;
import io.ogive.input.value.StoredColumn;
import io.ogive.kernel.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Partitions against one file of the same rows, which are sorted so that most partitions lack most levels. */
class PartitionedFormulasTest extends Fixture {
    private static final int ROWS = 240;
    private static final int[] CUTS = {0, 0, 1, 30, 70, 70, 130, 239, ROWS, ROWS};
    private static final List<String> NAMES = List.of("y", "X", "w", "g", "d", "b", "r", "id", "slip");
    private static final RowDesign DESIGN = new RowDesign("w", false, "id", null, false);
    private static final List<List<String>> MODELS = List.of(
            List.of("tobit(y, lower=0) ~ x * g + b"),
            List.of("y ~ . - id - slip - w"),
            List.of("y ~ poly(x, 2, raw=TRUE) + relevel(g, 'c') + cut(x, c(-Inf, 0, 1, Inf))"),
            List.of(
                    "y ~ ns(x, knots=0, Boundary.knots=c(-1, 1)) + I(g %in% c('a', 'B')) + ifelse(is.na(r), 'none', r)"),
            List.of("probit(d) ~ x + b", "y ~ x + I(g == 1) if d == \"yes\" & g != \"c\""),
            List.of("ordered(r, levels=c(\"lo\", \"mid\", \"none\", \"hi\")) ~ x + factor(w)"),
            List.of("ordered(w) ~ x if b == \"no\""));

    private final List<String[]> rows = rows();

    private static List<String[]> rows() {
        Random random = new Random(5);
        List<String[]> rows = new ArrayList<>();
        for (int i = 0; i < ROWS; i++) {
            String d = random.nextBoolean() ? "yes" : "no";
            String b = random.nextBoolean() ? "yes" : "no";
            rows.add(new String[] {
                i % 31 == 3 ? "" : Double.toString(random.nextGaussian()),
                i % 17 == 5 ? "" : Double.toString(random.nextGaussian()),
                Integer.toString(random.nextInt(4)),
                i < 40 ? "1" : i < 100 ? "c" : i < 170 ? "B" : "a",
                i < 70 ? d.toUpperCase(Locale.ROOT) : d,
                i >= 130 ? b.toUpperCase(Locale.ROOT) : b,
                i % 41 == 7 ? "" : List.of("lo", "mid", "hi").get(i / 80),
                i < 30 ? Integer.toString(i % 7) : i % 3 == 0 ? "3" : "firm" + i % 23,
                i == 200 ? "oops" : Integer.toString(i)
            });
        }
        return rows;
    }

    private Path whole() {
        return file(String.join(",", NAMES) + "\n"
                + rows.stream().map(row -> String.join(",", row) + "\n").collect(Collectors.joining()));
    }

    private Partition partition(int index, int from, int to, List<String> wanted) {
        Map<String, Object> columns = new HashMap<>();
        for (String name : wanted) {
            int c = NAMES.indexOf(name);
            var cells = rows.subList(from, to).stream().map(row -> row[c]);
            columns.put(
                    name,
                    c < 3
                            ? cells.mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                                    .toArray()
                            : cells.map(cell -> cell.isEmpty() ? null : cell).toArray(String[]::new));
        }
        return new Partition(index, to - from, columns);
    }

    private List<Partition> partitions(List<String> wanted) {
        return IntStream.range(1, CUTS.length)
                .mapToObj(p -> partition(p, CUTS[p - 1], CUTS[p], wanted))
                .toList();
    }

    private PartitionTotals resolve(List<String> equations) {
        PartitionedFormulas request =
                copy(new PartitionedFormulas(equations, DESIGN, NAMES), PartitionedFormulas.class);
        List<PartitionSummary> summaries = new ArrayList<>();
        partitions(request.columns())
                .forEach(part -> summaries.add(copy(request.summarize(part), PartitionSummary.class)));
        Collections.shuffle(summaries, new Random(1));
        return copy(
                request.resolve(
                        summaries.stream().reduce(PartitionSummary::merge).orElseThrow()),
                PartitionTotals.class);
    }

    @Test
    void termsThatDependOnAllTheRowsAreRefused() {
        for (String term : List.of("poly(x, 2)", "scale(x)", "ns(x, 3)", "ns(x, knots = 0)", "cut(x, 3)")) {
            assertRefused(() -> resolve(List.of("y ~ b:" + term)), term + " depends on all the rows", "partitions");
        }
    }

    @Test
    void aForgottenConditionIsNamed() {
        assertRefused(() -> resolve(List.of("s: probit(!is.na(r)) ~ x", "y ~ r")), "missing r: ", "'if !is.na(r)'");
    }

    private static <T> T copy(T value, Class<T> type) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
            out.flush();
            return type.cast(new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject());
        } catch (IOException | ClassNotFoundException failure) {
            throw new IllegalStateException(failure);
        }
    }

    /** Adds each equation's rows and terms, with 0 in the rows that it does not use. */
    private static void addTerms(ModelFrame prepared, Map<String, List<Double>> terms) {
        try (prepared) {
            for (BoundEquation equation : prepared.bind(prepared.claim())) {
                double[] used = values(equation.rows);
                add(terms, equation.name, used);
                for (ModelMatrix.Named term : equation.right.columns()) {
                    double[] values = values(term.column());
                    Arrays.setAll(values, i -> used[i] == 1 ? values[i] : 0);
                    add(terms, equation.name + "~" + term.name(), values);
                }
            }
        }
    }

    private static void add(Map<String, List<Double>> columns, String name, double[] values) {
        columns.computeIfAbsent(name, _ -> new ArrayList<>())
                .addAll(Arrays.stream(values).boxed().toList());
    }

    private static void addPredictions(NewData data, Fit fit, Map<String, List<Double>> columns) {
        try (data) {
            Map<String, Double> parameters = new HashMap<>();
            fit.parameters().forEach(parameter -> parameters.put(parameter.name(), parameter.estimate()));
            data.observed()
                    .predictedColumns(0, PointEstimates.stated(parameters), _ -> {})
                    .forEach((String name, Column column) -> {
                        double[] values = new double[(int) data.rows()];
                        column.read(0, values.length, values);
                        add(columns, name, values);
                    });
        }
    }

    @Test
    void partitionsGiveTheFilesBlueprintFitAndPredictions() {
        for (List<String> equations : MODELS) {
            PartitionTotals settled = resolve(equations);
            Fit fit;
            try (ModelFrame file =
                    Formulas.of(equations).read(DataSource.of(whole(), ReadOptions.onThreads(1)), DESIGN)) {

                file.keepSchema();
                fit = file.model().fit();
                assertEquals(file.schema(), settled.schema());
                assertEquals(file.dropped(), settled.dropped());
                assertEquals(file.warnings(), settled.warnings());
                assertEquals(ROWS, settled.rowsRead());
            }
            try (ModelFrame all = settled.prepare(partition(0, 0, ROWS, NAMES));
                    ModelFrame template = settled.template()) {
                Fit same = all.model().fit();
                assertArrayEquals(fit.standardErrors(), same.standardErrors(), 1e-10);
                var _ = template.model();
                assertEquals(0, template.rowsRead());
            }
            Map<String, List<Double>> expected = new LinkedHashMap<>();
            Map<String, List<Double>> actual = new LinkedHashMap<>();
            addTerms(Formulas.of(equations).read(DataSource.of(whole(), ReadOptions.onThreads(1)), DESIGN), expected);
            partitions(settled.request().columns()).forEach(part -> addTerms(settled.prepare(part), actual));
            ModelSchema schema = settled.schema();
            // A row of weight zero has a level of factor(w) that the fit did not see.
            if (!equations.getFirst().contains("factor(w)")) {
                addPredictions(
                        NewData.read(schema.texts(), DataSource.of(whole(), ReadOptions.onThreads(1)), null, null)
                                .saved(schema),
                        fit,
                        expected);
                partitions(NewData.columns(schema, NAMES))
                        .forEach(part -> addPredictions(NewData.of(schema, part), fit, actual));
            }
            assertEquals(List.copyOf(expected.entrySet()), List.copyOf(actual.entrySet()));
        }
    }

    @Test
    void theWholeIsRefusedAsTheFileIs() {
        for (String equation : List.of(
                "y ~ slip",
                "y ~ log(g)",
                "y ~ x if g == \"z\"",
                "y ~ g if r == \"hi\" & g == \"a\"",
                "y ~ x if x > 100",
                "y ~ log(x)",
                "probit(g) ~ x",
                "ordered(r) ~ x")) {
            String expected = assertThrows(BadInputException.class, () -> {
                        try (ModelFrame file = Formulas.of(List.of(equation))
                                .read(DataSource.of(whole(), ReadOptions.onThreads(1)), DESIGN)) {
                            var _ = file.model();
                        }
                    })
                    .getMessage();
            String actual = assertThrows(BadInputException.class, () -> resolve(List.of(equation)))
                    .getMessage();
            assertEquals(
                    expected,
                    Pattern.compile("row (\\d+) of partition (\\d+)")
                            .matcher(actual)
                            .replaceAll(at -> "line "
                                    + (CUTS[Integer.parseInt(at.group(2)) - 1] + Integer.parseInt(at.group(1)) + 1)));
        }
    }

    @Test
    void aClusterHasOneNumberInAllPartitions() {
        Map<String, Double> numbers = new HashMap<>();
        for (Partition part : partitions(List.of("id"))) {
            try (DataTable table = part.table(List.of("id"), List.of("id"))) {
                double[] ids = values(new Identifiers(new StoredColumn(table, "id"), "cluster"));
                for (int i = 0; i < ids.length; i++) {
                    double id = ids[i];
                    assertEquals(id, numbers.computeIfAbsent(rows.get(CUTS[part.index() - 1] + i)[7], _ -> id));
                }
            }
        }
        assertEquals(numbers.size(), numbers.values().stream().distinct().count());
    }
}
