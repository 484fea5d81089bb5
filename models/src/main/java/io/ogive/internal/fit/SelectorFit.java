package io.ogive.internal.fit;

import io.ogive.Fitting;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.model.RowLikelihood;
import io.ogive.internal.optimize.ConstrainedLikelihood;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.pass.FamilyRows;
import io.ogive.internal.plan.ConstraintMap;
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
    private final Likelihood likelihood;

    /** From the probit's coefficients to a θ that is the system's start in all else. */
    private final ConstraintMap embedding;

    SelectorFit(PackedProblem system, int selector, Fitting options) {
        this.system = system;
        this.selector = selector;
        positions = system.data.layout.positions(selector);
        double[] start = system.start();
        double[] others = start.clone();
        Arrays.stream(positions).forEach(p -> others[p] = 0);
        embedding = new ConstraintMap(
                Matrix.identity(start.length).select(Vectors.range(0, start.length), positions), others);
        likelihood = new ConstrainedLikelihood(
                new RowLikelihood(system.data, 0, predictor -> new FamilyRows(predictor, selector)), embedding);
        Parameterization names = new Names();
        double[] gamma = options.start().map(given -> start(given, names)).orElseGet(() -> embedding.free(start));
        path = new Path(options.maxIterations().orElse(Search.NEWTON_LIMIT), _ -> false);
        stop = Quadratic.newton(likelihood, gamma, path);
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
        return embedding.full(stop.theta());
    }

    Matrix information() {
        Evaluation known = stop.observed();
        return (known == null ? likelihood.evaluate(stop.theta(), Curvature.OBSERVED) : known).information();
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
            return Vectors.select(system.parameterization().values(embedding.full(gamma)), positions);
        }

        @Override
        public Matrix jacobian(double[] gamma) {
            return system.data.design(selector).mean.coefficientMap();
        }
    }
}
