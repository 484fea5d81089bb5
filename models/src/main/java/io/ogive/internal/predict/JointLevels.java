package io.ogive.internal.predict;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.normal.Box;
import io.ogive.kernel.internal.normal.ExactBoxes;
import io.ogive.kernel.internal.normal.Scratch;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The probability of each combination of two or three discrete responses' levels. Of two, also that of each one's levels given
 * the other's. One thread owns an instance.
 */
final class JointLevels extends Quantities {
    private final LatentMoments latents;

    /** Each combination of levels, with the last response's changing fastest. */
    private final List<int[]> cells;

    private final Scratch scratch;

    JointLevels(LatentMoments latents, Scratch scratch) {
        super(latents);
        this.latents = latents;
        this.scratch = scratch;
        List<int[]> combinations = List.of(new int[0]);
        for (int j = 0; j < latents.size(); j++) {
            int count = levels(j);
            combinations = combinations.stream()
                    .flatMap(start -> IntStream.range(0, count)
                            .mapToObj(level -> IntStream.concat(Arrays.stream(start), IntStream.of(level))
                                    .toArray()))
                    .toList();
        }
        cells = combinations;
        for (int[] cell : cells) {
            names.add(IntStream.range(0, cell.length)
                    .mapToObj(j -> event(j, cell[j]))
                    .collect(Collectors.joining(" & ", "prob(", ")")));
        }
        for (int j = 0; latents.size() == 2 && j < 2; j++) {
            for (int given = 0; given < levels(1 - j); given++) {
                for (int level = firstShown(j); level < levels(j); level++) {
                    names.add("prob(" + event(j, level) + "|" + event(1 - j, given) + ")");
                }
            }
        }
    }

    private int levels(int j) {
        return latents.fitted(0, j).levels.size();
    }

    private int firstShown(int j) {
        return latents.fitted(0, j).response.isBinary() ? 1 : 0;
    }

    private String event(int j, int level) {
        return latents.fitted(0, j).name + "=" + latents.fitted(0, j).levels.get(level);
    }

    @Override
    List<Quantity> evaluate(double[] theta, double[][] eta, double[][] sides) {
        int n = eta[0].length;
        double[][] joint = new double[cells.size()][n];
        for (int k = 0; k < latents.classes; k++) {
            addClass(k, theta, eta, joint);
        }
        List<Quantity> all = new ArrayList<>(partition(joint));
        for (int j = 0; latents.size() == 2 && j < 2; j++) {
            for (int given = 0; given < levels(1 - j); given++) {
                double[][] slice = new double[levels(j)][];
                double[] total = new double[n];
                for (int level = 0; level < slice.length; level++) {
                    slice[level] = joint[j == 0 ? level * levels(1) + given : given * levels(1) + level];
                    total = Vectors.plus(total, 1, slice[level]);
                }
                double[] margin = total;
                double[][] conditional = Arrays.stream(slice)
                        .map(cell ->
                                byRow(n, row -> margin[row] < Double.MIN_NORMAL ? Double.NaN : cell[row] / margin[row]))
                        .toArray(double[][]::new);
                all.addAll(partition(conditional).subList(firstShown(j), slice.length));
            }
        }
        return all;
    }

    private void addClass(int k, double[] theta, double[][] eta, double[][] joint) {
        int size = latents.size();
        double[][] sds = new double[size][];
        double[][][] correlations = new double[size][size][];
        for (int j = 0; j < size; j++) {
            sds[j] = latents.sd(k, j, theta, eta);
            for (int i = 0; i < size; i++) {
                correlations[i][j] = latents.correlation(k, i, j, theta, eta);
            }
        }
        // The kernel takes one correlation matrix for all the rows of a call, and random slopes make it differ by row.
        Map<List<Double>, List<Integer>> alike = new HashMap<>();
        for (int row = 0; row < eta[0].length; row++) {
            int at = row;
            if (Arrays.stream(eta).allMatch(index -> Double.isFinite(index[at]))) {
                List<Double> key = List.of(
                        correlations[0][1][row], correlations[0][size - 1][row], correlations[1][size - 1][row]);
                alike.computeIfAbsent(key, _ -> new ArrayList<>()).add(row);
            } else {
                Arrays.stream(joint).forEach(cell -> cell[at] = Double.NaN);
            }
        }
        double share = latents.share(k, theta);
        for (List<Integer> rows : alike.values()) {
            for (int c = 0; c < joint.length; c++) {
                MemorySegment logs = logMass(k, cells.get(c), rows, theta, eta, sds, correlations);
                for (int i = 0; i < rows.size(); i++) {
                    joint[c][rows.get(i)] += share * Math.min(1, StrictMath.exp(logs.getAtIndex(JAVA_DOUBLE, i)));
                }
            }
        }
    }

    /** A lowest level is reflected, so that every range has a lower end. */
    private MemorySegment logMass(
            int k,
            int[] cell,
            List<Integer> rows,
            double[] theta,
            double[][] eta,
            double[][] sds,
            double[][][] correlations) {
        scratch.reset();
        int size = cell.length;
        Box box = new Box(new MemorySegment[size], new MemorySegment[size], new double[size][size], rows.size());
        for (int j = 0; j < size; j++) {
            double[] cuts = latents.fitted(k, j).cuts(theta);
            double[] mean = latents.mean(k, j, eta);
            double[] sd = sds[j];
            int level = cell[j];
            box.lower()[j] =
                    column(rows, row -> (level == 0 ? mean[row] - cuts[1] : cuts[level] - mean[row]) / sd[row]);
            if (level > 0 && level < levels(j) - 1) {
                box.width()[j] = column(rows, row -> (cuts[level + 1] - cuts[level]) / sd[row]);
            }
            for (int i = 0; i < size; i++) {
                double rho = i == j ? 1 : correlations[Math.min(i, j)][Math.max(i, j)][rows.getFirst()];
                box.correlation()[i][j] = (cell[i] == 0) == (level == 0) ? rho : -rho;
            }
        }
        return new ExactBoxes(scratch).moments(box).logMass();
    }

    /** The lanes that pad the last vector repeat the last row. */
    private MemorySegment column(List<Integer> rows, IntToDoubleFunction value) {
        MemorySegment column = scratch.take();
        for (int i = 0; i < Columns.padded(rows.size()); i++) {
            Columns.set(column, i, value.applyAsDouble(rows.get(Math.min(i, rows.size() - 1))));
        }
        return column;
    }
}
