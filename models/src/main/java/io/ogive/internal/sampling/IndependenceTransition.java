package io.ogive.internal.sampling;

import io.ogive.LevelEffects;
import io.ogive.Sampler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Metropolis-Hastings with independent proposals from the {@link LaplaceMixture} (Tierney 1994). They do not depend on the chain,
 * so one pass evaluates those of many iterations of every chain. The first iteration of each batch knows its point, and
 * makes a random-walk move too, which can leave a tail that the proposals seldom reach.
 */
final class IndependenceTransition implements Transition {
    /** Iterations of a chain in one pass. More would save little: a block is by then read once for 17 evaluations. */
    static final int BATCH = 16;

    /** One accepted proposal forgets the start, and {@code auto} asks that most be accepted. */
    static final int ENOUGH_WARMUP = 3 * BATCH;

    private static final int PILOT_PROPOSALS = 128;

    /** A point, with its log posterior once a pass has given it. */
    private static final class Candidate {
        final double[] theta;

        /** The log of the uniform that the acceptance ratio must exceed. */
        final double threshold;

        double logPosterior;

        Candidate(double[] theta, double threshold) {
            this.theta = theta;
            this.threshold = threshold;
        }
    }

    /** A chain's point, and its proposals up to the end of the batch. */
    private static final class Walker {
        Candidate here;
        final Deque<Candidate> ahead = new ArrayDeque<>();

        Walker(double[] theta) {
            here = new Candidate(theta, 0);
        }
    }

    private final Function<List<double[]>, double[]> logPosteriors;
    private final List<LevelEffects> levelEffects;
    private final LaplaceMixture proposal;
    private final Map<Integer, Walker> walkers = new HashMap<>();

    IndependenceTransition(PosteriorDensity posterior, LaplaceMixture proposal) {
        this(posterior::logLikelihoods, proposal, List.of());
    }

    /** For a posterior from which random effects are integrated out, with what to report of those. */
    IndependenceTransition(
            Function<List<double[]>, double[]> logPosteriors,
            LaplaceMixture proposal,
            List<LevelEffects> levelEffects) {
        this.logPosteriors = logPosteriors;
        this.levelEffects = levelEffects;
        this.proposal = proposal;
    }

    /** The share of proposals accepted at equilibrium, E min(w, w')/E w in the importance weights w, from one pass. */
    double acceptance(RandomStream random) {
        List<double[]> points = Stream.generate(() -> proposal.draw(random))
                .limit(PILOT_PROPOSALS)
                .toList();
        double[] logWeights = logPosteriors.apply(points);
        Arrays.setAll(logWeights, i -> logWeights[i] - proposal.logDensity(points.get(i)));
        Arrays.sort(logWeights);
        int n = logWeights.length;
        double smaller = 0;
        double total = 0;
        for (int i = 0; i < n; i++) {
            double weight = StrictMath.exp(logWeights[i] - logWeights[n - 1]);
            smaller += 2 * weight * (n - 1 - i);
            total += weight * (n - 1);
        }
        return smaller / total;
    }

    @Override
    public Sampler sampler() {
        return Sampler.INDEPENDENCE;
    }

    @Override
    public List<LevelEffects> levelEffects() {
        return levelEffects;
    }

    @Override
    public int enoughWarmup() {
        return ENOUGH_WARMUP;
    }

    @Override
    public void advance(List<ChainState> chains) {
        evaluate(chains);
        for (ChainState chain : chains) {
            Walker walker = walker(chain);
            if (chain.done % BATCH == 0) {
                consider(walker, true);
            }
            consider(walker, false);
            chain.theta = walker.here.theta;
        }
    }

    private void consider(Walker walker, boolean symmetric) {
        Candidate next = walker.ahead.removeFirst();
        double logRatio = next.logPosterior - walker.here.logPosterior;
        if (!symmetric) {
            logRatio -= proposal.logDensity(next.theta) - proposal.logDensity(walker.here.theta);
        }
        walker.here = next.threshold < logRatio ? next : walker.here;
    }

    /** Gives each chain that has no proposals left those up to the end of its batch, in one pass. */
    private void evaluate(List<ChainState> chains) {
        List<Candidate> wanted = new ArrayList<>();
        for (ChainState chain : chains) {
            if (!walkers.containsKey(chain.index)) {
                wanted.add(walker(chain).here);
            }
            Deque<Candidate> ahead = walker(chain).ahead;
            if (ahead.isEmpty()) {
                long end = Math.min(chain.length, chain.done - chain.done % BATCH + BATCH);
                for (long iteration = chain.done; iteration < end; iteration++) {
                    RandomStream random = new RandomStream(chain.key(iteration));
                    if (iteration % BATCH == 0) {
                        ahead.add(new Candidate(proposal.step(chain.theta, random), -random.exponential()));
                    }
                    ahead.add(new Candidate(proposal.draw(random), -random.exponential()));
                }
                wanted.addAll(ahead);
            }
        }
        if (!wanted.isEmpty()) {
            double[] values = logPosteriors.apply(
                    wanted.stream().map(candidate -> candidate.theta).toList());
            for (int i = 0; i < values.length; i++) {
                wanted.get(i).logPosterior = values[i];
            }
        }
    }

    private Walker walker(ChainState chain) {
        return walkers.computeIfAbsent(chain.index, _ -> new Walker(chain.theta));
    }
}
