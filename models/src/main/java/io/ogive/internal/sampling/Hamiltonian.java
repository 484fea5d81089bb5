package io.ogive.internal.sampling;

import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Evaluation;
import java.util.function.Function;

/**
 * A Metropolis move built on a normal approximation to its target: split Hamiltonian Monte Carlo (Shahbaba, Lan, Johnson
 * and Neal 2014). The approximation's own dynamics are a rotation, taken exactly, and the target's gradient corrects
 * them by kicks. A quarter turn in one step is an independent draw from the approximation, at the cost of one
 * evaluation. More steps follow a target that is further from normal. The move is exact either way.
 */
final class Hamiltonian {
    /** The turn is a quarter, give or take this share, so that no direction returns to where it was. */
    private static final double JITTER = 0.2;

    /** A share of moves takes this many times the steps, to get out of a corner that is stiffer than the centre. */
    private static final int FINER = 4;

    private static final double FINER_SHARE = 0.1;

    /** A point and the target there. */
    @SuppressWarnings("ArrayRecordComponent")
    record Point(double[] x, Evaluation at) {}

    /** Where a move ended, and the probability of accepting its proposal. */
    record Step(Point to, double acceptance) {}

    private final Function<double[], Evaluation> target;
    private final double[] centre;
    private final Metric metric;

    Hamiltonian(Function<double[], Evaluation> target, double[] centre, Metric metric) {
        this.target = target;
        this.centre = centre;
        this.metric = metric;
    }

    Point at(double[] x) {
        return new Point(x, Vectors.isFinite(x) ? target.apply(x) : Evaluation.INFEASIBLE);
    }

    Step move(Point from, int usualSteps, RandomStream random) {
        int steps = random.uniform() < FINER_SHARE ? FINER * usualSteps : usualSteps;
        return turn(from, Math.PI / 2 * (1 + JITTER * (2 * random.uniform() - 1)), steps, random);
    }

    /** A half turn, which ends opposite its start whatever the velocity. */
    Step reflect(Point from, int steps, RandomStream random) {
        return turn(from, Math.PI, steps, random);
    }

    private Step turn(Point from, double wholeAngle, int steps, RandomStream random) {
        if (!from.at.isFinite()) {
            throw new SingularMatrixException();
        }
        double angle = wholeAngle / steps;
        double cosine = StrictMath.cos(angle);
        double sine = StrictMath.sin(angle);
        double[] velocity = metric.draw(random);
        double before = energy(from, velocity);
        Point here = from;
        double[] force = force(here);
        for (int step = 0; step < steps; step++) {
            velocity = Vectors.plus(velocity, angle / 2, force);
            double[] offset = Vectors.minus(here.x, centre);
            here = at(Vectors.plus(Vectors.plus(centre, cosine, offset), sine, velocity));
            if (!here.at.isFinite()) {
                return new Step(from, 0);
            }
            force = force(here);
            velocity = Vectors.plus(Vectors.plus(Vectors.times(cosine, velocity), -sine, offset), angle / 2, force);
        }
        double probability = StrictMath.exp(before - energy(here, velocity));
        return new Step(random.uniform() < probability ? here : from, probability > 0 ? Math.min(1, probability) : 0);
    }

    /** The target's gradient less the approximation's. */
    private double[] force(Point at) {
        return Vectors.plus(metric.solve(at.at.score), 1, Vectors.minus(at.x, centre));
    }

    private double energy(Point at, double[] velocity) {
        return 0.5 * metric.squaredLength(velocity) - at.at.logLikelihood;
    }
}
