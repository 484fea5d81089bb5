package io.ogive.internal.data;

import io.ogive.EquationSummary;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import io.ogive.internal.term.ColumnMoments;
import io.ogive.internal.term.DenseTerm;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Loops;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One equation's internal units, in which its response is centred and scaled, and the terms of its mean and log scale. */
public final class Design {
    /** A residual this small beside the response's standard deviation is rounding. */
    private static final double EXACT_FIT = 1e-11;

    /** An error whose σ is this many times the response's is on its way to infinity. */
    private static final double ENDLESS_SD = 1e4;

    /** The same under truncation, where the information's rounding error grows as the fourth power of that ratio. */
    private static final double ENDLESS_TRUNCATED_SD = 200;

    public final DenseTerm mean;

    /** The regressors of log σ; none where σ is constant. */
    public final DenseTerm scale;

    private final EquationSpec spec;
    private final List<Slot> varying;
    private final long[] counts;
    private final long rows;

    private final double meanBound;
    private final double responseSd;
    private final double meanOffset;
    private final double responseCentre;
    private final double responseUnit;
    private final double leastSd;
    private final double mostSd;

    Design(EquationReader reader) {
        spec = reader.spec;
        varying = reader.varying;
        int columns = reader.meanColumns.length + reader.scaleColumns.length;
        counts = reader.counts;
        rows = reader.rowsUsed();
        if (rows == 0) {
            throw new BadInputException("there are no rows to estimate " + spec.name() + " from");
        }
        requireRows(spec.name(), columns, rows);
        spec.response().check(spec.name(), counts);

        boolean measured = spec.response().hasUnits();
        meanBound = reader.bounds.mean();
        meanOffset = hasOffset() ? reader.offsetMoments.mean() : 0;
        ColumnMoments response = reader.closedBounds.varies() ? reader.closedBounds : reader.bounds;
        response.refuseTiny(spec.name());
        responseCentre = measured && DenseTerm.interceptAmong(reader.meanColumns) >= 0 ? response.mean() : 0;
        responseUnit = measured ? response.unit(responseCentre) : 1;
        double size = response.size(responseCentre) / responseUnit;
        responseSd = size > 0 ? size : 1;
        leastSd = Math.max(EXACT_FIT, 4 * Math.ulp(responseCentre) / responseUnit);
        mostSd = (isTruncated() ? ENDLESS_TRUNCATED_SD : ENDLESS_SD)
                * Math.max(1, reader.bounds.size(responseCentre) / responseUnit);
        mean = DenseTerm.ofMean(spec.terms(), reader.meanColumns, responseCentre, responseUnit);
        // Where σ is pinned at z = 0, centring z rescales the mean's coefficients by exp(z̄'γ), which an offset cannot
        // follow.
        scale = DenseTerm.ofLogScale(
                spec.scale().terms(),
                reader.scaleColumns,
                measured || (spec.scale().centred() && !hasOffset()));
        for (Slot slot : Slot.ALL) {
            double value = (spec.constant(slot) - (slot.isPosition() ? responseCentre : 0)) / responseUnit;
            Columns.fill(reader.constants[slot.index()], value, Columns.ROWS);
        }
    }

    /** Refuses an equation with more coefficients than rows. */
    public static void requireRows(String name, int columns, long rows) {
        if (columns > rows) {
            throw new BadInputException(name + " has more columns than rows: " + columns
                    + " coefficients cannot be estimated from " + rows + (rows == 1 ? " row" : " rows"));
        }
    }

    public String name() {
        return spec.name();
    }

    public Response response() {
        return spec.response();
    }

    /** The user's units of the response in one internal unit. */
    public double responseUnit() {
        return responseUnit;
    }

    /** A value of the response, given it in internal units. */
    public double inUserUnits(double value) {
        return responseCentre + responseUnit * value;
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
    public double responseSd() {
        return responseSd;
    }

    public boolean hasOffset() {
        return spec.offset() != null;
    }

    /** Whether the user gave log σ regressors, even if all have been dropped. */
    boolean isHeteroskedastic() {
        return spec.isHeteroskedastic();
    }

    public boolean isTruncated() {
        return spec.response().isTruncated();
    }

    /** Whether each block has a column of its own for a slot. */
    public boolean varies(Slot slot) {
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

    /** Centres and scales a block's bounds and limits in place. */
    public void standardizeSlots(Block block, int equation, Loops loops) {
        for (Slot slot : varying) {
            MemorySegment column = block.slot(equation, slot);
            double shift = slot.isPosition() ? -responseCentre / responseUnit : 0;
            loops.affine(1 / responseUnit, column, shift, column, block.rows);
        }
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
}
