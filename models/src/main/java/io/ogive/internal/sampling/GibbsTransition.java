package io.ogive.internal.sampling;

import io.ogive.Precision;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.LatentRegression;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.model.Moments;
import io.ogive.internal.pass.ChainSweep;
import io.ogive.internal.pass.LatentState;
import io.ogive.internal.pass.Layout;
import io.ogive.kernel.internal.scalar.Counters;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One sweep of data augmentation for any latent normal model (Albert and Chib 1993; Chib 1992; Chib and Greenberg 1998).
 * One pass draws the latent values of all chains and sums their statistics. The covariance, the coefficients, the cut points and the
 * scale of each pinned equation are then drawn from those statistics alone.
 *
 * <p>What is augmented for an ordered response is the relative position of the latent value within its level, as in Ruud's (1991) EM.
 * A cut point is then not trapped between the nearest latent values, whose gap shrinks as 1/n.
 */
final class GibbsTransition implements Transition {
    private static final int LATENT = 0;
    private static final int PARAMETERS = 1;

    private final ModelPlan model;
    private final LatentRegression.Sweeper sweeper;
    private final Layout layout;
    private final LinearPrior prior;
    private final CovarianceDraw covariance;
    private final LatentState state;

    /** By chain, the factors of the last scale move, which the next sweep applies to the latent values. */
    private final double[][] pendingScales;

    private final int approachSweeps;
    private final double[] weights;
    private final double[][] levelWeights;

    /** Null without constraints. */
    private final @Nullable ConstrainedLinearDraw constrained;

    /**
     * @param anchor a point near the posterior
     * @param approachSweeps the sweeps with which a new chain begins, if its start is rough. They set the covariance to its
     *     conditional mode, since a Metropolis move from so far away would seldom be accepted
     */
    GibbsTransition(
            ModelPlan model, PosteriorDensity posterior, Sampling options, double[] anchor, int approachSweeps) {
        this.model = model;
        this.approachSweeps = approachSweeps;
        prior = posterior.linear();
        layout = model.data().layout;
        covariance = new CovarianceDraw(model, posterior.covariance(), anchor);
        LatentRegression regression = model.regression().orElseThrow();
        boolean floats = options.precision() == Precision.AUTO && regression.suitsFloats(model.expanded(anchor));
        state = model.data().newLatentState(options.chains(), floats);
        sweeper = regression.sweeper(state, model.expanded(anchor));
        pendingScales = new double[options.chains()][0];
        weights = new double[layout.equations];
        Arrays.setAll(weights, model.data().dataset::weight);
        levelWeights = new double[layout.equations][];
        Arrays.setAll(
                levelWeights, j -> layout.freeCuts(j) > 0 ? model.data().dataset.levelWeights(j) : new double[0]);
        constrained = model.constraints().isIdentity() ? null : new ConstrainedLinearDraw(model, levelWeights);
    }

    @Override
    public Sampler sampler() {
        return Sampler.GIBBS;
    }

    @Override
    public void start(List<ChainState> chains) {
        for (int sweep = 0; sweep < approachSweeps && !chains.isEmpty(); sweep++) {
            int number = sweep;
            sweep(chains, chain -> Counters.key(chain.startKey(), number), false);
        }
    }

    @Override
    public void advance(List<ChainState> chains) {
        sweep(chains, chain -> chain.key(chain.done), true);
    }

    private void sweep(List<ChainState> chains, ToLongFunction<ChainState> keys, boolean exact) {
        List<ChainSweep> parts = new ArrayList<>();
        for (ChainState chain : chains) {
            long key = Counters.key(keys.applyAsLong(chain), LATENT);
            parts.add(new ChainSweep(chain.index, model.expanded(chain.theta), key, pendingScales[chain.index]));
        }
        List<Moments> drawn = sweeper.sweep(parts);
        for (int c = 0; c < chains.size(); c++) {
            ChainState chain = chains.get(c);
            RandomStream random = new RandomStream(Counters.key(keys.applyAsLong(chain), PARAMETERS));
            drawParameters(chain, drawn.get(c), exact, random);
        }
    }

    private void drawParameters(ChainState chain, Moments drawn, boolean exact, RandomStream random) {
        double[] theta = model.constraints().full(chain.theta).clone();
        int linear = model.linear();
        if (theta.length > linear) {
            double[] tail = exact
                    ? covariance.next(Arrays.copyOfRange(theta, linear, theta.length), drawn, random)
                    : covariance.mode(drawn);
            System.arraycopy(tail, 0, theta, linear, tail.length);
        }
        Precisions precisions = new Precisions(
                layout.covariance(model.sharing().full(theta)),
                model.data().dataset.groups());
        Matrix normal = model.restricted(drawn.normalMatrix(precisions)).plus(1, prior.precision);
        double[] gradient = Vectors.plus(prior.gradient(theta), 1, model.restricted(drawn.gradient(precisions)));
        if (constrained == null) {
            drawWidths(theta, normal, drawCoefficients(theta, normal, gradient, random), random);
        } else {
            constrained.draw(theta, normal, gradient, random);
        }
        pendingScales[chain.index] = drawScales(theta, drawn, precisions, random);
        chain.theta = model.constraints().free(theta);
    }

