package io.ogive.workflow.internal.render;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The range of an axis, which is never empty, and its ticks.
 *
 * @param powers whether the values are exponents of ten
 */
record Axis(double low, double high, boolean powers) {
    record Tick(double value, String label) {}

    /** Room at each end, as a share of the range, so that no mark touches the frame. */
    private static final double MARGIN = 0.04;

    /** A narrower range, relative to its values, is rounding error. */
    private static final double NARROWEST = 1e-13;

    /** Values past this would overflow a range. They are treated as infinite. */
    private static final double LARGEST = 1e300;

    /** Holds each value that is finite. */
    static Axis around(double[]... series) {
        DoubleSummaryStatistics values = Arrays.stream(series)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> Math.abs(value) < LARGEST)
                .summaryStatistics();
        double low = values.getCount() == 0 ? 0 : values.getMin();
        double high = values.getCount() == 0 ? 0 : values.getMax();
        double size = Math.max(Math.abs(low), Math.abs(high));
        if (size < 1 / LARGEST) {
            return new Axis(-1, 1, false);
        }
        double margin = MARGIN * (high - low > NARROWEST * size ? high - low : size);
        return new Axis(low - margin, high + margin, false);
    }

    Axis asPowers() {
        return new Axis(Math.floor(low), Math.ceil(high), true);
    }

    /** From 0 at the low end to 1 at the high end. What lies outside is put at the end. */
    double share(double value) {
        return Math.clamp((value - low) / (high - low), 0, 1);
    }

    /** Multiples of 1, 2 or 5 times a power of ten: at most {@code most + 1}, and two if there can be. */
    List<Tick> ticks(int most, boolean whole) {
        double least = Math.max((high - low) / most, whole || powers ? 1 : 0);
        int exponent = (int) Math.floor(Math.log10(least));
        double mantissa = least / Math.pow(10, exponent);
        BigDecimal step = BigDecimal.valueOf(mantissa <= 1 ? 1 : mantissa <= 2 ? 2 : mantissa <= 5 ? 5 : 10)
                .scaleByPowerOfTen(exponent)
                .stripTrailingZeros();
        List<Tick> ticks = new ArrayList<>();
        BigDecimal first = new BigDecimal(low).divide(step, 0, RoundingMode.CEILING);
        for (BigDecimal at = first.multiply(step); at.doubleValue() <= high; at = at.add(step)) {
            ticks.add(new Tick(at.doubleValue(), label(at)));
        }
        return ticks.size() < 2 && least == (high - low) / most ? ticks(most + 1, whole) : ticks;
    }

    private String label(BigDecimal value) {
        if (powers) {
            return value.signum() == 0 ? "1" : "1e" + value.toPlainString();
        }
        if (value.signum() == 0) {
            return "0";
        }
        BigDecimal bare = value.stripTrailingZeros();
        int exponent = bare.precision() - bare.scale() - 1;
        double size = Math.max(Math.abs(low), Math.abs(high));
        return size >= 1e-3 && size < 1e7
                ? value.toPlainString()
                : bare.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }
}
