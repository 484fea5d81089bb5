package io.ogive.workflow.internal.render;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Observed against fitted, as means over groups of rows with like fitted values. A scatter of a binary or censored
 * response is a pair of stripes, and says nothing; its group means lie on the diagonal if the model's mean is right.
 */
public final class FittedPlot {
    /** Weighted means, and the standard error of the observed one; NaN for a single row. */
    record Bin(int rows, double fitted, double observed, double error) {}

    private static final int MOST_BINS = 20;
    private static final int HEIGHT = 250;

    private FittedPlot() {}

    public static Figure of(String title, String detail, double[] fitted, double[] observed, double[] weights) {
        List<Bin> bins = bins(fitted, observed, weights);
        Axis scale = Axis.around(bins.stream()
                .map(bin -> new double[] {
                    bin.fitted(), bin.observed(), bin.observed() - 2 * bin.error(), bin.observed() + 2 * bin.error()
                })
                .toArray(double[][]::new));
        PlotArea chart = new PlotArea(Figure.HALF_WIDTH, HEIGHT, scale, scale, "Fitted")
                .yAxis("Observed")
                .xAxis(false);
        chart.segment(scale.low(), scale.low(), scale.high(), scale.high(), "guide");
        for (Bin bin : bins) {
            double reach = 2 * bin.error();
            chart.segment(bin.fitted(), bin.observed() - reach, bin.fitted(), bin.observed() + reach, "range c0");
            chart.dot(bin.fitted(), bin.observed(), "c0", bin.rows() + (bin.rows() == 1 ? " row" : " rows"));
        }
        return new Figure(title, detail, chart.svg("Observed against fitted for " + title));
    }

    /** Groups of about equal size. Equal fitted values stay together, or the file's order would show as misfit. */
    static List<Bin> bins(double[] fitted, double[] observed, double[] weights) {
        List<Integer> order = IntStream.range(0, fitted.length)
                .filter(row -> Double.isFinite(fitted[row]) && Double.isFinite(observed[row]) && weights[row] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> fitted[row]))
                .toList();
        int count = order.size();
        int wanted = Math.clamp((long) (Math.sqrt(count) / 2), 4, MOST_BINS);
        List<Bin> bins = new ArrayList<>();
        int from = 0;
        for (int bin = 1; bin <= wanted; bin++) {
            int to = (int) ((long) bin * count / wanted);
            if (to > from) {
                while (to < count && fitted[order.get(to)] == fitted[order.get(to - 1)]) {
                    to++;
                }
                bins.add(bin(order.subList(from, to), fitted, observed, weights));
                from = to;
            }
        }
        return bins;
    }

    private static Bin bin(List<Integer> rows, double[] fitted, double[] observed, double[] weights) {
        double total = sum(rows, row -> weights[row]);
        double meanFitted = sum(rows, row -> weights[row] * fitted[row]) / total;
        double meanObserved = sum(rows, row -> weights[row] * observed[row]) / total;
        // Of the residuals, since the variation of the fitted values within a group is no noise.
        double squares =
                sum(rows, row -> Math.pow(weights[row] * (observed[row] - fitted[row] - meanObserved + meanFitted), 2));
        int n = rows.size();
        return new Bin(n, meanFitted, meanObserved, n < 2 ? Double.NaN : Math.sqrt(squares * n / (n - 1)) / total);
    }

    private static double sum(List<Integer> rows, ToDoubleFunction<Integer> term) {
        return rows.stream().mapToDouble(term).sum();
    }
}
