package io.ogive.internal.mixture;

import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Quadratic;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The sum of the classes' weighted likelihoods, as a function of some of their parameters. */
final class WeightedLikelihoodSum implements Likelihood {
    private static final int MOST_STEPS = 20;

    private final MixtureLayout layout;
    private final List<Likelihood> classes;
    private final double[] origin;
    private final int[] free;

    private WeightedLikelihoodSum(
            MixtureLayout layout, List<Likelihood> classes, double[] origin, IntPredicate isFree) {
        this.layout = layout;
        this.classes = classes;
        this.origin = origin;
        free = IntStream.range(0, layout.classes())
                .flatMap(k ->
                        IntStream.range(0, layout.perClass()).filter(isFree).map(p -> layout.position(k, p)))
                .distinct()
                .toArray();
    }

    /** Maximises over the parameters that a test picks from each class's θ, and holds the rest. */
    static double[] maximize(MixtureLayout layout, List<Likelihood> classes, double[] theta, IntPredicate isFree) {
        WeightedLikelihoodSum joint = new WeightedLikelihoodSum(layout, classes, theta, isFree);
        return joint.whole(Quadratic.approach(joint, Vectors.select(theta, joint.free), MOST_STEPS));
    }

    private double[] whole(double[] part) {
        double[] theta = origin.clone();
        for (int i = 0; i < free.length; i++) {
            theta[free[i]] = part[i];
        }
        return theta;
    }

    @Override
    public Evaluation evaluate(double[] part, Curvature curvature) {
        double[] theta = whole(part);
        List<Evaluation> each = IntStream.range(0, classes.size())
                .mapToObj(k -> classes.get(k).evaluate(layout.ofClass(theta, k), curvature))
                .toList();
        if (!each.stream().allMatch(Evaluation::isFinite)) {
            return Evaluation.INFEASIBLE;
        }
        return new Evaluation(
                each.stream().mapToDouble(at -> at.logLikelihood).sum(),
                Vectors.select(layout.gather(each.stream().map(at -> at.score).toList()), free),
                () -> layout.information(
                                each.stream().map(Evaluation::information).toList(), theta, 0)
                        .select(free, free));
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature == Curvature.OBSERVED;
    }

    @Override
    public double weight() {
        return classes.stream().mapToDouble(Likelihood::weight).sum();
    }

    @Override
    public double unit() {
        return classes.stream().mapToDouble(Likelihood::unit).max().orElseThrow();
    }

    @Override
    public double rounding(double[] part) {
        double[] theta = whole(part);
        return IntStream.range(0, classes.size())
                .mapToDouble(k -> classes.get(k).rounding(layout.ofClass(theta, k)))
                .sum();
    }
}
