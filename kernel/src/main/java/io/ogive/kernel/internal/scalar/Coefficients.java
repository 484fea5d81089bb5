package io.ogive.kernel.internal.scalar;

/**
 * Polynomial coefficients, highest power first, as {@code kernel/scripts/fit_coefficients.py} prints them. A numerator
 * and its denominator have one length, so that one loop evaluates both. {@code VectorLoops} writes out
 * {@link #EXP} and {@link #LOG} term by term, so a change in their lengths must be made there too.
 *
 * <p>One set serves all rows: shorter polynomials for the common range would save about 4% of a sweep in doubles, before the
 * cost of finding the rows outside it.
 */
@SuppressWarnings("MutablePublicArray")
public final class Coefficients {
    /** exp(r) for |r| ≤ log(2)/2; relative error 3e-17. */
    public static final double[] EXP = {
        2.498948182330069e-08,
        2.763227585324188e-07,
        2.7557638441171574e-06,
        2.4801486577206558e-05,
        0.00019841269413619963,
        0.001388888895116179,
        0.00833333333356924,
        0.041666666666493046,
        0.16666666666666147,
        0.5000000000000018,
        1.0,
        1.0
    };

    /** (2 atanh(s) - 2s)/s³ as a function of s² ≤ 0.0295; it adds a relative error of 5e-18 to a logarithm. */
    public static final double[] LOG = {
        0.14616358835939017,
        0.1533173054791074,
        0.18182888798456492,
        0.2222221114024645,
        0.28571428625934703,
        0.39999999999899616,
        0.666666666666667
    };

    /** The end of the fit of Mills's ratio. The density is zero in double precision before it. */
    public static final double MILLS_LIMIT = 40;

    /** Mills's ratio Φ(-t)/φ(t) for 0 ≤ t ≤ {@link #MILLS_LIMIT}; relative error 2e-16. */
    public static final double[] MILLS_NUMERATOR = {
        0.0,
        3.534364550237476e-06,
        9.47646164294852e-05,
        0.0012446187368804445,
        0.01035691104956692,
        0.05971623450862975,
        0.2465499277839705,
        0.7289451865219135,
        1.494241104131048,
        1.9459110225868488,
        1.2533141373155001
    };

    public static final double[] MILLS_DENOMINATOR = {
        3.534364550245884e-06,
        9.476461642769937e-05,
        0.0012481531016014572,
        0.010451675656193612,
        0.060953784896838455,
        0.25671729893109785,
        0.7862077530545033,
        1.7210211359261989,
        2.567657111717844,
        2.3504969224210206,
        1.0
    };

    /** The least 4p(1 - p) that the fit of the quantile covers: a little above exp(-30). */
    public static final double QUANTILE_LIMIT = 1e-13;

    /**
     * Φ⁻¹(p)/(2p - 1) as a function of w = -log(4p(1 - p)) ≤ 30; relative error 8e-16. The variable w is that of Giles
     * (2010). One rational function covers the centre and the tails, so no lane branches.
     */
    public static final double[] QUANTILE_NUMERATOR = {
        8.436173051152723e-16,
        1.4856309451409905e-13,
        5.339208163865505e-12,
        3.3997375990439955e-10,
        9.910819333378573e-09,
        2.119054768446013e-07,
        3.595914527807032e-06,
        4.809843231033979e-05,
        0.0005064620227831067,
        0.004218168708322448,
        0.027697698707579228,
        0.13834365966675644,
        0.49775787071724353,
        1.2533141373155001
    };

    public static final double[] QUANTILE_DENOMINATOR = {
        1.4073575732001907e-17,
        1.071215510263854e-14,
        6.717167209034712e-13,
        3.065590620121508e-11,
        1.4728587922992296e-09,
        3.401363403708278e-08,
        6.4811499285737e-07,
        1.0545593622363687e-05,
        0.00010842517822816583,
        0.0012897588964379644,
        0.006761289575160196,
        0.061914656580980755,
        0.13535393226421907,
        1.0
    };

    private Coefficients() {}
}
