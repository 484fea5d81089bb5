package io.ogive.workflow.internal.render;

import java.util.Arrays;
import java.util.stream.IntStream;

/** One parameter's draws: the trace of each chain, and beside it each chain's density. */
public final class DrawsPlot {
    public static final int MOST_CHAINS = Figure.COLOURS;

    /** The draws of a chain that its trace shows. The density uses them all. */
    public static final int MOST_DRAWS = 200;

    private static final int GRID = 64;

    /** The share of draws at each end that the density leaves out, so that one stray draw cannot flatten it. */
    private static final double TAIL = 0.001;

    private static final int TRACE_WIDTH = 280;
    private static final int HEIGHT = 115;

    private DrawsPlot() {}

    /** Takes {@code draws[chain][draw]}. */
    public static Figure of(String name, String detail, double[][] draws) {
        double[][] chains = Arrays.copyOf(draws, Math.min(draws.length, MOST_CHAINS));
        return new Figure(
                name, detail, "<div class='pair'>" + trace(name, chains) + densities(name, chains) + "</div>");
    }

    private static String trace(String name, double[][] chains) {
        int[] kept = Figure.spaced(chains[0].length, MOST_DRAWS);
        double[] numbers = Arrays.stream(kept).mapToDouble(draw -> draw + 1).toArray();
        double[][] values = Arrays.stream(chains)
                .map(chain ->
                        Arrays.stream(kept).mapToDouble(draw -> chain[draw]).toArray())
                .toArray(double[][]::new);
        PlotArea chart = new PlotArea(TRACE_WIDTH, HEIGHT, Axis.around(numbers), Axis.around(values), "")
                .yAxis("")
                .xAxis(true);
        for (int chain = 0; chain < chains.length; chain++) {
            chart.line(numbers, values[chain], "trace " + Figure.colour(chain));
        }
        return chart.svg("Trace of " + name);
    }

    private static String densities(String name, double[][] chains) {
        double[] sorted =
                Arrays.stream(chains).flatMapToDouble(Arrays::stream).sorted().toArray();
        int cut = (int) (TAIL * sorted.length);
        double low = sorted[cut];
        double high = sorted[sorted.length - 1 - cut];
        double[] grid = IntStream.range(0, GRID)
                .mapToDouble(i -> low + (high - low) * i / (GRID - 1))
                .toArray();
        double[][] heights =
                Arrays.stream(chains).map(chain -> density(chain, low, high)).toArray(double[][]::new);
        Axis vertical = new Axis(0, Math.abs(Axis.around(heights).high()), false);
        PlotArea chart =
                new PlotArea(Figure.HALF_WIDTH - TRACE_WIDTH, HEIGHT, Axis.around(grid), vertical, "").xAxis(false);
        for (int chain = 0; chain < chains.length; chain++) {
            chart.line(grid, heights[chain], "density " + Figure.colour(chain));
        }
        return chart.svg("Density of " + name);
    }

    /**
     * A normal kernel estimate at evenly spaced points from low to high, with Silverman's bandwidth. It is reflected at
     * both ends, so that mass against a bound, such as a correlation's, stays there. NaN if the range is empty.
     */
    static double[] density(double[] draws, double low, double high) {
        double[] density = new double[GRID];
        double step = (high - low) / (GRID - 1);
        if (!(step > 0 && Double.isFinite(step))) {
            Arrays.fill(density, Double.NaN);
            return density;
        }
        double[] shares = new double[GRID];
        for (double draw : draws) {
            if (draw >= low && draw <= high) {
                shares[(int) Math.round((draw - low) / step)] += 1.0 / draws.length;
            }
        }
        double width = Math.max(1, bandwidth(draws) / step);
        for (int at = 0; at < GRID; at++) {
            for (int from = 0; from < GRID; from++) {
                double kernel = bell((at - from) / width)
                        + bell((at + from) / width)
                        + bell((2 * (GRID - 1) - at - from) / width);
                density[at] += shares[from] * kernel / (width * step);
            }
        }
        return density;
    }

    /** 0.9 min(sd, IQR / 1.34) n^(-1/5). */
    private static double bandwidth(double[] draws) {
        double[] sorted = Arrays.stream(draws).sorted().toArray();
        int n = sorted.length;
        double mean = Arrays.stream(sorted).sum() / n;
        double sd = Math.sqrt(
                Arrays.stream(sorted).map(draw -> (draw - mean) * (draw - mean)).sum() / n);
        return 0.9 * Math.min(sd, (sorted[(int) (0.75 * n)] - sorted[n / 4]) / 1.34) * Math.pow(n, -0.2);
    }

    private static double bell(double z) {
        return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    }
}
