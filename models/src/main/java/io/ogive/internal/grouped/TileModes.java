package io.ogive.internal.grouped;

import io.ogive.internal.family.RowTerms;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * The normal approximation to the standardised effects of one tile's groups, given their rows: the mode and the curvature there,
 * to which the quadrature adapts (Liu and Pierce 1994; Pinheiro and Bates 1995). With the inner effects v of a level eliminated
 * first, a group's outer effects are u = û + R⁻ᵀx, and v = v̂ + L⁻ᵀ(y - K(u - û)), for standard normal x and y.
 */
final class TileModes {
    /** A last step so short, in squared standard deviations, leaves an error that no quadrature notices. */
    private static final double SETTLED = 1e-5;

    private static final int MOST_STEPS = 200;

    final Tile tile;
    private final int outer;
    private final int inner;

    /** û by group, and then v̂ by level. The last mode starts the next search. */
    private final double[] mode;

    /** R by group; L and K by level. */
    private final double[] outerRoots;

    private final double[] innerRoots;
    private final double[] couplings;

    TileModes(Tile tile, Hierarchy hierarchy) {
        this.tile = tile;
        outer = hierarchy.outerSize();
        inner = hierarchy.inner().size();
        mode = new double[innerAt(tile.levels.length)];
        outerRoots = new double[tile.groups() * outer * outer];
        innerRoots = new double[tile.levels.length * inner * inner];
        couplings = new double[tile.levels.length * inner * outer];
    }

    private int innerAt(int level) {
        return tile.groups() * outer + level * inner;
    }

    /** Newton's method in each group, which halves a step that lowers the group's density. */
    void adapt(TileRows rows) {
        if (!Vectors.isFinite(mode)) {
            Arrays.fill(mode, 0);
        }
        double[] heights = new double[tile.groups()];
        Arrays.fill(heights, Double.NEGATIVE_INFINITY);
        double[] steps = new double[mode.length];
        for (int round = 0; round < MOST_STEPS; round++) {
            Sums sums = new Sums(rows);
            double[] next = new double[mode.length];
            double longest = solve(sums, rows, next);
            boolean[] overshot = new boolean[heights.length];
            for (int g = 0; g < heights.length; g++) {
                overshot[g] = sums.heights[g] < heights[g] - 1e-10 * (1 + Math.abs(heights[g]));
                heights[g] = overshot[g] ? heights[g] : sums.heights[g];
                longest = overshot[g] ? Double.POSITIVE_INFINITY : longest;
            }
            for (int i = 0; i < mode.length; i++) {
                boolean back = overshot[groupOf(i)];
                steps[i] = back ? steps[i] / 2 : next[i];
                mode[i] += back ? -steps[i] : steps[i];
            }
            if (!(longest > SETTLED)) {
                return;
            }
        }
    }

    private int groupOf(int index) {
        return index < innerAt(0) ? index / outer : tile.parents[(index - innerAt(0)) / inner];
    }

    /** Each group's log density at the modes, and each level's score and information by the effects b that reach it. */
    private final class Sums {
        final double[] heights = new double[tile.groups()];
        final double[] scores;
        final double[] information;

        Sums(TileRows rows) {
            int size = rows.size;
            scores = new double[rows.levels * size];
            information = new double[scores.length * size];
            place(rows, new double[outer], new double[inner]);
            double[] byLevel = new double[rows.levels];
            for (Tile.Part part : tile.parts) {
                add(rows, part, byLevel);
            }
            for (int h = 0; h < rows.levels; h++) {
                heights[tile.parents[h]] += byLevel[h];
            }
            for (int i = 0; i < mode.length; i++) {
                heights[groupOf(i)] -= 0.5 * mode[i] * mode[i];
            }
        }

        private void add(TileRows rows, Tile.Part part, double[] byLevel) {
            int size = rows.size;
            rows.model.differentiate(rows.enter(part), true, rows.w);
            RowTerms terms = rows.w.terms;
            TileRows.scatter(rows.weighted(part, terms.logLikelihood), part.levels(), byLevel, 0, 1);
            for (int a = 0; a < size; a++) {
                int i = rows.indexOf(a);
                if (i >= 0) {
                    TileRows.scatter(rows.weighted(part, terms.score[i]), part.z()[a], part.levels(), scores, a, size);
                }
                for (int b = 0; b <= a && i >= 0; b++) {
                    int j = rows.indexOf(b);
                    if (j >= 0) {
                        double[] values = rows.weighted(part, terms.information[Math.min(i, j)][Math.max(i, j)]);
                        multiply(values, part.z()[b]);
                        TileRows.scatter(values, part.z()[a], part.levels(), information, a * size + b, size * size);
                    }
                }
            }
        }
    }

    private static void multiply(double[] values, double[] z) {
        for (int i = 0; i < z.length; i++) {
            values[i] *= z[i];
        }
    }

