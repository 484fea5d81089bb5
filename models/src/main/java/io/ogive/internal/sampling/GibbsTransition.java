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
import java.util.function.IntConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Data augmentation for any latent normal model (Albert and Chib 1993; Chib 1992; Chib and Greenberg 1998). In each sweep, one
 * pass draws the latent values of all chains and sums their statistics. The coefficients, the cut points and the covariance then
 * move on those statistics alone.
 *
 * <p>What is augmented for an ordered response is the relative position of the latent value within its level, as in Ruud's (1991) EM.
 * A cut point is then not trapped between the nearest latent values, whose gap shrinks as 1/n.
 */
final class GibbsTransition implements Transition {
    private static final int LATENT = 0;
    private static final int PARAMETERS = 1;

    /** With so many parameters, a chain's moves take longer than waking a thread. */
    private static final int PARALLEL_FROM = 80;

    private final ModelPlan model;
    private final LatentRegression.Sweeper sweeper;
    private final Layout layout;
    private final LinearPrior prior;
    private final CovarianceDraw covariance;
    private final LatentState state;
    private SweepSchedule schedule;

    /** By chain, the factors of the last scale move, which the next sweep applies to the latent values. */
    private final double[][] pendingScales;

    private final int approachSweeps;
    private final double[][] levelWeights;

    /** Null without constraints. */
    private final @Nullable ConstrainedLinearDraw constrained;

    /**
     * @param anchor a point near the posterior
     * @param approachSweeps the sweeps of {@link Move#APPROACH} with which a new chain begins, if its start is rough
     */
    GibbsTransition(
            ModelPlan model,
            PosteriorDensity posterior,
            Sampling options,
            SweepSchedule schedule,
            double[] anchor,
            int approachSweeps) {
        this.model = model;
        this.approachSweeps = approachSweeps;
        this.schedule = schedule;
        prior = posterior.linear();
        layout = model.data().layout;
        covariance = new CovarianceDraw(model, posterior, anchor);
        LatentRegression regression = model.regression().orElseThrow();
        boolean floats = options.precision() == Precision.AUTO && regression.suitsFloats(model.expanded(anchor));
        state = model.data().newLatentState(options.chains(), floats);
        sweeper = regression.sweeper(state, model.expanded(anchor));
        pendingScales = new double[options.chains()][0];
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
            sweep(chains, chain -> Counters.key(chain.startKey(), number), Move.APPROACH);
        }
    }

    @Override
    public void advance(List<ChainState> chains) {
        for (int sweep = 0; sweep < schedule.sweeps(); sweep++) {
            int number = sweep;
            sweep(
                    chains,
                    chain -> Counters.key(chain.key(chain.done), number),
                    schedule.move(chains.getFirst().done, sweep));
        }
        schedule.observe(chains);
    }

    private void sweep(List<ChainState> chains, ToLongFunction<ChainState> keys, Move kind) {
        List<ChainSweep> parts = new ArrayList<>();
        for (ChainState chain : chains) {
            long key = Counters.key(keys.applyAsLong(chain), LATENT);
            parts.add(new ChainSweep(chain.index, model.expanded(chain.theta), key, pendingScales[chain.index]));
        }
        List<Moments> drawn = sweeper.sweep(parts);
        IntConsumer move = c -> {
            ChainState chain = chains.get(c);
            RandomStream random = new RandomStream(Counters.key(keys.applyAsLong(chain), PARAMETERS));
            drawParameters(chain, drawn.get(c), kind, random);
        };
        if (layout.size >= PARALLEL_FROM) {
            model.data().each(chains.size(), move);
        } else {
            IntStream.range(0, chains.size()).forEach(move);
        }
    }

    private void drawParameters(ChainState chain, Moments drawn, Move kind, RandomStream random) {
        double[] theta = model.constraints().full(chain.theta).clone();
        Precisions precisions = new Precisions(
                layout.covariance(model.sharing().full(theta)),
                model.data().dataset.groups());
        Matrix normal = model.restricted(drawn.normalMatrix(precisions)).plus(1, prior.precision);
        double[] gradient = Vectors.plus(prior.gradient(theta), 1, model.restricted(drawn.gradient(precisions)));
        if (constrained == null) {
            drawWidths(theta, normal, drawCoefficients(theta, normal, gradient, kind, random), kind, random);
        } else {
            constrained.draw(theta, normal, gradient, kind, random);
        }
        pendingScales[chain.index] =
                covariance.move(theta, drawn.at(model.sharing().full(theta)), kind, random);
        chain.theta = model.constraints().free(theta);
    }

    /** Changes θ in place, and returns the gradient of the conditional log density at the new point. */
    private double[] drawCoefficients(
            double[] theta, Matrix normal, double[] gradient, Move kind, RandomStream random) {
        int[] slopes = Vectors.range(0, model.linear() - (layout.linear - layout.coefficients));
        Cholesky factor = Cholesky.require(normal.select(slopes, slopes));
        double[] change = random.normalStep(factor, Vectors.select(gradient, slopes), kind);
        for (int p : slopes) {
            theta[p] += change[p];
        }
        return Vectors.minus(gradient, normal.times(Arrays.copyOf(change, gradient.length)));
    }

    /** A level's width λ has the density λⁿ times a normal's. Widening it raises the cut points above it too. */
    private void drawWidths(double[] theta, Matrix normal, double[] firstGradient, Move kind, RandomStream random) {
        double[] gradient = firstGradient;
        for (int j = 0; j < layout.equations; j++) {
            for (int level = 1; level <= layout.freeCuts(j); level++) {
                int first = layout.cutPosition(j, level);
                int end = layout.cutPosition(j, layout.freeCuts(j)) + 1;
                double[] bend = new double[gradient.length];
                for (int p = first; p < end; p++) {
                    bend = Vectors.plus(bend, 1, normal.column(p));
                }
                double width = layout.width(theta, j, level);
                double a = 0;
                double b = 0;
                for (int p = first; p < end; p++) {
                    a += bend[p];
                    b += gradient[p] + bend[p] * width;
                }
                double n = levelWeights[j][level];
                double next =
                        kind == Move.REFLECT ? random.reflectPowerNormal(width, n, a, b) : random.powerNormal(n, a, b);
                for (int p = first; p < end; p++) {
                    theta[p] += next - width;
                }
                gradient = Vectors.plus(gradient, width - next, bend);
            }
        }
    }

    @Override
    public void saveShared(DataOutput out) throws IOException {
        schedule.save(out);
    }

    @Override
    public boolean restoreShared(DataInput in, int format) throws IOException {
        if (format == 1) {
            // Its chains are not in step, so they cannot be tuned together.
            schedule = SweepSchedule.fixed(1);
            return true;
        }
        return schedule.restore(in, model.constraints().size);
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
