package io.ogive.workflow.internal.render;

import io.ogive.Iteration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The way to the maximum: the log-likelihood and the convergence criterion at each iteration. */
public final class PathPlot {
    private static final int MOST_POINTS = 300;

    /** More dots than this would run together. */
    private static final int MOST_DOTS = 60;

    private static final int HEIGHT = 180;

    private PathPlot() {}

    /** Leaves out what the method does not compute, and is empty for a method that does not iterate. */
    public static List<Figure> of(List<Iteration> history, String objective) {
        List<Iteration> shown = Arrays.stream(Figure.spaced(history.size(), MOST_POINTS))
                .mapToObj(history::get)
                .toList();
        double[] heights = shown.stream().mapToDouble(Iteration::logLikelihood).toArray();
        double[] criteria = shown.stream()
                .mapToDouble(point -> Math.log10(point.criterion()))
                .toArray();
        List<Figure> figures = new ArrayList<>();
        if (isPath(heights)) {
            figures.add(figure(objective, "", shown, heights, Axis.around(heights)));
        }
        if (isPath(criteria)) {
            String detail = "squared standard errors still to go, roughly";
            figures.add(figure(
                    "Criterion", detail, shown, criteria, Axis.around(criteria).asPowers()));
        }
        return figures;
    }

    private static boolean isPath(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).count() > 1;
    }

    private static Figure figure(String title, String detail, List<Iteration> points, double[] values, Axis scale) {
        double[] numbers = points.stream().mapToDouble(Iteration::number).toArray();
        List<String> steps = points.stream().map(Iteration::step).distinct().toList();
        PlotArea chart = new PlotArea(Figure.HALF_WIDTH, HEIGHT, Axis.around(numbers), scale, "Iteration")
                .yAxis("")
                .xAxis(true);
        chart.line(numbers, values, "path");
        for (int i : Figure.spaced(points.size(), MOST_DOTS)) {
            String step = points.get(i).step();
            chart.dot(
                    numbers[i],
                    values[i],
                    Figure.colour(steps.indexOf(step)),
                    points.get(i).number() + ": " + step);
        }
        return new Figure(title, detail, chart.svg(title + " by iteration") + Figure.legend(steps));
    }
}
