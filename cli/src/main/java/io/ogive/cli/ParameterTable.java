package io.ogive.cli;

import io.ogive.EquationSummary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A row of numbers for each parameter: the coefficients under the name of their equation, and then the standard
 * deviations, cut points and correlations. Each column is aligned on its decimal points.
 */
final class ParameterTable {
    private static final String INDENT = "  ";
    private static final String GAP = "  ";

    private record Row(String label, List<String> cells) {}

    private final List<String> headings;
    private final Map<String, List<Row>> coefficients = new LinkedHashMap<>();
    private final List<Row> others = new ArrayList<>();

    /** For each column, the most characters before the decimal point, and the most from it on. */
    private final int[] before;

    private final int[] after;
    private int labelWidth;

    ParameterTable(List<EquationSummary> equations, String... headings) {
        this.headings = List.of(headings);
        before = new int[headings.length];
        after = new int[headings.length];
        for (EquationSummary equation : equations) {
            coefficients.put(equation.name(), new ArrayList<>());
        }
    }

    void add(String name, String... cells) {
        String label = name;
        List<Row> group = others;
        for (Map.Entry<String, List<Row>> equation : coefficients.entrySet()) {
            if (name.startsWith(equation.getKey() + "~")) {
                label = INDENT + name.substring(equation.getKey().length() + 1);
                group = equation.getValue();
            }
        }
        group.add(new Row(label, List.of(cells)));
        labelWidth = Math.max(labelWidth, width(label));
        for (int column = 0; column < cells.length; column++) {
            int point = point(cells[column]);
            before[column] = Math.max(before[column], point);
            after[column] = Math.max(after[column], cells[column].length() - point);
        }
    }

    String render() {
        StringBuilder header = new StringBuilder(" ".repeat(labelWidth));
        for (int column = 0; column < headings.size(); column++) {
            header.append(GAP).append(rightAligned(headings.get(column), column));
        }
        String rule = "-".repeat(header.length()) + "\n";
        StringBuilder text = new StringBuilder(header).append('\n').append(rule);
        for (Map.Entry<String, List<Row>> equation : coefficients.entrySet()) {
            if (!equation.getValue().isEmpty()) {
                text.append(equation.getKey())
                        .append('\n')
                        .append(render(equation.getValue()))
                        .append(rule);
            }
        }
        return others.isEmpty()
                ? text.toString()
                : text.append(render(others)).append(rule).toString();
    }

    private String render(List<Row> rows) {
        StringBuilder text = new StringBuilder();
        for (Row row : rows) {
            StringBuilder line = new StringBuilder(row.label()).repeat(' ', labelWidth - width(row.label()));
            for (int column = 0; column < headings.size(); column++) {
                String cell = row.cells().get(column);
                String padding = " ".repeat(after[column] - (cell.length() - point(cell)));
                line.append(GAP).append(rightAligned(cell + padding, column));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    private String rightAligned(String text, int column) {
        int width = Math.max(headings.get(column).length(), before[column] + after[column]);
        return " ".repeat(width - text.length()) + text;
    }

    private static int point(String cell) {
        int point = cell.indexOf('.');
        return point < 0 ? cell.length() : point;
    }

    private static int width(String text) {
        return text.codePointCount(0, text.length());
    }
}
