package io.ogive.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/** A file of high-precision values from kernel/scripts/reference_values.py. Its first column names a region. */
final class ReferenceTable {
    private final List<String> header;
    private final List<String[]> rows;

    ReferenceTable(String name) throws IOException {
        try (InputStream in = ReferenceTable.class.getResourceAsStream(name)) {
            List<String[]> lines = new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split(",", -1))
                    .toList();
            header = List.of(lines.getFirst());
            rows = lines.subList(1, lines.size());
        }
    }

    int size() {
        return rows.size();
    }

    double[] column(String name) {
        int index = header.indexOf(name);
        return rows.stream().mapToDouble(row -> Double.parseDouble(row[index])).toArray();
    }

    /** Fails with the worst row of each region that has an error above its bound. */
    void assertClose(String name, double[] actual, IntToDoubleFunction bound) {
        double[] expected = column(name);
        Map<String, Double> worst = new TreeMap<>();
        Map<String, String> failures = new TreeMap<>();
        for (int i = 0; i < expected.length; i++) {
            boolean exact = actual[i] == expected[i];
            double ratio = exact ? 0 : Math.abs(actual[i] - expected[i]) / bound.applyAsDouble(i);
            String region = rows.get(i)[0];
            if (Double.compare(ratio, worst.getOrDefault(region, 1.0)) > 0) {
                worst.put(region, ratio);
                failures.put(region, ratio + " bounds off with " + actual[i] + " at " + Arrays.toString(rows.get(i)));
            }
        }
        assertTrue(failures.isEmpty(), () -> name + ":\n" + String.join("\n", failures.values()));
    }
}
