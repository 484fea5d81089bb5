package io.ogive;

import io.ogive.internal.sampling.PriorSpec;
import io.ogive.kernel.BadInputException;

/**
 * A prior for {@link Sampling}: {@link #weak} or {@link #flat}, with any parameters given priors of their own instead.
 * Parameters go by the names that a fit reports, and {@code "*"} stands for all of a kind that are not named. Immutable.
 *
 * {@snippet :
 * Prior prior = Prior.weak().normal("y~age", 0, 0.1).halfCauchy("sigma(y)", 5).lkj(2);
 * }
 */
public final class Prior {
    final PriorSpec spec;

    private Prior(PriorSpec spec) {
        this.spec = spec;
    }

    /**
     * The default, which is proper and scales with the data. An equation's coefficients have Zellner's g-prior, with
     * covariance s² n (X'X)⁻¹: s is 5 where the error's variance is 1, and otherwise 10 times the response's standard deviation, about
     * its mean. Cut points lie N(0, 5²) from the first, in order. Each σ is half-Cauchy on the response's standard deviation, and the
     * correlation matrix is uniform.
     */
    public static Prior weak() {
        return new Prior(PriorSpec.of(true));
    }

    /** Uniform on the coefficients, the cut points and the correlation matrix, and 1/σ on each standard deviation. */
    public static Prior flat() {
        return new Prior(PriorSpec.of(false));
    }

    /** An independent normal prior for a coefficient or a cut point. */
    public Prior normal(String name, double mean, double sd) {
        if (!Double.isFinite(mean)) {
            throw new BadInputException("the prior mean of " + name + " must be finite, but is " + mean);
        }
        return new Prior(spec.withNormal(name, new PriorSpec.Normal(mean, positive("the prior sd of " + name, sd))));
    }

    /** The density 1/(1 + (σ/scale)²) for a standard deviation. */
    public Prior halfCauchy(String name, double scale) {
        return new Prior(spec.withHalfCauchy(name, positive("the prior scale of " + name, scale)));
    }

    /** The density det(R)^(shape - 1) for the correlation matrix. A shape of 1 is uniform, and more favours zero. */
    public Prior lkj(double shape) {
        return new Prior(spec.withLkj(positive("the LKJ shape", shape)));
    }

    private static double positive(String what, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new BadInputException(what + " must be positive and finite, but is " + value);
        }
        return value;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(spec.weak() ? "weak" : "flat");
        spec.normals()
                .forEach((name, normal) ->
                        text.append(", ").append(name).append(": normal(" + normal.mean() + ", " + normal.sd() + ")"));
        spec.halfCauchyScales()
                .forEach((name, scale) -> text.append(", ").append(name).append(": half-cauchy(" + scale + ")"));
        return text + (spec.lkj() == 1 ? "" : ", lkj(" + spec.lkj() + ")");
    }
}
