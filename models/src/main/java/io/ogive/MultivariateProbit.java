package io.ogive;

/**
 * Multivariate probit: yⱼ is 1 where xⱼ'βⱼ + eⱼ is positive, and the errors are jointly normal with unit variances and
 * free correlations. The likelihood is exact up to three equations, and simulated past that.
 *
 * {@snippet :
 * Fit fit = MultivariateProbit.of(Probit.of(works, x), Probit.of(studies, x)).fit();
 * fit.parameter("rho(y1,y2)");
 * }
 */
public final class MultivariateProbit {
    private MultivariateProbit() {}

    /** Takes two or more {@link Probit} equations. Those without names become {@code y1}, {@code y2} and so on. */
    public static Model of(Equation... equations) {
        return Systems.allOfKind("probit", "a multivariate probit", equations);
    }
}
