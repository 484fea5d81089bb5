package io.ogive.kernel.internal.scalar;

/**
 * The standard normal distribution, one value at a time and over the whole line. It uses neither fused multiply-add nor
 * the platform's exp and log, so its bits are the same on every machine.
 */
public final class Gauss {
    public static final double LOG_ROOT_TWO_PI = 0.9189385332046728;
    public static final double PEAK_DENSITY = 0.3989422804014327;

    /** From here on the continued fraction is short, and hazard - x would lose more than 4 bits. */
    private static final double FRACTION_FROM = 4;

    private static final int NEWTON_LIMIT = 60;

    private Gauss() {}

    /** φ(x). The square is split into an exact part and a small rest, since its rounding would cost x²/2 ulps. */
    public static double density(double x) {
        if (Math.abs(x) > Coefficients.MILLS_LIMIT) {
            return 0;
        }
        double head = Double.longBitsToDouble(Double.doubleToRawLongBits(x) & -1L << 27);
        double rest = -0.5 * (x - head) * (x + head);
        return PEAK_DENSITY * (1 + rest * (1 + 0.5 * rest * (1 + rest / 3))) * StrictMath.exp(-0.5 * head * head);
    }

    /** Φ(x). */
    public static double cdf(double x) {
        double tail = smallerTail(x, density(x));
        return x < 0 ? tail : 1 - tail;
    }

    /** log Φ(x). */
    public static double logCdf(double x) {
        return x > 0 ? StrictMath.log1p(-cdf(-x)) : -0.5 * x * x - LOG_ROOT_TWO_PI - StrictMath.log(hazard(-x));
    }

    /** φ(x)/Φ(-x), which is the mean of the range above x. */
    public static double hazard(double x) {
        if (x < 0) {
            return density(x) / cdf(-x);
        }
        return x <= Coefficients.MILLS_LIMIT ? 1 / mills(x) : x + excess(x);
    }

    /** Φ⁻¹(p). */
    public static double quantile(double p) {
        return quantile(p, 1 - p);
    }

    /** The point that has the two given tails, which sum to 1 and of which the smaller is accurate. */
    static double quantile(double below, double above) {
        double tailProduct = 4 * below * above;
        if (tailProduct >= Coefficients.QUANTILE_LIMIT) {
            return centralQuantile(below - above, StrictMath.log(tailProduct));
        }
        double distance = distanceToShare(0, StrictMath.log(2 * Math.min(below, above)));
        return below < above ? -distance : distance;
    }

    /** The d ≥ 0 at which {@link #logShareBeyond} is the given value, by Newton's method on a concave function. */
    static double distanceToShare(double a, double logShare) {
        if (logShare == Double.NEGATIVE_INFINITY) {
            return Double.POSITIVE_INFINITY;
        }
        double d = -2 * logShare / (hazard(a) + Math.hypot(hazard(a), Math.sqrt(-2 * logShare)));
        for (int i = 0; i < NEWTON_LIMIT; i++) {
            double step = (logShareBeyond(a, d) - logShare) / hazard(a + d);
            d += step;
            if (Math.abs(step) <= 1e-9 * d + 1e-15 / hazard(a)) {
                break;
            }
        }
        return Math.max(d, 0);
    }

    /** log(Φ(-a - d)/Φ(-a)) for a ≥ 0 and a finite d, with no difference of large numbers. */
    static double logShareBeyond(double a, double d) {
        return -d * (a + 0.5 * d) - StrictMath.log1p((d + (excess(a + d) - excess(a))) / hazard(a));
    }

    /** hazard(x) - x: how far the mean of the range above x lies from x. */
    static double excess(double x) {
        return x < FRACTION_FROM ? hazard(x) - x : 1 / (x + fractionTail(x));
    }

    /**
     * The variance of the range above x, 1 - hazard × excess, over the square of the excess. It is rearranged far out so
     * that nothing cancels.
     */
    static double relativeVarianceAbove(double x) {
        double excess = excess(x);
        return x < FRACTION_FROM ? (1 - (x + excess) * excess) / (excess * excess) : fractionTail(x) / excess - 1;
    }

    /** 2/(x + 3/(x + 4/(x + …))), the end of Laplace's fraction for Mills's ratio, to a depth that gives 1e-16. */
    private static double fractionTail(double x) {
        double tail = 0;
        for (int k = 8 + (int) (180 / x); k >= 2; k--) {
            tail = k / (x + tail);
        }
        return tail;
    }

    public static double smallerTail(double x, double density) {
        return density * mills(Math.min(Math.abs(x), Coefficients.MILLS_LIMIT));
    }

    public static double centralQuantile(double centred, double logTailProduct) {
        return centred * rational(Coefficients.QUANTILE_NUMERATOR, Coefficients.QUANTILE_DENOMINATOR, -logTailProduct);
    }

    private static double mills(double t) {
        return rational(Coefficients.MILLS_NUMERATOR, Coefficients.MILLS_DENOMINATOR, t);
    }

    private static double rational(double[] numerator, double[] denominator, double x) {
        double top = numerator[0];
        double bottom = denominator[0];
        for (int k = 1; k < numerator.length; k++) {
            top = top * x + numerator[k];
            bottom = bottom * x + denominator[k];
        }
        return top / bottom;
    }
}
