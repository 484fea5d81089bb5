package io.ogive.input.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Column;
import io.ogive.input.Fixture;
import io.ogive.input.bind.BoundEquation;
import io.ogive.input.bind.ModelMatrix.Named;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModelMatrixTest extends Fixture {
    private static String resource(String name) throws IOException {
        try (InputStream stream = Fixture.class.getResourceAsStream(name)) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    /** Written by scripts/model_matrices.R. */
    static Stream<String> answersFromR() throws IOException {
        return resource("model-matrices.tsv").lines();
    }

    @ParameterizedTest
    @MethodSource("answersFromR")
    void columnsMatchR(String answer) throws IOException {
        String[] fields = answer.split("\t", -1);
        String formula = "y ~ " + fields[0];
        try (ModelFrame prepared = prepare(resource("terms.csv"), formula)) {
            BoundEquation equation = prepared.bind(prepared.claim()).getFirst();
            List<Named> columns = new ArrayList<>(equation.right.columns());
            if (equation.plan.terms().intercept()) {
                columns.addFirst(new Named("(Intercept)", Column.constant(1)));
            }
            List<String> names = IntStream.range(0, fields.length / 2)
                    .mapToObj(c -> fields[2 * c + 1])
                    .toList();
            assertEquals(names, columns.stream().map(Named::name).toList(), formula);
            double[] values = new double[(int) prepared.rowsRead()];
            for (int c = 0; c < columns.size(); c++) {
                columns.get(c).column().read(0, values.length, values);
                double sum = IntStream.range(0, values.length)
                        .mapToDouble(i -> values[i] * Math.sqrt(i + 1))
                        .sum();
                double expected = Double.parseDouble(fields[2 * c + 2]);
                assertEquals(expected, sum, 1e-12 * (1 + Math.abs(expected)), names.get(c));
            }
        }
    }

    private List<String> names(String csv, String formula) {
        try (ModelFrame prepared = prepare(csv, formula)) {
            BoundEquation equation = prepared.bind(prepared.claim()).getFirst();
            return equation.right.columns().stream().map(Named::name).toList();
        }
    }

    @Test
    void levelsSortNumbersByValueAndTextIgnoringCase() {
        assertEquals(
                List.of("0", "0.5", "9", "10", "apple", "b", "B", "Cherry").stream()
                        .map(level -> "factor(f)" + level)
                        .toList(),
                names("y,f\n1,Cherry\n1,10\n1,B\n1,9\n1,apple\n1,b\n1,.5\n1,-0\n1,0\n", "y ~ 0 + factor(f)"));
    }

    @Test
    void levelsComeFromTheRowsInUse() {
        assertEquals(List.of("fd"), names("y,f,s\n1,a,0\n,b,1\n3,c,1\n4,d,1\n5,,1\n", "y ~ f if s == 1"));
    }

    @Test
    void factorsNeedASensibleNumberOfLevels() {
        assertRefused("y,f\n1,a\n2,a\n3,b\n", "y ~ f if y < 3", "f has only one level, a");
        StringBuilder csv = new StringBuilder("y,id,a,b\n");
        for (int i = 0; i < 3000; i++) {
            csv.append(i + ",n" + i + ",a" + i % 100 + ",b" + i % 101 + "\n");
        }
        assertRefused(csv.toString(), "y ~ id", "id has more than 1000 levels");
        assertRefused(csv.toString(), "y ~ a * b", "more than 5000 columns");
    }
}
