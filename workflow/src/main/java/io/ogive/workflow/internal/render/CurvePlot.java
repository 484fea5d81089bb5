package io.ogive.workflow.internal.render;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Estimates along a variable, as lines within the bands of their intervals. */
public final class CurvePlot {
    public record Point(double x, double estimate, double lower, double upper) {}

    private static final int HEIGHT = 250;

    /** More points than this are a curve, on which dots would hide the line. */
    private static final int MOST_DOTS = 12;

    /** More bands than this hide each other. */
    private static final int MOST_SERIES = 4;

    private CurvePlot() {}

    /** Takes each series by its name, which is empty for a single one, and whether the scale must show zero. */
    public static List<Figure> of(
            String title, String detail, String variable, Map<String, List<Point>> series, boolean zero) {
        List<Point> all = series.values().stream().flatMap(List::stream).toList();
        Axis x = Axis.around(all.stream().mapToDouble(Point::x).toArray());
        Axis y = Axis.around(all.stream()
                .map(point -> new double[] {zero ? 0 : point.estimate, point.estimate, point.lower, point.upper})
                .toArray(double[][]::new));
        List<String> names = List.copyOf(series.keySet());
        List<Figure> figures = new ArrayList<>();
        for (int from = 0; from < names.size(); from += MOST_SERIES) {
            List<String> shown = names.subList(from, Math.min(from + MOST_SERIES, names.size()));
            PlotArea chart = new PlotArea(Figure.HALF_WIDTH, HEIGHT, x, y, variable)
                    .yAxis("")
                    .xAxis(all.stream().allMatch(point -> point.x == Math.rint(point.x)));
            if (zero) {
                chart.segment(x.low(), 0, x.high(), 0, "guide");
            }
            for (int s = 0; s < shown.size(); s++) {
                draw(chart, series.getOrDefault(shown.get(s), List.of()), Figure.colour(s), shown.get(s));
            }
            figures.add(new Figure(
                    title,
                    detail,
                    chart.svg(title + " " + detail + " along " + variable + ", with 95% bands")
                            + (shown.getFirst().isEmpty() ? "" : Figure.legend(shown))));
        }
        return figures;
    }

    private static void draw(PlotArea chart, List<Point> unsorted, String colour, String name) {
        List<Point> points =
                unsorted.stream().sorted(Comparator.comparingDouble(Point::x)).toList();
        List<Point> bounded = points.stream()
                .filter(point -> Double.isFinite(point.upper - point.lower))
                .toList();
        // The band's outline runs out along the lower ends, and back along the upper.
        chart.line(
                Stream.concat(bounded.stream(), bounded.reversed().stream())
                        .mapToDouble(Point::x)
                        .toArray(),
                Stream.concat(
                                bounded.stream().map(Point::lower),
                                bounded.reversed().stream().map(Point::upper))
                        .mapToDouble(Double::doubleValue)
                        .toArray(),
                "band " + colour);
        chart.line(
                points.stream().mapToDouble(Point::x).toArray(),
                points.stream().mapToDouble(Point::estimate).toArray(),
                "range " + colour);
        if (points.size() <= MOST_DOTS) {
            points.forEach(point -> chart.dot(point.x, point.estimate, colour, name));
        }
    }
}
