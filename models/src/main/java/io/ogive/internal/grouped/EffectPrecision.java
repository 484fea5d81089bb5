package io.ogive.internal.grouped;

import java.util.Arrays;

/**
 * The precision H = I + L'WL of the standardised effects. The largest factor's part is block diagonal, RR', and is eliminated first
 * (Pandolfi, Papaspiliopoulos and Zanella 2024). That leaves the {@link SchurComplement} S = H₂₂ - K'K of the other effects, where
 * K = R⁻¹H₁₂ is sparse.
 */
final class EffectPrecision {
    private final EffectLoadings loadings;

    /** The largest factor's effects for each level, its levels, and all its effects. */
    private final int size;

    private final int levels;
    private final int leading;

    /** The rows level after level, and where each level starts. */
    private final int[] order;

    private final int[] starts;
    private final double[] roots;
    private final Couplings couplings;

    /** By later entry and place in the order, the row's column among the couplings. */
    private final int[][] slots;

    final SchurComplement schur;

    EffectPrecision(EffectLoadings loadings) {
        this.loadings = loadings;
        RandomFactor largest = loadings.factors.getFirst();
        size = largest.size();
        levels = largest.grouping.size();
        leading = size * levels;
        order = largest.grouping.order();
        starts = largest.grouping.starts();
        roots = new double[leading * size];
        slots = new int[loadings.values.length - size][order.length];
        couplings = findCouplings();
        schur = SchurComplement.of(loadings, couplings);
    }

    private Couplings findCouplings() {
        int[] columns = new int[Math.multiplyExact(slots.length, order.length)];
        int[] firsts = new int[levels + 1];
        int[] slotOf = new int[loadings.effects() - leading];
        Arrays.fill(slotOf, -1);
        for (int level = 0; level < levels; level++) {
            firsts[level + 1] = listColumns(level, columns, firsts[level], slotOf);
        }
        return new Couplings(size, firsts, Arrays.copyOf(columns, firsts[levels]));
    }

    /** Lists the other effects that a level's rows have, in ascending order, and returns where the list ends. */
    private int listColumns(int level, int[] columns, int first, int[] slotOf) {
        int end = first;
        for (int e = 0; e < slots.length; e++) {
            for (int i = starts[level]; i < starts[level + 1]; i++) {
                int column = loadings.positions[size + e][order[i]] - leading;
                if (slotOf[column] < first) {
                    slotOf[column] = end;
                    columns[end++] = column;
                }
            }
        }
        Arrays.sort(columns, first, end);
        for (int slot = first; slot < end; slot++) {
            slotOf[columns[slot]] = slot;
        }
        for (int e = 0; e < slots.length; e++) {
            for (int i = starts[level]; i < starts[level + 1]; i++) {
                slots[e][i] = slotOf[loadings.positions[size + e][order[i]] - leading];
            }
        }
        return end;
    }

    /** Factors it for the current loadings and each row's W. */
    void factor(double[] information) {
        Arrays.fill(roots, 0);
        for (double[] values : couplings.values()) {
            Arrays.fill(values, 0);
        }
        for (int level = 0; level < levels; level++) {
            for (int a = 0; a < size; a++) {
                addRows(level, a, information);
            }
            SmallMatrices.factorPlusIdentity(roots, level * size * size, size);
            couplings.divide(level, roots);
        }
        schur.factor(information);
    }

    private void addRows(int level, int a, double[] information) {
        double[][] values = loadings.values;
        for (int i = starts[level]; i < starts[level + 1]; i++) {
            int row = order[i];
            double weighted = information[row] * values[a][row];
            for (int b = 0; b <= a; b++) {
                roots[(level * size + a) * size + b] += weighted * values[b][row];
            }
            for (int e = 0; e < slots.length; e++) {
                couplings.values()[a][slots[e][i]] += weighted * values[size + e][row];
            }
        }
    }

    double logDeterminant() {
        double sum = schur.logDeterminant();
        for (int level = 0; level < levels; level++) {
            sum += 2 * SmallMatrices.logDeterminant(roots, level * size * size, size);
        }
        return sum;
    }

    /** H⁻¹g. */
    double[] solve(double[] g) {
        double[] x = g.clone();
        for (int level = 0; level < levels; level++) {
            SmallMatrices.solveLower(roots, level * size * size, size, x, level * size, 1);
        }
        double[] rest = Arrays.copyOfRange(x, leading, x.length);
        couplings.subtractTransposeTimes(x, rest);
        rest = schur.solve(rest);
        couplings.subtractTimes(rest, x);
        for (int level = 0; level < levels; level++) {
            SmallMatrices.solveUpper(roots, level * size * size, size, x, level * size, 1);
        }
        System.arraycopy(rest, 0, x, leading, rest.length);
        return x;
    }

