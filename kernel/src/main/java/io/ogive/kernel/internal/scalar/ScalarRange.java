package io.ogive.kernel.internal.scalar;

/**
 * One standard normal on a range [a, b], accurate however far out or narrow the range is. This is the slow path for
 * the rare lanes of {@code Ranges}. An instance is reused, so that the path allocates nothing.
 *
 * <p>The range is first reflected so that a + b ≥ 0. A mean or quantile is then kept as an offset from an anchor: from
 * a where the mass is concentrated near a, else from zero. {@link #locate} can then convert it to the caller's units
 * without losing the offset's digits.
 */
public final class ScalarRange {
    /** Up to this width × largest |x| the density changes by a factor of e² at most, and the series is short. */
    private static final double NARROW = 2;

    private static final int SERIES_TERMS = 36;
    private static final int NEWTON_LIMIT = 30;

    private double a;
    private double b;
    private double width;
    private boolean reflected;
    private boolean narrow;
    private boolean anchored;

    private double logMass;
    private double meanOffset;

    /** About the truncated standard deviation. The variance is stored divided by its square, which could underflow. */
    private double scale;

    private double scaledVariance;

    /** The truncated density at a. */
    private double nearDensity;

    /** The truncated density at b. */
    private double farDensity;

    /** Sums of {@link #series}: the first and second moments about the midpoint, in half-widths. */
    private double firstMoment;

    private double secondMoment;

    /** Takes the width apart from the ends, because their difference has few digits when the range is narrow. */
    public ScalarRange set(double lower, double upper, double rangeWidth) {
        reflected = lower + upper < 0;
        a = reflected ? -upper : lower;
        b = reflected ? -lower : upper;
        width = rangeWidth;
        narrow = width * b <= NARROW;
        anchored = narrow || a >= 0;
        if (narrow) {
            narrowMoments();
        } else if (anchored) {
            tailMoments();
        } else {
            centralMoments();
        }
        return this;
    }

    public double logMass() {
        return logMass;
    }

    public double variance() {
        return variance(1);
    }

    /** The variance in the units of a normal with the given standard deviation. */
    public double variance(double sd) {
        return sd * scale * scaledVariance * (sd * scale);
    }

    public double lowerDensity() {
        return reflected ? farDensity : nearDensity;
    }

    public double upperDensity() {
        return reflected ? nearDensity : farDensity;
    }

    public double mean() {
        return standard(meanOffset);
    }

    public double quantile(double p) {
        return standard(quantileOffset(p));
    }

    /** The mean in the units of a normal with the given parameters and limits. */
    public double mean(double location, double sd, double lower, double upper) {
        return locate(meanOffset, location, sd, lower, upper);
    }

    /** A quantile in the units of a normal with the given parameters and limits. */
    public double quantile(double p, double location, double sd, double lower, double upper) {
        return locate(quantileOffset(p), location, sd, lower, upper);
    }

    private double standard(double offset) {
        double value = anchored ? a + offset : offset;
        return reflected ? -value : value;
    }

    private double locate(double offset, double location, double sd, double lower, double upper) {
        double limit = reflected ? upper : lower;
        return (anchored ? limit : location) + (reflected ? -sd : sd) * offset;
    }

    private void narrowMoments() {
        double half = 0.5 * width;
        double relativeMass = massFromAnchor(width);
        logMass = -0.5 * a * a - Gauss.LOG_ROOT_TWO_PI + StrictMath.log(relativeMass);
        meanOffset = half * (1 + firstMoment);
        scale = half;
        scaledVariance = secondMoment - firstMoment * firstMoment;
        nearDensity = 1 / relativeMass;
        farDensity = densityFromAnchor(width) / relativeMass;
    }

    /** The range above a, less the range above b. */
    private void tailMoments() {
        double share = shareBeyond();
        scale = Gauss.excess(a);
        double first = 1;
        double second = Gauss.relativeVarianceAbove(a) + 1;
        farDensity = 0;
        if (share > 0) {
            double excess = Gauss.excess(b) / scale;
            double beyond = width / scale + excess;
            first -= share * beyond;
            second -= share * (Gauss.relativeVarianceAbove(b) * excess * excess + beyond * beyond);
            farDensity = Gauss.hazard(b) * share / (1 - share);
        }
        logMass = Gauss.logCdf(-a) + StrictMath.log1p(-share);
        first /= 1 - share;
        meanOffset = scale * first;
        scaledVariance = second / (1 - share) - first * first;
        nearDensity = Gauss.hazard(a) / (1 - share);
    }

    /** A wide range around zero holds a third of the mass or more, so the textbook formulas are safe. */
    private void centralMoments() {
        double outside = Gauss.cdf(a) + Gauss.cdf(-b);
        logMass = StrictMath.log1p(-outside);
        nearDensity = Gauss.density(a) / (1 - outside);
        farDensity = Gauss.density(b) / (1 - outside);
        meanOffset = nearDensity - farDensity;
        scale = 1;
        scaledVariance = 1
                + (nearDensity == 0 ? 0 : a * nearDensity)
                - (farDensity == 0 ? 0 : b * farDensity)
                - meanOffset * meanOffset;
    }

    private double quantileOffset(double p) {
        double below = reflected ? 1 - p : p;
        double above = reflected ? p : 1 - p;
        if (narrow) {
            return narrowQuantile(below);
        }
        if (anchored) {
            double share = shareBeyond();
            double logShare =
                    below < 0.5 ? StrictMath.log1p(-below * (1 - share)) : StrictMath.log(above + below * share);
            return Math.min(Gauss.distanceToShare(a, logShare), width);
        }
        double mass = 1 - Gauss.cdf(a) - Gauss.cdf(-b);
        return Gauss.quantile(Gauss.cdf(a) + below * mass, Gauss.cdf(-b) + above * mass);
    }

    private double narrowQuantile(double p) {
        double target = p / nearDensity;
        double d = p * width;
        for (int i = 0; i < NEWTON_LIMIT; i++) {
            double step = (target - massFromAnchor(d)) / densityFromAnchor(d);
            d = Math.max(0, Math.min(width, d + step));
            if (Math.abs(step) <= 1e-9 * d) {
                break;
            }
        }
        return d;
    }

    /** Φ(-b)/Φ(-a). */
    private double shareBeyond() {
        return densityFromAnchor(width) > 0 ? StrictMath.exp(Gauss.logShareBeyond(a, width)) : 0;
    }

    /** φ(a + d)/φ(a). */
    private double densityFromAnchor(double d) {
        return StrictMath.exp(-d * (a + 0.5 * d));
    }

    /** The mass of [a, a + d] over φ(a). */
    private double massFromAnchor(double d) {
        return d * densityFromAnchor(0.5 * d) * series(a + 0.5 * d, 0.5 * d);
    }

    /**
     * The mean of φ(c + δt)/φ(c) over |t| ≤ 1, term by term. Its Taylor coefficients are Hermite polynomials, with
     * (k + 1) g(k + 1) = -cδ g(k) - δ² g(k - 1).
     */
    private double series(double c, double delta) {
        double even = 1;
        double odd = 0;
        double mass = 0;
        double first = 0;
        double second = 0;
        for (int k = 0; k < SERIES_TERMS && Math.abs(even) + Math.abs(odd) > 1e-18; k += 2) {
            odd = -delta * (c * even + delta * odd) / (k + 1);
            mass += even / (k + 1);
            first += odd / (k + 3);
            second += even / (k + 3);
            even = -delta * (c * odd + delta * even) / (k + 2);
        }
        firstMoment = first / mass;
        secondMoment = second / mass;
        return mass;
    }
}
