package io.ogive.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;

/** A box for standard normals with one common factor, and its moments from kernel/scripts/box_values.py. */
public final class BoxCase {
    public final String region;
    public final int size;
    public final double[][] correlation;
    public final double[] lower;
    public final double[] upper;
    public final double logMass;
    public final double[] mean;

    private final double[] triangle;
    private final String name;

    private BoxCase(String line) {
        String[] cells = line.split(",", -1);
        region = cells[0];
        name = String.join(", ", Arrays.copyOf(cells, 4));
        double[] loadings = numbers(cells[1]);
        size = loadings.length;
        correlation = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                correlation[i][j] = i == j ? 1 : loadings[i] * loadings[j];
            }
        }
        lower = numbers(cells[2]);
        upper = numbers(cells[3]);
        logMass = Double.parseDouble(cells[4]);
        mean = numbers(cells[5]);
        triangle = numbers(cells[6]);
    }

    public static List<BoxCase> all() throws IOException {
        try (InputStream in = BoxCase.class.getResourceAsStream("boxes.csv")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(BoxCase::new)
                    .toList();
        }
    }

    private static double[] numbers(String cell) {
        return Arrays.stream(cell.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    public double sd(int i) {
        return Math.sqrt(triangle[i * (i + 3) / 2]);
    }

    /** The bound is in truncated standard deviations. */
    public void assertMoments(
            IntToDoubleFunction means, ToDoubleBiFunction<Integer, Integer> covariances, double bound) {
        for (int i = 0; i < size; i++) {
            assertEquals(mean[i], means.applyAsDouble(i), bound * sd(i), name);
            for (int j = 0; j <= i; j++) {
                assertEquals(
                        triangle[i * (i + 1) / 2 + j], covariances.applyAsDouble(i, j), bound * sd(i) * sd(j), name);
            }
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
