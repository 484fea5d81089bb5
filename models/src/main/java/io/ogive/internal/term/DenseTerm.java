package io.ogive.internal.term;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Loops;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The regressors of a linear predictor: an equation's mean, or its log scale. Users bring years, their squares and nanoseconds.
 * Inside, the columns are centred, scaled and then rotated to be orthonormal, so that every algorithm sees a well-conditioned
 * problem whose parameters are all of order one.
 */
public final class DenseTerm {
    private final List<String> names;
    private final ColumnMoments[] moments;

    /** The index of the constant regressor that takes up the centring, or -1. */
    private final int intercept;

    private final boolean centred;

    /** The internal linear predictor is (the user's - origin)/unit. */
    private final double indexOrigin;

    private final double indexUnit;
    private Basis basis;

    /** The coordinates in the basis of each standardised regressor, dropped or not. */
    private Matrix projection;

    private DenseTerm(
            List<String> names,
            ColumnMoments[] moments,
            int intercept,
            boolean centred,
            double indexOrigin,
            double indexUnit) {
        this.names = names;
        this.moments = moments;
        this.intercept = intercept;
        this.centred = centred;
        this.indexOrigin = indexOrigin;
        this.indexUnit = indexUnit;
        for (int c = 0; c < moments.length; c++) {
            moments[c].refuseTiny(names.get(c));
        }
        basis = Basis.identity(moments.length);
        projection = basis.rotation();
    }

    /** A mean. Without an {@link #interceptAmong} its columns nothing is centred, and the origin must be zero. */
    public static DenseTerm ofMean(List<String> names, ColumnMoments[] moments, double origin, double unit) {
        int intercept = interceptAmong(moments);
        return new DenseTerm(names, moments, intercept, intercept >= 0, origin, unit);
    }

    /** A log scale, which has no intercept: if it is centred, the internal σ is that at the columns' means. */
    public static DenseTerm ofLogScale(List<String> names, ColumnMoments[] moments, boolean centred) {
        return new DenseTerm(names, moments, -1, centred, 0, 1);
    }

    /** The index of the first column that is constant and not zero, or -1. */
    public static int interceptAmong(ColumnMoments[] moments) {
        for (int c = 0; c < moments.length; c++) {
            if (moments[c].isConstant() && moments[c].mean() != 0) {
                return c;
            }
        }
        return -1;
    }

    /** Centres and scales a block's columns in place. */
    public void standardize(MemorySegment x, int stride, int rows, Loops loops) {
        for (int c = 0; c < moments.length; c++) {
            MemorySegment column = Columns.slice(x, stride, c, 1);
            loops.affine(1 / unit(c), column, -centre(c) / unit(c), column, rows);
        }
    }

    /** The weights of the internal coefficients in the user's linear predictor at the centres, for a log scale. */
    public double[] atCentres() {
        return coefficientMap()
                .transpose()
                .times(Arrays.stream(basis.kept()).mapToDouble(this::centre).toArray());
    }

    public boolean isCentred() {
        return centred;
    }

    /** The weights on a row's internal regressors that give a kept one, in standard deviations about its centre. */
    public double[] standardScore(int column) {
        int c = basis.kept()[column];
        return Vectors.times(unit(c) / moments[c].size(centre(c)), projection.column(c));
    }

    /** A kept regressor's value at such a score. */
    public double valueAt(int column, double score) {
        int c = basis.kept()[column];
        return centre(c) + score * moments[c].size(centre(c));
    }

    /** Follows the blocks, whose regressors have been multiplied by an upper triangular matrix, given its inverse too. */
    public void rebase(Matrix rotation, Matrix inverse) {
        basis = new Basis(basis.kept(), basis.rotation().times(rotation));
        projection = inverse.times(projection);
    }

    /** Those of a kept regressor. */
    public ColumnMoments moments(int column) {
        return moments[basis.kept()[column]];
    }

    /** By name, the change of the internal coefficients that a unit coefficient of each dropped regressor amounts to. */
    public Map<String, double[]> aliases() {
        Map<String, double[]> aliases = new LinkedHashMap<>();
        double[] zero = internalCoefficients(constantMean(0));
        dropped().forEach(name -> aliases.put(name, Vectors.minus(coordinatesOf(names.indexOf(name)), zero)));
        return aliases;
    }

    /** The centre of any regressor, kept or not, and its root mean square about that. */
    public double[] centreAndSpread(String name) {
        int c = names.indexOf(name);
        return new double[] {centre(c), moments[c].size(centre(c))};
    }

    /** Each kept regressor's part in the internal linear predictor of a row, given its internal regressors. */
    public double[] contributions(double[] coefficients, double[] row) {
        double[] standardized = basis.rotation().times(coefficients);
        return Arrays.stream(basis.kept())
                .mapToDouble(c -> standardized[c] * Vectors.dot(projection.column(c), row))
                .toArray();
    }

