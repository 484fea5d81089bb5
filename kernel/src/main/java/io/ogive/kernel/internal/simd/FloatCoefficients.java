package io.ogive.kernel.internal.simd;

/** The polynomials of {@link FloatLoops}, from the highest power down, as {@code fit_float_coefficients.py} prints them. */
final class FloatCoefficients {
    /** Φ(-t) is 3e-14 here: too little to move a draw from any range that floats serve. */
    static final float TAIL_LIMIT = 7.5f;

    /** log₂ Φ(-t) on [0, {@link #TAIL_LIMIT}]. Its error moves a draw by at most 6e-8. */
    static final float[] LOG2_TAIL = {
        -2.0483036e-08f,
        6.4474716e-07f,
        -8.655558e-06f,
        6.2826744e-05f,
        -0.00023204109f,
        -0.00010029215f,
        0.007071157f,
        -0.052526075f,
        -0.45919287f,
        -1.1511075f,
        -0.99999994f
    };

    /** 2ʳ on [-½, ½], to a relative 1.2e-7. */
    static final float[] EXP2 = {0.0013521111f, 0.009685389f, 0.055500846f, 0.24021915f, 0.69314724f, 1.0000001f};

    /** log₂(1 + f)/f for 1 + f in [√½, √2]. The logarithm is good to 3e-7. */
    static final float[] LOG2 = {
        0.17067198f, -0.27268192f, 0.29724315f, -0.3589636f, 0.48046708f, -0.7213758f, 1.4426997f
    };

    /** Φ⁻¹(p)/(2p - 1) in w = -log₂(4p(1 - p)) on [0, 37.5], to a relative 1.4e-8. */
    static final float[] QUANTILE_NUMERATOR = {
        2.2429386e-08f, 9.754822e-06f, 0.0002657087f, 0.0041969824f, 0.04387016f, 0.31046757f, 1.2533141f
    };

    static final float[] QUANTILE_DENOMINATOR = {
        6.224849e-07f, 5.841188e-05f, 0.00077638327f, 0.016720308f, 0.066251606f, 1.0f
    };

    private FloatCoefficients() {}
}
