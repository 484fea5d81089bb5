package io.ogive.internal.data;

import io.ogive.EquationSummary;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.term.Basis;
import io.ogive.internal.term.ColumnMoments;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.Columns;
import io.ogive.kernel.internal.Loops;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One equation's internal units, and the way back to the user's.
 *
 * <p>Users bring years, their squares and nanoseconds. Inside, the response is centred and scaled, and the regressors
 * are centred, scaled and then rotated to be orthonormal, so that every algorithm sees a well-conditioned problem whose
 * parameters are all of order one.
 */
public final class Design {
    /** A residual this small beside the response's standard deviation is rounding. */
    private static final double EXACT_FIT = 1e-11;

    /** An error this many times as spread as the response is on its way to infinity. */
    private static final double ENDLESS_SPREAD = 1e4;

    /** The same under truncation, where the information's rounding error grows as the fourth power of that ratio. */
    private static final double ENDLESS_TRUNCATED_SPREAD = 200;

    private final EquationSpec spec;
    private final List<Slot> varying;
    private final ColumnMoments[] spreads;
    private final long[] counts;
    private final long rows;

    /** The place of the first regressor that is constant and not zero, or -1. Without one nothing is centred. */
    private final int intercept;

    private final double meanBound;
    private final double responseSpread;
    private final double meanOffset;
    private final double responseCentre;
    private final double responseUnit;
    private final double leastSd;
    private final double mostSd;
    private Basis basis;

    /** The coordinates in the basis of each standardised regressor, dropped or not. */
    private Matrix projection;

    Design(EquationReader reader) {
        spec = reader.spec;
        varying = reader.varying;
        spreads = reader.regressorSpreads;
        counts = reader.counts;
        rows = reader.rowsUsed();
        if (rows == 0) {
            throw new BadInputException("there are no rows to estimate " + spec.name() + " from");
        }
        if (spreads.length > rows) {
            throw new BadInputException(spec.name() + " has more columns than rows: " + spreads.length
                    + " coefficients cannot be estimated from " + rows + (rows == 1 ? " row" : " rows"));
        }
        spec.response().check(spec.name(), counts);
        int first = 0;
        while (first < spreads.length && !(spreads[first].isConstant() && spreads[first].mean() != 0)) {
            first++;
        }
        intercept = first < spreads.length ? first : -1;
        boolean measured = spec.response().scale() == Response.Scale.MEASURED;
        meanBound = reader.responseSpread.mean();
        meanOffset = hasOffset() ? reader.offsetSpread.mean() : 0;
        ColumnMoments response = reader.closedSpread.varies() ? reader.closedSpread : reader.responseSpread;
        refuseTiny(spec.name(), response);
        for (int c = 0; c < spreads.length; c++) {
            refuseTiny(spec.terms().get(c), spreads[c]);
        }
        responseCentre = measured && intercept >= 0 ? response.mean() : 0;
        responseUnit = measured ? response.unit(responseCentre) : 1;
        double size = response.size(responseCentre) / responseUnit;
        responseSpread = size > 0 ? size : 1;
        leastSd = Math.max(EXACT_FIT, 4 * Math.ulp(responseCentre) / responseUnit);
        mostSd = (isTruncated() ? ENDLESS_TRUNCATED_SPREAD : ENDLESS_SPREAD)
                * Math.max(1, reader.responseSpread.size(responseCentre) / responseUnit);
        basis = Basis.identity(spreads.length);
        projection = basis.rotation();
        for (Slot slot : Slot.ALL) {
            double value = (spec.constant(slot) - (slot.isPosition() ? responseCentre : 0)) / responseUnit;
            Columns.fill(reader.constants[slot.index()], value, Columns.ROWS);
        }
    }

    private static void refuseTiny(String name, ColumnMoments spread) {
        if (spread.isTiny()) {
            throw new BadInputException(name + " has values too small to square; rescale it");
        }
    }

    public String name() {
        return spec.name();
    }

    public Response response() {
        return spec.response();
    }

    /** The regressors that blocks hold: all at first, and those that are kept after {@link #orthonormalize}. */
    public int columns() {
        return basis.kept().length;
    }

    /** The name of a kept regressor. */
    public String term(int column) {
        return spec.terms().get(basis.kept()[column]);
    }

    /** The place of the intercept among the kept regressors, or -1. */
    public int intercept() {
        int[] kept = basis.kept();
        for (int c = 0; c < kept.length; c++) {
            if (kept[c] == intercept) {
                return c;
            }
        }
        return -1;
    }

    /** The user's units of the response in one internal unit. */
    public double responseUnit() {
        return responseUnit;
    }

    /** Whether an internal σ is, for these data, as good as zero or infinity. */
    public boolean isExtreme(double sd) {
        return sd < leastSd || sd > mostSd;
    }

    /** The mean of the values and bounds, in the user's units. */
    public double meanBound() {
        return meanBound;
    }

    /** A censoring limit that all rows share, or else the mean of the values and bounds. */
    public double typicalLimit() {
        double lower = spec.constant(Slot.CENSOR_LOWER);
        double limit = Double.isFinite(lower) ? lower : spec.constant(Slot.CENSOR_UPPER);
        return Double.isFinite(limit) ? limit : meanBound;
    }

    public double meanOffset() {
        return meanOffset;
    }

    /** The root mean square of the response about its centre, in internal units. */
    public double responseSpread() {
        return responseSpread;
    }

    public boolean hasOffset() {
        return spec.offset() != null;
    }

    public boolean isTruncated() {
        return spec.response().isTruncated();
    }

