package io.ogive.internal.sampling;

import io.ogive.Sampler;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.pass.PackedData;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Scalable Metropolis-Hastings (Cornish, Vanetti, Bouchard-Côté, Deligiannidis and Doucet 2019), which is exact and reads few
 * rows. A proposal must pass one test on the {@link TaylorLikelihood}, and one for each row's remainder. The product of
 * those probabilities is in detailed balance with the posterior. The remainders sum to O(1/√n), so larger data are read less.
 *
 * <p>The proposals are those of {@link IndependenceTransition}. A move whose bound asks for more than a pass costs takes a pass
 * and the usual test. That choice is symmetric in the move's two ends, so the balance holds.
 */
final class SubsampledTransition implements Transition {
    /** A row read alone costs about as much as this many in a pass over two points. */
    private static final double ROW_COST = 50;

    /** No pass costs less than reading this many rows alone. */
    private static final double LEAST_PASS_COST = 50;

    private static final int PILOT_MOVES = 128;

    /** Moves cost little, so a draw makes enough of them to leave its point with this probability. */
    private static final double MOVED = 0.85;

    private static final int MOST_MOVES = 4;

    @SuppressWarnings("ArrayRecordComponent")
    private record State(
            double[] theta, TaylorLikelihood.@Nullable Point expansion, double logPrior, double logProposal) {}

    /** The share of a pilot run's proposals that were accepted. */
    final double acceptance;

    /** The mean cost of a pilot move, in passes. */
    final double cost;

    private final PosteriorDensity posterior;
    private final LaplaceMixture proposal;
    private final TaylorLikelihood likelihood;
    private final double passCost;
    private final int moves;
    private final Map<Integer, State> states = new HashMap<>();
    private long passes;

    SubsampledTransition(PackedData data, PosteriorDensity posterior, LaplaceMixture proposal, RandomStream pilot) {
        this.posterior = posterior;
        this.proposal = proposal;
        likelihood = new TaylorLikelihood(data, proposal.main());
        passCost = Math.max(LEAST_PASS_COST, (double) data.dataset.rows() / ROW_COST);
        State here = state(proposal.main().mode());
        int accepted = 0;
        int tried = 0;
        // Where the bound is of no use, a few passes show it.
        for (; tried < PILOT_MOVES && passes < PILOT_MOVES / 8; tried++) {
            State next = state(proposal.draw(pilot));
            if (accepts(here, next, here.logProposal - next.logProposal, pilot)) {
                here = next;
                accepted++;
            }
        }
        acceptance = (double) accepted / tried;
        cost = ((double) passes + (double) likelihood.rowsRead() / passCost) / tried;
        int needed = 1;
        while (needed < MOST_MOVES && StrictMath.pow(1 - acceptance, needed) > 1 - MOVED) {
            needed++;
        }
        moves = needed;
    }

    /** Whether the rows are here, and each is a normal regression with at most one censored value. */
    static boolean applies(ModelPlan model) {
        PackedData data = model.data();
        return data.isLocal()
                && model.regression().isPresent()
                && model.isDirect()
                && data.dataset.patterns().stream().allMatch(pattern -> pattern.dimensions() <= 1);
    }

    @Override
    public Sampler sampler() {
        return Sampler.SUBSAMPLED;
    }

    @Override
    public int enoughWarmup() {
        return IndependenceTransition.ENOUGH_WARMUP;
    }

    @Override
    public void advance(List<ChainState> chains) {
        for (ChainState chain : chains) {
            RandomStream random = new RandomStream(chain.key(chain.done));
            State here = states.computeIfAbsent(chain.index, _ -> state(chain.theta));
            if (chain.done % IndependenceTransition.BATCH == 0) {
                State next = state(proposal.step(here.theta, random));
                here = accepts(here, next, 0, random) ? next : here;
            }
            for (int move = 0; move < moves; move++) {
                State next = state(proposal.draw(random));
                here = accepts(here, next, here.logProposal - next.logProposal, random) ? next : here;
            }
            states.put(chain.index, here);
            chain.theta = here.theta;
        }
    }

    private State state(double[] theta) {
        TaylorLikelihood.Point expansion = likelihood.at(theta);
        double logPrior = expansion == null ? Double.NEGATIVE_INFINITY : posterior.logPrior(theta);
        return new State(theta, expansion, logPrior, proposal.logDensity(theta));
    }

    private boolean accepts(State from, State to, double logProposalRatio, RandomStream random) {
        TaylorLikelihood.Point start = from.expansion;
        TaylorLikelihood.Point end = to.expansion;
        if (end == null) {
            return false;
        }
        double threshold = -random.exponential() - logProposalRatio;
        if (start != null && likelihood.cost(start, end) <= passCost) {
            return threshold < end.value() + to.logPrior - (start.value() + from.logPrior)
                    && likelihood.accepts(start, end, random);
        }
        passes++;
        double[] exact = posterior.logLikelihoods(List.of(from.theta, to.theta));
        return threshold < exact[1] - exact[0];
    }
}
