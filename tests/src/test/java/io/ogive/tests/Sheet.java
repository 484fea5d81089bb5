package io.ogive.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;

/** CSV output whose cells have no commas. */
record Sheet(List<String> header, List<List<String>> rows) {
    static Sheet of(Run run) {
        List<List<String>> lines =
                run.out().lines().map(line -> List.of(line.split(",", -1))).toList();
        return new Sheet(lines.getFirst(), lines.subList(1, lines.size()));
    }

    String text(int row, String column) {
        assertTrue(header.contains(column), () -> column + " is not among " + header);
        return rows.get(row).get(header.indexOf(column));
    }

    double number(int row, String column) {
        return Double.parseDouble(text(row, column));
    }
}
