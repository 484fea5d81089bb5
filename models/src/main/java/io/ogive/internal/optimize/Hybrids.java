package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.LineSearch.Iterate;
import java.util.Objects;

/** Ruud's (1991) combinations of EM with the quadratic methods, from sections 4 and 7. */
public final class Hybrids {
    /**
     * The threshold Λ, which the paper leaves open, as a share of the rows. Under the outer product the criterion is
     * n times the R² of a regression of ones on the scores, and that product is a fair Hessian once R² is this small.
     */
    private static final double THRESHOLD_PER_ROW = 0.05;

    private Hybrids() {}

    /** EM while the criterion is above the threshold, and BHHH below it. */
    public static Stop switching(CompleteData model, Likelihood likelihood, double[] start, Path path) {
        return mixed(model, likelihood, false, start, path);
    }

    /** Equation 4.15: the BHHH step and the EM step, weighted by exp(-Δ) and exp(-Λ). */
    public static Stop blending(CompleteData model, Likelihood likelihood, double[] start, Path path) {
        return mixed(model, likelihood, true, start, path);
    }

    private static Stop mixed(CompleteData model, Likelihood likelihood, boolean smooth, double[] start, Path path) {
        Quadratic bhhh = new Quadratic(likelihood, Curvature.OUTER, Chart.FLAT);
        Quadratic.Step step = (here, direction, _) -> {
            double excess = (direction.criterion() - THRESHOLD_PER_ROW * likelihood.weight()) / likelihood.unit();
            double hard = excess > 0 ? 0 : 1;
            double share = smooth ? 1 / (1 + StrictMath.exp(excess)) : hard;
            double[] move = Vectors.times(share, direction.step());
            if (share < 1) {
                double[] em = model.maximize(model.expect(here.theta(), Imputation.EXACT), here.theta());
                move = Vectors.plus(move, 1 - share, Vectors.minus(em, here.theta()));
            }
            String pure = share == 0 ? "em" : "bhhh";
            return Quadratic.recorded(bhhh.along(here, move), smooth ? "blend" : pure, path);
        };
        return bhhh.climb(step, false, start, path);
    }

    /** Iterated Newton: a Newton step for each part of the parameters in turn, the parts being those of ECM. */
    public static Stop iteratedNewton(CompleteData model, Likelihood likelihood, double[] start, Path path) {
        Quadratic newton = new Quadratic(likelihood, Curvature.OBSERVED, Chart.FLAT);
        Quadratic.Step step = (here, _, _) -> {
            Iterate reached = null;
            for (int part = 0; part < model.steps(); part++) {
                Iterate from = reached == null ? here : reached;
                Matrix basis = Objects.requireNonNull(model.directions(part));
                Matrix across = basis.transpose();
                Direction within = Direction.of(
                        across.sandwich(from.evaluation().information()), across.times(from.evaluation().score));
                Iterate next = newton.along(from, basis.times(within.step()));
                reached = next == null ? reached : next;
            }
            return Quadratic.recorded(reached, "iterated-newton", path);
        };
        return newton.climb(step, false, start, path);
    }
}
