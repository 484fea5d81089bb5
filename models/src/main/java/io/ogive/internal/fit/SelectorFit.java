package io.ogive.internal.fit;

import io.ogive.Fitting;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.FamilyRows;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The first of two steps: a system's probit, fitted by itself on the system's own blocks. */
final class SelectorFit {
    /** The positions of the probit's coefficients in the system's θ. */
    final int[] positions;

    final Path path;
    final Stop stop;
    final Verdict verdict;

    private final PackedProblem system;
    private final int selector;
    private final double[] others;
    private final Likelihood likelihood = new Rows();

    SelectorFit(PackedProblem system, int selector, Fitting options) {
        this.system = system;
        this.selector = selector;
        positions = system.data.layout.positions(selector);
        others = system.start();
        Parameterization names = new Names();
        double[] start =
                options.start().map(given -> start(given, names)).orElseGet(() -> Vectors.select(others, positions));
        path = new Path(options.maxIterations().orElse(Search.NEWTON_LIMIT), _ -> false);
        stop = Quadratic.newton(likelihood, start, path);
        verdict = Verdict.on(stop, Verdict.continued(stop, names, likelihood), path.steps(), names, likelihood);
    }

    /** Reads the probit's part of a user's start as {@link Search} reads the whole. */
    private double[] start(Map<String, Double> given, Parameterization names) {
        double[] values = names.entries().stream()
                .mapToDouble(entry -> given.getOrDefault(entry.name(), Double.NaN))
                .toArray();
        double[] gamma = system.data.design(selector).mean.internalCoefficients(Vectors.zeroForNaN(values));
        if (!Vectors.isFinite(gamma)) {
            throw new BadInputException("the start lies outside the parameter space");
        }
        return gamma;
    }

    /** The system's own start, with the probit's estimates in place. */
    double[] theta() {
        return embedded(stop.theta());
    }

    Matrix information() {
        Evaluation known = stop.observed();
        return (known == null ? likelihood.evaluate(stop.theta(), Curvature.OBSERVED) : known).information();
    }

    private double[] embedded(double[] gamma) {
        double[] theta = others.clone();
        System.arraycopy(gamma, 0, theta, system.data.layout.firstCoefficient(selector), gamma.length);
        return theta;
    }

    private final class Rows implements Likelihood {
        @Override
        public Evaluation evaluate(double[] gamma, Curvature curvature) {
            PackedData data = system.data;
            FamilyRows rows = new FamilyRows(new Predictor(data.dataset, data.layout, embedded(gamma)), selector);
            Evaluation at = new DerivativePass(rows, curvature).evaluate(data.runner, 0);
            int[] own = Vectors.range(0, curvature == Curvature.NONE ? 0 : gamma.length);
            return new Evaluation(
                    at.logLikelihood,
                    Arrays.copyOf(at.score, gamma.length),
                    at.information().select(own, own));
        }

        @Override
        public boolean offers(Curvature curvature) {
            return curvature == Curvature.NONE || curvature == Curvature.OBSERVED;
        }

        @Override
        public double unit() {
            return system.data.unitWeight();
        }

        @Override
        public double weight() {
            return system.data.dataset.weight();
        }
    }

    private final class Names implements Parameterization {
        @Override
        public List<Entry> entries() {
            return Arrays.stream(positions)
                    .mapToObj(system.parameterization().entries()::get)
                    .toList();
        }

        @Override
        public double[] values(double[] gamma) {
            return Vectors.select(system.parameterization().values(embedded(gamma)), positions);
        }

        @Override
        public Matrix jacobian(double[] gamma) {
            return system.data.design(selector).mean.coefficientMap();
        }
    }
}