    /** Factors the curvature, fills Newton's steps, and returns a bound on the squared length of the longest. */
    private double solve(Sums sums, TileRows rows, double[] steps) {
        int size = rows.size;
        double[] score = new double[size];
        double[] curvature = new double[size * size];
        RandomFactor.Element[] elements = rows.elements.toArray(new RandomFactor.Element[0]);
        Arrays.fill(outerRoots, 0);
        Arrays.setAll(steps, i -> -mode[i]);
        for (int h = 0; h < rows.levels; h++) {
            standardize(sums, h, elements, rows.theta, score, curvature);
            eliminate(h, score, curvature, steps);
        }
        for (int g = 0; g < tile.groups(); g++) {
            SmallMatrices.factorPlusIdentity(outerRoots, g * outer * outer, outer);
            SmallMatrices.solveLower(outerRoots, g * outer * outer, outer, steps, g * outer, 1);
        }
        double longest = Vectors.maxAbs(steps);
        for (int g = 0; g < tile.groups(); g++) {
            SmallMatrices.solveUpper(outerRoots, g * outer * outer, outer, steps, g * outer, 1);
        }
        for (int h = 0; h < rows.levels; h++) {
            toInner(h, steps, tile.parents[h] * outer, steps, innerAt(h));
        }
        return longest * longest;
    }

    /** Λ's and Λ'JΛ of one level. */
    private static void standardize(
            Sums sums, int h, RandomFactor.Element[] elements, double[] theta, double[] score, double[] curvature) {
        int size = score.length;
        Arrays.fill(score, 0);
        Arrays.fill(curvature, 0);
        for (RandomFactor.Element e : elements) {
            score[e.column()] += theta[e.position()] * sums.scores[h * size + e.row()];
            for (RandomFactor.Element f : elements) {
                int at = (h * size + Math.max(e.row(), f.row())) * size + Math.min(e.row(), f.row());
                curvature[e.column() * size + f.column()] +=
                        theta[e.position()] * sums.information[at] * theta[f.position()];
            }
        }
    }

    /** Factors a level's inner block, and passes what is left of its score and curvature to its group. */
    private void eliminate(int h, double[] score, double[] curvature, double[] steps) {
        int size = outer + inner;
        int root = h * inner * inner;
        int coupling = h * inner * outer;
        for (int i = 0; i < inner; i++) {
            System.arraycopy(curvature, (outer + i) * size + outer, innerRoots, root + i * inner, inner);
            System.arraycopy(curvature, (outer + i) * size, couplings, coupling + i * outer, outer);
            steps[innerAt(h) + i] += score[outer + i];
        }
        SmallMatrices.factorPlusIdentity(innerRoots, root, inner);
        SmallMatrices.solveLower(innerRoots, root, inner, steps, innerAt(h), 1);
        int g = tile.parents[h];
        for (int a = 0; a < outer; a++) {
            SmallMatrices.solveLower(innerRoots, root, inner, couplings, coupling + a, outer);
            steps[g * outer + a] += score[a];
            for (int b = 0; b <= a; b++) {
                outerRoots[(g * outer + a) * outer + b] += curvature[a * size + b];
            }
        }
        for (int i = 0; i < inner; i++) {
            SmallMatrices.addOuter(-1, couplings, coupling + i * outer, outer, outerRoots, g * outer * outer);
            for (int a = 0; a < outer; a++) {
                steps[g * outer + a] -= couplings[coupling + i * outer + a] * steps[innerAt(h) + i];
            }
        }
    }

    /** y = L⁻ᵀ(y - Kδ), for a change δ of the outer effects. */
    private void toInner(int h, double[] change, int changeAt, double[] y, int at) {
        for (int i = 0; i < inner; i++) {
            for (int a = 0; a < outer; a++) {
                y[at + i] -= couplings[(h * inner + i) * outer + a] * change[changeAt + a];
            }
        }
        SmallMatrices.solveUpper(innerRoots, h * inner * inner, inner, y, at, 1);
    }

    /** Moves the rows' effects to a node. At zero the factors are not read, and need not be known. */
    void place(TileRows rows, double[] x, double[] y) {
        boolean centre = Vectors.maxAbs(x) == 0 && Vectors.maxAbs(y) == 0;
        double[] change = new double[outer + inner];
        for (int h = 0; h < rows.levels; h++) {
            int g = tile.parents[h];
            if (!centre) {
                offset(h, x, y, change);
            }
            for (int c = 0; c < change.length; c++) {
                rows.standard[c][h] = change[c] + mode[c < outer ? g * outer + c : innerAt(h) + c - outer];
            }
        }
        rows.move();
    }

    private void offset(int h, double[] x, double[] y, double[] change) {
        for (int c = 0; c < change.length; c++) {
            change[c] = c < outer ? x[c] : y[c - outer];
        }
        SmallMatrices.solveUpper(outerRoots, tile.parents[h] * outer * outer, outer, change, 0, 1);
        toInner(h, change, 0, change, outer);
    }

    /** The log of the volume by which a group's nodes shrink, and a level's. */
    double outerLogDeterminant(int group) {
        return SmallMatrices.logDeterminant(outerRoots, group * outer * outer, outer);
    }

    double innerLogDeterminant(int level) {
        return SmallMatrices.logDeterminant(innerRoots, level * inner * inner, inner);
    }
}
