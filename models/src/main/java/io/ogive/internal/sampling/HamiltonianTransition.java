package io.ogive.internal.sampling;

import io.ogive.Sampler;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.sampling.Hamiltonian.Point;
import io.ogive.internal.sampling.Hamiltonian.Step;
import io.ogive.kernel.internal.scalar.Counters;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * {@link Hamiltonian} moves on the posterior with the latent values integrated out, which follow one that is far from normal.
 *
 * <p>Of several modes, a move is built on the one nearest to its start, and is refused if it ends nearer to another, which
 * keeps it reversible. An independence proposal from all the modes then carries the chain between them.
 */
final class HamiltonianTransition implements Transition {
    private static final int PILOT_MOVES = 24;
    private static final double GOOD_ACCEPTANCE = 0.8;
    private static final int MOST_STEPS = 48;

    /** A move is nearly an independent draw where one step will do. More steps tell of a posterior with awkward corners. */
    private static final int WARMUP_PER_STEP = 50;

    private final LaplaceMixture modes;
    private final List<Hamiltonian> moves;
    private final int steps;
    private final Map<Integer, Point> points = new HashMap<>();

    HamiltonianTransition(PosteriorDensity posterior, LaplaceMixture modes, long pilotKey) {
        this.modes = modes;
        moves = modes.components.stream()
                .map(at -> new Hamiltonian(
                        theta -> posterior.evaluate(theta, Curvature.NONE), at.mode(), Metric.of(at.information())))
                .toList();
        Point here = moves.getFirst().at(modes.main().mode());
        int trial = 1;
        for (; trial < MOST_STEPS; trial += Math.ceilDiv(trial, 2)) {
            RandomStream random = new RandomStream(Counters.key(pilotKey, trial));
            double accepted = 0;
            for (int i = 0; i < PILOT_MOVES; i++) {
                Step move = moves.get(modes.nearest(here.x())).move(here, trial, random);
                here = move.to();
                accepted += move.acceptance();
            }
            if (accepted >= GOOD_ACCEPTANCE * PILOT_MOVES) {
                break;
            }
        }
        steps = trial;
    }

    @Override
    public Sampler sampler() {
        return Sampler.HAMILTONIAN;
    }

    @Override
    public int enoughWarmup() {
        return WARMUP_PER_STEP * steps * moves.size();
    }

    @Override
    public void advance(List<ChainState> chains) {
        for (ChainState chain : chains) {
            RandomStream random = new RandomStream(chain.key(chain.done));
            Point here =
                    points.computeIfAbsent(chain.index, _ -> moves.getFirst().at(chain.theta));
            int nearest = modes.nearest(here.x());
            Point moved = moves.get(nearest).move(here, steps, random).to();
            here = modes.nearest(moved.x()) == nearest ? moved : here;
            if (moves.size() > 1) {
                Point proposed = moves.getFirst().at(modes.draw(random));
                here = proposed.at().isFinite() && -random.exponential() < logWeight(proposed) - logWeight(here)
                        ? proposed
                        : here;
            }
            points.put(chain.index, here);
            chain.theta = here.x();
        }
    }

    private double logWeight(Point point) {
        return point.at().logLikelihood - modes.logDensity(point.x());
    }
}
