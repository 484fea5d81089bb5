package io.ogive;

/**
 * Zellner's seemingly unrelated regressions: yⱼ = xⱼ'βⱼ + eⱼ, each seen in full, with jointly normal errors. Maximum
 * likelihood is iterated feasible GLS.
 *
 * {@snippet :
 * Fit fit = SeeminglyUnrelated.of(Linear.of(demand, x1).named("demand"), Linear.of(price, x2).named("price")).fit();
 * fit.parameter("rho(demand,price)");
 * }
 */
public final class SeeminglyUnrelated {
    private SeeminglyUnrelated() {}

    /** Takes two or more {@link Linear} equations. Those without names become {@code y1}, {@code y2} and so on. */
    public static Model of(Equation... equations) {
        return Systems.allOfKind("linear", "a seemingly unrelated regression", equations);
    }
}
