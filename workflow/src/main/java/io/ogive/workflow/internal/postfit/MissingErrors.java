package io.ogive.workflow.internal.postfit;

import io.ogive.Column;
import io.ogive.input.Wording;
import io.ogive.workflow.internal.format.Numbers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Counts the rows that have a prediction but no standard error, as the errors are read. */
final class MissingErrors {
    private final Map<String, Long> counts = new LinkedHashMap<>();

    /** Replaces each column of errors by one that counts. Each row of it is then to be read once. */
    void watch(Map<String, Column> columns) {
        for (Map.Entry<String, Column> prediction : List.copyOf(columns.entrySet())) {
            columns.computeIfPresent(
                    "se(" + prediction.getKey() + ")",
                    (_, errors) -> counting(prediction.getKey(), prediction.getValue(), errors));
        }
    }

    private Column counting(String name, Column predictions, Column errors) {
        return new Column() {
            @Override
            public long size() {
                return errors.size();
            }

            @Override
            public void read(long from, int count, double[] into) {
                errors.read(from, count, into);
                if (Arrays.stream(into, 0, count).anyMatch(Double::isNaN)) {
                    double[] values = new double[count];
                    predictions.read(from, count, values);
                    IntStream.range(0, count)
                            .filter(row -> Double.isNaN(into[row]) && !Double.isNaN(values[row]))
                            .forEach(_ -> counts.merge(name, 1L, Long::sum));
                }
            }
        };
    }

    List<String> warnings() {
        List<String> parts = counts.entrySet().stream()
                .map(entry -> entry.getKey() + " in " + Numbers.count(entry.getValue(), "row"))
                .toList();
        return parts.isEmpty()
                ? List.of()
                : List.of(
                        "a prediction has no interval where it cannot be told from its bound, or the fit does not give its"
                                + " variance: " + Wording.list(parts));
    }
}
