package io.ogive.internal.family;

import io.ogive.kernel.internal.normal.Scratch;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/** A normal latent variable of unit variance, seen as a level: log(Φ(b) - Φ(a)) for its standardised cut points a and b. */
public interface CategoricalResponse extends Response {
    @Override
    default boolean hasUnits() {
        return false;
    }

    @Override
    default boolean isCategorical() {
        return true;
    }

    @Override
    default Cell cell(int code) {
        if (code == NO_CELL || code == 0) {
            return code == 0 ? Cell.BELOW : Cell.ABSENT;
        }
        return code == codes() - 1 ? Cell.ABOVE : Cell.BETWEEN;
    }

    @Override
    default void differentiate(EquationRows rows, boolean withInformation) {
        atLevel(rows.code, rows, withInformation);
    }

    @Override
    default int outcomes() {
        return codes();
    }

    @Override
    default boolean suppose(int outcome, EquationRows rows) {
        atLevel(outcome, rows, true);
        return true;
    }

    private void atLevel(int level, EquationRows rows, boolean withInformation) {
        Cell cell = cell(level);
        MemorySegment a = rows.cut(Math.max(0, level - 1), cell.side());
        if (cell == Cell.BETWEEN) {
            between(level, a, rows, withInformation);
            return;
        }
        CellTerms.oneSided(rows, cell.side(), a, withInformation);
        if (level > 1) {
            // Raising the last cut point is lowering the index.
            RowTerms terms = rows.terms;
            int cut = terms.add(
                    RowTerms.SCALAR, rows.at.cutPosition(level - 1), rows.w.affine(-1, terms.score[0], 0, rows.n));
            for (int other = 0; withInformation && other < cut; other++) {
                terms.information[other][cut] = rows.w.affine(-1, terms.information[0][other], 0, rows.n);
            }
            terms.information[cut][cut] = terms.information[0][0];
        }
    }

    /**
     * With f = φ(a)/P and g = φ(b)/P, the scores of the two cut points are -f and g. With the truncated moments m, their
     * information with the index is f(a - m₁) and g(m₁ - b), and with log σ it is f(a² - m₂) and g(m₂ - b²).
     */
    private static void between(int level, MemorySegment a, EquationRows rows, boolean withInformation) {
        int n = rows.n;
        Scratch w = rows.w;
        RowTerms terms = rows.terms;
        MemorySegment width = rows.levelWidth(level);
        MemorySegment b = w.add(1, a, 1, width, n);
        CellTerms.twoSided(rows, a, b, width, withInformation, terms);
        MemorySegment f = w.ranges.lowerDensity;
        MemorySegment g = w.ranges.upperDensity;
        int lower = level > 1 ? terms.add(RowTerms.SCALAR, rows.at.cutPosition(level - 1), w.affine(-1, f, 0, n)) : -1;
        int upper = terms.add(RowTerms.SCALAR, rows.at.cutPosition(level), g);
        if (!withInformation) {
            return;
        }
        MemorySegment mean = w.ranges.mean;
        terms.information[0][upper] = w.multiply(1, g, w.add(1, mean, -1, b, n), 0, n);
        terms.information[upper][upper] = w.multiply(1, g, w.add(1, g, 1, b, n), 0, n);
        if (lower >= 0) {
            terms.information[0][lower] = w.multiply(1, f, w.add(1, a, -1, mean, n), 0, n);
            terms.information[lower][lower] = w.multiply(1, f, w.add(1, f, -1, a, n), 0, n);
            terms.information[lower][upper] = w.multiply(-1, f, g, 0, n);
        }
        if (rows.hasScale()) {
            MemorySegment second = w.multiplyAdd(1, mean, mean, w.ranges.variance, n);
            terms.information[RowTerms.LOG_SD][upper] = w.multiply(1, g, w.multiplyAdd(-1, b, b, second, n), 0, n);
            if (lower >= 0) {
                terms.information[RowTerms.LOG_SD][lower] = w.multiply(-1, f, w.multiplyAdd(-1, a, a, second, n), 0, n);
            }
        }
    }

    /** A probit's zeros would only repeat its ones. */
    private int firstPredicted() {
        return isBinary() ? 1 : 0;
    }

    @Override
    default List<Outcome> predictions(String equation, List<String> levels) {
        return levels.stream()
                .skip(firstPredicted())
                .map(level -> new Outcome("prob", equation + "=" + level, ""))
                .toList();
    }

    @Override
    default void predict(LatentRows rows, double[][] values, double[][] logConditions) {
        for (int o = 0; o < values.length; o++) {
            double[] low = rows.take();
            double[] high = rows.take();
            Arrays.fill(low, rows.cuts()[o + firstPredicted()]);
            Arrays.fill(high, rows.cuts()[o + firstPredicted() + 1]);
            values[o] = rows.between(low, high).probability();
        }
    }

    @Override
    default double observe(double latent, double lower, double upper, double[] cuts) {
        int level = 0;
        while (latent > cuts[level + 1]) {
            level++;
        }
        return level;
    }
}