    /** For each row with the loadings l, fills the elements of H⁻¹l at the row's own entries. */
    void solveRows(double[][] out) {
        schur.invert();
        double[][] t = new double[size][couplings.longest()];
        double[] m = new double[size * size];
        for (int level = 0; level < levels; level++) {
            throughSchur(level, t, m);
            if (out.length == 2) {
                solveRowsOfTwo(level, t[0], m[0], out[0], out[1]);
            } else {
                solveRows(level, t, m, out);
            }
        }
    }

    /** A level's T = KS⁻¹ in the columns where K has entries, and M = TK'. */
    private void throughSchur(int level, double[][] t, double[] m) {
        int first = couplings.firsts()[level];
        int count = couplings.firsts()[level + 1] - first;
        for (int a = 0; a < size; a++) {
            schur.timesInverse(couplings.columns(), couplings.values()[a], first, count, t[a]);
            for (int b = 0; b < size; b++) {
                double sum = 0;
                for (int i = 0; i < count; i++) {
                    sum += t[a][i] * couplings.values()[b][first + i];
                }
                m[a * size + b] = sum;
            }
        }
    }

    /** With h = R⁻¹l₁, those elements are R⁻ᵀ(h + Mh - Tl₂) and S⁻¹l₂ - T'h. */
    private void solveRows(int level, double[][] t, double[] m, double[][] out) {
        double[][] values = loadings.values;
        int first = couplings.firsts()[level];
        double[] h = new double[size];
        double[] own = new double[size];
        for (int i = starts[level]; i < starts[level + 1]; i++) {
            int row = order[i];
            for (int a = 0; a < size; a++) {
                h[a] = values[a][row];
            }
            SmallMatrices.solveLower(roots, level * size * size, size, h, 0, 1);
            for (int a = 0; a < size; a++) {
                own[a] = h[a];
                for (int b = 0; b < size; b++) {
                    own[a] += m[a * size + b] * h[b];
                }
            }
            for (int e = 0; e < slots.length; e++) {
                double sum = 0;
                for (int f = 0; f < slots.length; f++) {
                    sum += schur.inverse(
                                    couplings.columns()[slots[e][i]], couplings.columns()[slots[f][i]])
                            * values[size + f][row];
                }
                for (int a = 0; a < size; a++) {
                    sum -= t[a][slots[e][i] - first] * h[a];
                    own[a] -= t[a][slots[e][i] - first] * values[size + e][row];
                }
                out[size + e][row] = sum;
            }
            SmallMatrices.solveUpper(roots, level * size * size, size, own, 0, 1);
            for (int a = 0; a < size; a++) {
                out[a][row] = own[a];
            }
        }
    }

    /** The same for two factors with one effect each, which is the usual case. */
    private void solveRowsOfTwo(int level, double[] t, double m, double[] first, double[] second) {
        double perRoot = 1 / roots[level];
        int[] columns = couplings.columns();
        int start = couplings.firsts()[level];
        for (int i = starts[level]; i < starts[level + 1]; i++) {
            int row = order[i];
            int slot = slots[0][i];
            double h = perRoot * loadings.values[0][row];
            double other = loadings.values[1][row];
            first[row] = perRoot * (h + m * h - t[slot - start] * other);
            second[row] = schur.inverse(columns[slot], columns[slot]) * other - t[slot - start] * h;
        }
    }

    /** The diagonal blocks of H⁻¹ for a factor, level after level. Call it after {@link #solveRows}. */
    double[] covariances(int factor) {
        int d = loadings.factors.get(factor).size();
        double[] all = new double[(loadings.firstEffect[factor + 1] - loadings.firstEffect[factor]) * d];
        int first = loadings.firstEffect[factor] - leading;
        for (int i = 0; factor > 0 && i < all.length; i++) {
            all[i] = schur.inverse(first + i / d, first + i / (d * d) * d + i % d);
        }
        double[][] t = new double[size][couplings.longest()];
        double[] m = new double[size * size];
        for (int level = 0; factor == 0 && level < levels; level++) {
            // R⁻ᵀ(I + M)R⁻¹.
            throughSchur(level, t, m);
            for (int a = 0; a < d; a++) {
                m[a * d + a]++;
            }
            for (int side = 0; side < 2 * d; side++) {
                SmallMatrices.solveUpper(
                        roots, level * d * d, d, m, side < d ? side : (side - d) * d, side < d ? d : 1);
            }
            System.arraycopy(m, 0, all, level * d * d, d * d);
        }
        return all;
    }
}
