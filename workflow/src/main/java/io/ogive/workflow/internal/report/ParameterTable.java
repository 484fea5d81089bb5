package io.ogive.workflow.internal.report;

import io.ogive.EquationSummary;
import io.ogive.workflow.internal.render.Escape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A row of numbers for each parameter: the coefficients under the name of their equation, and then the standard
 * deviations, cut points and correlations, and then those of random effects. Each column is aligned on its decimal points. A mixture has
 * such a section for each class.
 */
public final class ParameterTable {
    private static final String INDENT = "  ";
    private static final String GAP = "  ";

    private record Row(String label, List<String> cells) {}

    /** The title is empty for the rows that come before any section is opened. */
    private record Section(String title, Map<String, List<Row>> coefficients, List<Row> others, List<Row> random) {}

    private final List<String> headings;
    private final List<EquationSummary> equations;
    private final List<Section> sections = new ArrayList<>();

    /** For each column, the most characters before the decimal point, and the most from it on. */
    private final int[] before;

    private final int[] after;
    private int labelWidth;

    public ParameterTable(List<EquationSummary> equations, String... headings) {
        this.headings = List.of(headings);
        before = new int[headings.length];
        after = new int[headings.length];
        this.equations = equations;
        section("");
    }

    /** Puts the rows that follow under a title. A section without rows is not shown. */
    public void section(String title) {
        Map<String, List<Row>> coefficients = new LinkedHashMap<>();
        for (EquationSummary equation : equations) {
            coefficients.put(equation.name(), new ArrayList<>());
        }
        sections.add(new Section(title, coefficients, new ArrayList<>(), new ArrayList<>()));
    }

    public void add(String label, String... cells) {
        add(new ParameterLabel("", label), cells);
    }

    /** Cells past the last heading are left out. */
    void add(ParameterLabel term, String... cells) {
        Section section = sections.getLast();
        String label = (section.title().isEmpty() ? "" : INDENT)
                + (term.group().isEmpty() ? "" : INDENT)
                + Escape.line(term.label());
        List<Row> group = term.isCoefficient()
                ? section.coefficients().computeIfAbsent(term.group(), _ -> new ArrayList<>())
                : term.group().isEmpty() ? section.others() : section.random();
        group.add(new Row(label, List.of(cells)));
        labelWidth = Math.max(labelWidth, width(label));
        for (int column = 0; column < headings.size(); column++) {
            int point = point(cells[column]);
            before[column] = Math.max(before[column], point);
            after[column] = Math.max(after[column], cells[column].length() - point);
        }
    }

    public String render() {
        StringBuilder header = new StringBuilder(" ".repeat(labelWidth));
        for (int column = 0; column < headings.size(); column++) {
            header.append(GAP).append(rightAligned(headings.get(column), column));
        }
        String rule = "-".repeat(header.length()) + "\n";
        StringBuilder text = new StringBuilder(header).append('\n').append(rule);
        for (Section section : sections) {
            List<String> groups = groups(section);
            if (section.title().isEmpty()) {
                groups.forEach(group -> text.append(group).append(rule));
            } else if (!groups.isEmpty()) {
                text.append(section.title())
                        .append('\n')
                        .append(String.join("", groups))
                        .append(rule);
            }
        }
        return text.toString();
    }

    private List<String> groups(Section section) {
        String margin = section.title().isEmpty() ? "" : INDENT;
        List<String> groups = new ArrayList<>();
        section.coefficients().forEach((equation, rows) -> {
            if (!rows.isEmpty()) {
                groups.add(margin + Escape.line(equation) + "\n" + render(rows));
            }
        });
        if (!section.others().isEmpty()) {
            groups.add(render(section.others()));
        }
        if (!section.random().isEmpty()) {
            groups.add(ParameterLabel.RANDOM + "\n" + render(section.random()));
        }
        return groups;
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