    /** The regressors that blocks hold: all at first, and those that are kept after {@link #orthonormalize}. */
    public int columns() {
        return basis.kept().length;
    }

    /** The name of a kept regressor. */
    public String name(int column) {
        return names.get(basis.kept()[column]);
    }

    /** The position of the intercept among the kept regressors, or -1. */
    public int intercept() {
        int[] kept = basis.kept();
        for (int c = 0; c < kept.length; c++) {
            if (kept[c] == intercept) {
                return c;
            }
        }
        return -1;
    }

    /**
     * Chooses the orthonormal regressors.
     *
     * @param gram X'X/n of the standardised regressors
     * @return the matrix by which blocks must multiply their regressors
     */
    public Matrix orthonormalize(Matrix gram) {
        double[] noise = new double[moments.length];
        for (int c = 0; c < noise.length; c++) {
            noise[c] = ColumnMoments.NOISE * moments[c].size(0) / unit(c);
        }
        basis = Basis.of(gram, noise);
        projection = basis.rotation().transpose().times(gram);
        return basis.rotation();
    }

    /** The regressors that were dropped as collinear. */
    public List<String> dropped() {
        List<String> dropped = new ArrayList<>(names);
        int[] kept = basis.kept();
        for (int c = kept.length - 1; c >= 0; c--) {
            dropped.remove(kept[c]);
        }
        return dropped;
    }

    /** The matrix A of β = Aθ + {@link #coefficientShift}, from internal coefficients to the user's. */
    public Matrix coefficientMap() {
        int[] kept = basis.kept();
        Matrix map = new Matrix(kept.length, kept.length);
        int position = intercept();
        for (int j = 0; j < kept.length; j++) {
            for (int c = 0; c < kept.length; c++) {
                double slope = basis.rotation().get(kept[c], j) * indexUnit / unit(kept[c]);
                map.add(c, j, slope);
                if (position >= 0) {
                    map.add(position, j, -slope * centre(kept[c]) / moments[intercept].mean());
                }
            }
        }
        return map;
    }

    /** The user's coefficients when the internal ones are zero. */
    public double[] coefficientShift() {
        double[] shift = new double[columns()];
        if (intercept() >= 0) {
            shift[intercept()] = indexOrigin / moments[intercept].mean();
        }
        return shift;
    }

    /** The internal coefficients that give the user's, which inverts {@link #coefficientMap}. */
    public double[] internalCoefficients(double[] beta) {
        int[] kept = basis.kept();
        double[] standardized = new double[kept.length];
        double atCentre = -indexOrigin;
        for (int c = 0; c < kept.length; c++) {
            standardized[c] = beta[c] * unit(kept[c]) / indexUnit;
            atCentre += beta[c] * centre(kept[c]);
        }
        if (intercept() >= 0) {
            standardized[intercept()] += atCentre / moments[intercept].mean() * unit(intercept) / indexUnit;
        }
        return basis.coordinates(standardized);
    }

    /**
     * The internal coefficients whose mean is one of the user's regressors. A regressor
     * that was dropped is a combination of the others, and so has them too.
     */
    public double[] coordinatesOf(int regressor) {
        int position = Arrays.binarySearch(basis.kept(), regressor);
        if (position >= 0) {
            return internalCoefficients(Matrix.identity(columns()).column(position));
        }
        double[] centre = internalCoefficients(constantMean(centre(regressor)));
        return Vectors.plus(centre, unit(regressor) / indexUnit, projection.column(regressor));
    }

    /** The change of the internal coefficients that a unit coefficient of a kept regressor amounts to. */
    public double[] unitChange(int column) {
        return Vectors.minus(coordinatesOf(basis.kept()[column]), internalCoefficients(constantMean(0)));
    }

    /** A change of the internal coefficients, less its part in the regressors that are zero in most rows. */
    public double[] withoutSparse(double[] change) {
        double[] standardized = Vectors.select(basis.rotation().times(change), basis.kept());
        for (int c = 0; c < standardized.length && intercept >= 0; c++) {
            standardized[c] = moments[basis.kept()[c]].isSparse() ? 0 : standardized[c];
        }
        return basis.coordinates(standardized);
    }

    public boolean hasSparse() {
        return intercept >= 0 && Arrays.stream(moments).anyMatch(ColumnMoments::isSparse);
    }

    /** The user's coefficients of an equation whose mean is a constant, or zeros if it has no intercept. */
    public double[] constantMean(double mean) {
        double[] beta = new double[columns()];
        if (intercept() >= 0) {
            beta[intercept()] = mean / moments[intercept].mean();
        }
        return beta;
    }

    /** The size of a coefficient that moves the response by one standard deviation when the regressor moves by one. */
    public double typicalEffect(int column) {
        return indexUnit / unit(basis.kept()[column]);
    }

    private double centre(int column) {
        return centred && column != intercept ? moments[column].mean() : 0;
    }

    private double unit(int column) {
        return moments[column].unit(centre(column));
    }
}
