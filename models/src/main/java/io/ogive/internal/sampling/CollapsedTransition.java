package io.ogive.internal.sampling;

import io.ogive.internal.algorithm.Curvature;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.internal.Counters;
import java.io.DataInput;

/**
 * Moves on the posterior with the latent values integrated out, from its Laplace approximation. Augmentation slows as the
 * missing information grows, as with rare events (Johndrow et al. 2019); this gets better as the rows grow, because the
 * posterior nears the normal.
 */
final class CollapsedTransition implements Transition {
    private static final int PILOT_MOVES = 24;
    private static final double GOOD_ACCEPTANCE = 0.8;
    private static final int MOST_STEPS = 48;

    /** The pilot has a key of its own, so that the number of steps depends on the problem and not on the seed. */
    private static final long PILOT_KEY = 0;

    private final Hamiltonian moves;
    private final int steps;
    private Hamiltonian.Point here;

    CollapsedTransition(PosteriorDensity posterior, double[] mode, Matrix information) {
        moves = new Hamiltonian(theta -> posterior.evaluate(theta, Curvature.NONE), mode, information);
        here = moves.at(mode);
        int trial = 1;
        while (trial < MOST_STEPS && pilot(trial) < GOOD_ACCEPTANCE) {
            trial += Math.ceilDiv(trial, 2);
        }
        steps = trial;
    }

    private double pilot(int trialSteps) {
        RandomStream random = new RandomStream(Counters.key(PILOT_KEY, trialSteps));
        double sum = 0;
        for (int i = 0; i < PILOT_MOVES; i++) {
            Hamiltonian.Move move = moves.move(here, trialSteps, random);
            here = move.to();
            sum += move.acceptance();
        }
        return sum / PILOT_MOVES;
    }

    @Override
    public void start(double[] theta, long key) {
        here = moves.at(theta);
    }

    @Override
    public double[] next(double[] theta, long key) {
        here = moves.move(here, steps, new RandomStream(key)).to();
        return here.x();
    }

    @Override
    public void restore(double[] theta, DataInput in) {
        here = moves.at(theta);
    }
}