    /** Changes θ in place, and returns the gradient of the conditional log density at the new point. */
    private double[] drawCoefficients(double[] theta, Matrix normal, double[] gradient, RandomStream random) {
        int[] slopes = Vectors.range(0, model.linear() - (layout.linear - layout.coefficients));
        Cholesky factor = Cholesky.require(normal.select(slopes, slopes));
        double[] change = Vectors.plus(
                factor.solve(Vectors.select(gradient, slopes)), 1, factor.solveFactor(random.normals(slopes.length)));
        for (int p : slopes) {
            theta[p] += change[p];
        }
        return Vectors.minus(gradient, normal.times(Arrays.copyOf(change, gradient.length)));
    }

    /** A level's width λ has the density λⁿ times a normal's. Widening it raises the cut points above it too. */
    private void drawWidths(double[] theta, Matrix normal, double[] firstGradient, RandomStream random) {
        double[] gradient = firstGradient;
        for (int j = 0; j < layout.equations; j++) {
            for (int level = 1; level <= layout.freeCuts(j); level++) {
                double[] along = new double[gradient.length];
                Arrays.fill(along, layout.cutPosition(j, level), layout.cutPosition(j, layout.freeCuts(j)) + 1, 1);
                double[] bend = normal.times(along);
                double a = Vectors.dot(along, bend);
                double width = layout.width(theta, j, level);
                double change =
                        random.powerNormal(levelWeights[j][level], a, Vectors.dot(along, gradient) + a * width) - width;
                for (int p = 0; p < along.length; p++) {
                    theta[p] += change * along[p];
                }
                gradient = Vectors.plus(gradient, -change, bend);
            }
        }
    }

    /**
     * Marginal augmentation (Liu and Wu 1999; Imai and van Dyk 2005), as a move along the group that the data cannot see:
     * an equation's latent values, coefficients and cut points are multiplied by one g, drawn from the posterior times the
     * Jacobian and the group's measure dg/g. All the utilities of a choice share one g.
     *
     * @return each equation's g
     */
    private double[] drawScales(double[] theta, Moments drawn, Precisions precisions, RandomStream random) {
        Moments moments = drawn.at(model.sharing().full(theta));
        double[] scales = new double[layout.equations];
        Arrays.fill(scales, 1);
        for (int j = 0; j < layout.equations; j++) {

            // Neither an offset nor a constraint would scale with the rest.
            if (!layout.covarianceMap.isPinned(j) || model.data().design(j).hasOffset() || constrained != null) {
                continue;
            }
            boolean choice = model.data().design(j).response().sharesScale();
            double[] moved = new double[model.linear()];
            double power = -1;
            for (int p = 0; p < moved.length; p++) {
                boolean scaled = choice || layout.owner(p) == j;
                moved[p] = scaled ? theta[p] : 0;
                power += scaled ? 1 : 0;
            }
            double a = Vectors.dot(moved, prior.precision.times(moved));
            double b = Vectors.dot(moved, prior.gradient(theta)) + a;
            for (int i = choice ? 0 : j; i < (choice ? layout.equations : j + 1); i++) {
                power += weights[i];
                for (int k = 0; k < layout.equations; k++) {
                    double term = scales[k] * weightedProduct(moments, precisions, i, k);
                    a += choice || k == j ? term : 0;
                    b -= choice || k == j ? 0 : term;
                }
            }
            double g = random.powerNormal(power, a, b);
            Arrays.fill(scales, choice ? 0 : j, choice ? layout.equations : j + 1, g);
            for (int p = 0; p < moved.length; p++) {
                theta[p] += (g - 1) * moved[p];
            }
        }
        return scales;
    }

    private static double weightedProduct(Moments moments, Precisions precisions, int i, int k) {
        double sum = 0;
        for (int g = 0; g < moments.groups().length; g++) {
            sum += precisions.of(g).get(i, k) * moments.groups()[g].residual().get(i, k);
        }
        return sum;
    }

    @Override
    public void save(ChainState chain, DataOutput out) throws IOException {
        out.writeBoolean(state.floats);
        for (double scale : pendingScales[chain.index]) {
            out.writeDouble(scale);
        }
        state.write(chain.index, out);
    }

    @Override
    public void restore(ChainState chain, DataInput in, int format) throws IOException {
        boolean floats = format > 1 && in.readBoolean();
        pendingScales[chain.index] = new double[layout.equations];
        for (int j = 0; j < layout.equations; j++) {
            pendingScales[chain.index][j] = in.readDouble();
        }
        state.read(chain.index, in, floats);
    }
}