    /** Whether each block has a column of its own for a slot. */
    boolean varies(Slot slot) {
        return varying.contains(slot);
    }

    /** Whether some value inside the truncation limits would be censored from below. */
    public boolean censorsBelow() {
        return spec.constant(Slot.CENSOR_LOWER) != spec.constant(Slot.TRUNCATE_LOWER);
    }

    public boolean censorsAbove() {
        return spec.constant(Slot.CENSOR_UPPER) != spec.constant(Slot.TRUNCATE_UPPER);
    }

    /** The rows that show a value, not a range. */
    public long points() {
        return IntStream.range(0, counts.length)
                .filter(code -> spec.response().cell(code) == Cell.POINT)
                .mapToLong(code -> counts[code])
                .sum();
    }

    /** Centres and scales a block's columns in place. */
    public void standardize(Block block, int equation, Loops loops) {
        for (int c = 0; c < spreads.length; c++) {
            MemorySegment column = Columns.slice(block.regressors(equation), block.stride, c, 1);
            loops.affine(1 / unit(c), column, -centre(c) / unit(c), column, block.rows);
        }
        for (Slot slot : varying) {
            MemorySegment column = block.slot(equation, slot);
            double shift = slot.isPosition() ? -responseCentre / responseUnit : 0;
            loops.affine(1 / responseUnit, column, shift, column, block.rows);
        }
    }

    /**
     * Chooses the orthonormal regressors.
     *
     * @param gram X'X/n of the standardised regressors
     * @return the matrix by which blocks must multiply their regressors
     */
    public Matrix orthonormalize(Matrix gram) {
        double[] noise = new double[spreads.length];
        for (int c = 0; c < noise.length; c++) {
            noise[c] = ColumnMoments.NOISE * spreads[c].size(0) / unit(c);
        }
        basis = Basis.of(gram, noise);
        projection = basis.rotation().transpose().times(gram);
        return basis.rotation();
    }

    /** The regressors that were dropped as collinear. */
    public List<String> dropped() {
        List<String> dropped = new ArrayList<>(spec.terms());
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
        int place = intercept();
        for (int j = 0; j < kept.length; j++) {
            for (int c = 0; c < kept.length; c++) {
                double slope = basis.rotation().get(kept[c], j) * responseUnit / unit(kept[c]);
                map.add(c, j, slope);
                if (place >= 0) {
                    map.add(place, j, -slope * centre(kept[c]) / spreads[intercept].mean());
                }
            }
        }
        return map;
    }

    /** The user's coefficients when the internal ones are zero. */
    public double[] coefficientShift() {
        double[] shift = new double[columns()];
        if (intercept() >= 0) {
            shift[intercept()] = responseCentre / spreads[intercept].mean();
        }
        return shift;
    }

    /** The internal coefficients that give the user's, which inverts {@link #coefficientMap}. */
    public double[] internalCoefficients(double[] beta) {
        int[] kept = basis.kept();
        double[] standardized = new double[kept.length];
        double atCentre = -responseCentre;
        for (int c = 0; c < kept.length; c++) {
            standardized[c] = beta[c] * unit(kept[c]) / responseUnit;
            atCentre += beta[c] * centre(kept[c]);
        }
        if (intercept() >= 0) {
            standardized[intercept()] += atCentre / spreads[intercept].mean() * unit(intercept) / responseUnit;
        }
        return basis.coordinates(standardized);
    }

    /**
     * The internal coefficients whose mean is one of the user's regressors, for a response without units. A regressor
     * that was dropped is a combination of the others, and so has them too.
     */
    public double[] coordinatesOf(int regressor) {
        int place = Arrays.binarySearch(basis.kept(), regressor);
        if (place >= 0) {
            return internalCoefficients(Matrix.identity(columns()).column(place));
        }
        double[] centre = internalCoefficients(constantMean(centre(regressor)));
        return Vectors.plus(centre, unit(regressor), projection.column(regressor));
    }

    /** A change of the internal coefficients, less its part in the regressors that are zero in most rows. */
    public double[] withoutSparse(double[] change) {
        double[] standardized = Vectors.select(basis.rotation().times(change), basis.kept());
        for (int c = 0; c < standardized.length && intercept >= 0; c++) {
            standardized[c] = spreads[basis.kept()[c]].isSparse() ? 0 : standardized[c];
        }
        return basis.coordinates(standardized);
    }

    public boolean hasSparse() {
        return intercept >= 0 && Arrays.stream(spreads).anyMatch(ColumnMoments::isSparse);
    }

    /** The user's coefficients of an equation whose mean is a constant, or zeros if it has no intercept. */
    public double[] constantMean(double mean) {
        double[] beta = new double[columns()];
        if (intercept() >= 0) {
            beta[intercept()] = mean / spreads[intercept].mean();
        }
        return beta;
    }

    /** The size of a coefficient that moves the response by one standard deviation when the regressor moves by one. */
    public double typicalEffect(int column) {
        return responseUnit / unit(basis.kept()[column]);
    }

    public EquationSummary summary() {
        Map<String, Long> byLabel = new LinkedHashMap<>();
        for (int code = 0; code < counts.length; code++) {
            if (counts[code] > 0) {
                byLabel.put(spec.response().label(code), counts[code]);
            }
        }
        return new EquationSummary(spec.name(), spec.response().kind(), rows, byLabel);
    }

    private double centre(int column) {
        return intercept >= 0 && column != intercept ? spreads[column].mean() : 0;
    }

    private double unit(int column) {
        return spreads[column].unit(centre(column));
    }
}
