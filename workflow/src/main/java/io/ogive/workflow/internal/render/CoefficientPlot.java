package io.ogive.workflow.internal.render;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Estimates and their intervals, one to a row, beside a line at zero. */
public final class CoefficientPlot {
    public record Interval(String name, double estimate, double lower, double upper) {
        /** How far from zero an axis must go to show it. */
        double reach() {
            double ends = Math.max(Math.abs(lower), Math.abs(upper));
            return Double.isFinite(ends) ? Math.max(ends, Math.abs(estimate)) : Math.abs(estimate);
        }
    }

    /** An interval that reaches less than this share of an axis would be lost in the line at zero. */
    private static final double LEAST_SHARE = 0.04;

    private static final int ROW_HEIGHT = 21;
    private static final int FRAME_HEIGHT = 30;
    private static final int MOST_ROWS = 32;
    private static final int LONGEST_NAME = 28;

    private CoefficientPlot() {}

    /** A figure for each order of size, since regressors come in any units, and for each screenful of rows. */
    public static List<Figure> of(String title, List<Interval> intervals) {
        return of(title, intervals, "coefficients");
    }

    /** Takes what the captions call them, in the plural. */
    public static List<Figure> of(String title, List<Interval> intervals, String noun) {
        List<Interval> rest = new ArrayList<>(intervals);
        rest.removeIf(interval -> !Double.isFinite(interval.estimate()));
        List<Figure> figures = new ArrayList<>();
        while (!rest.isEmpty()) {
            double least = LEAST_SHARE
                    * rest.stream()
                            .map(Interval::reach)
                            .max(Comparator.naturalOrder())
                            .orElseThrow();
            List<Interval> band =
                    rest.stream().filter(row -> row.reach() >= least).toList();
            rest.removeIf(row -> row.reach() >= least);
            Axis scale = Axis.around(band.stream()
                    .map(row -> new double[] {0, row.estimate(), row.lower(), row.upper()})
                    .toArray(double[][]::new));
            boolean rescaled = !figures.isEmpty();
            int rows = Math.ceilDiv(band.size(), Math.ceilDiv(band.size(), MOST_ROWS));
            for (int from = 0; from < band.size(); from += rows) {
                String detail = from > 0 ? "continued" : rescaled ? "smaller " + noun + ", on their own scale" : "";
                List<Interval> part = band.subList(from, Math.min(from + rows, band.size()));
                figures.add(new Figure(title, detail, panel(noun + " of " + title, part, scale)));
            }
        }
        return figures;
    }

    private static String panel(String subject, List<Interval> rows, Axis scale) {
        int letters = rows.stream()
                .mapToInt(row -> Escape.line(row.name()).length())
                .max()
                .orElseThrow();
        Axis rowAxis = new Axis(-rows.size() + 0.4, 0.6, false);
        PlotArea chart = new PlotArea(Figure.HALF_WIDTH, FRAME_HEIGHT + ROW_HEIGHT * rows.size(), scale, rowAxis, "")
                .margin(Math.clamp(letters, 10, LONGEST_NAME) * PlotArea.LETTER + 10)
                .xAxis(false);
        chart.segment(0, rowAxis.low(), 0, rowAxis.high(), "guide");
        for (int r = 0; r < rows.size(); r++) {
            Interval row = rows.get(r);
            chart.rowLabel(-r, row.name());
            chart.segment(row.lower(), -r, row.upper(), -r, "range c0");
            chart.dot(row.estimate(), -r, row.lower() > 0 || row.upper() < 0 ? "c0" : "open c0", row.name());
        }
        return chart.svg(Character.toUpperCase(subject.charAt(0)) + subject.substring(1) + ", with 95% intervals");
    }
}
