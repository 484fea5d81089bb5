package io.ogive.internal.fit;

import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.inference.Aliases;
import io.ogive.internal.inference.DeltaMethod;
import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.Exclusions;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.pass.MillsPass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Heckman's (1979) two-step estimator, with the covariance of Greene (1981).
 *
 * <p>Where an outcome is seen, y = x'β + λm + v. Here m is the mean of the probit's error given the row, λ = ρσ, and v has
 * variance σ² - λ²δ, with δ as in {@link MillsPass}. Since ∂m/∂γ = -δz, least squares on W = [X, m] errs by
 * (W'W)⁻¹W'v + G(γ̂ - γ), where G = λ(W'W)⁻¹W'ΔZ. The two terms are uncorrelated, which gives the whole covariance.
 */
final class TwoStep {
    private final PackedProblem system;
    private final PackedData data;
    private final int selector;
    private final TwoStepParameters names;
    private final SelectorFit probit;
    private final MillsPass pass;
    private final double[] statistic;
    private final List<MillsRegression> outcomes = new ArrayList<>();

    /** Takes both steps, on a model to which the method {@link #applies}. */
    TwoStep(PackedProblem system, Fitting options) {
        this.system = system;
        data = system.data;
        selector = selector(data.dataset).orElseThrow();
        int[] equations = IntStream.range(0, data.layout.equations)
                .filter(j -> j != selector)
                .toArray();
        names = new TwoStepParameters(system, equations);
        refuseOtherErrors(options);
        refuseUnknownStart(options);
        probit = new SelectorFit(system, selector, options);
        pass = new MillsPass(new Predictor(data.dataset, data.layout, probit.theta()), selector);
        statistic = data.runner.run(pass);
        for (int j : equations) {
            outcomes.add(new MillsRegression(pass, statistic, data.layout, selector, j));
        }
    }

    static boolean applies(Problem problem) {
        return problem.plain()
                .filter(system -> system.data.layout.equations > 1
                        && selector(system.data.dataset).isPresent())
                .isPresent();
    }

    /** The probit that selects every other equation, if those are all linear. */
    private static OptionalInt selector(Dataset data) {
        int count = data.designs().size();
        return IntStream.range(0, count)
                .filter(i -> data.designs().get(i).response().isBinary())
                .filter(i -> IntStream.range(0, count)
                        .filter(j -> j != i)
                        .allMatch(j -> data.designs().get(j).response().isLinear() && Exclusions.selects(data, i, j)))
                .findFirst();
    }

    private void refuseOtherErrors(Fitting options) {
        Errors asked = options.errors().orElse(Errors.OIM);
        String refused;
        if (data.dataset.clusters().cells() > 0) {
            refused = "clusters";
        } else if (data.spec.samplingWeights()) {
            refused = "sampling weights";
        } else if (asked != Errors.OIM) {
            refused = asked + " standard errors";
        } else {
            return;
        }
        throw new BadInputException(refused + " do not apply to method " + Method.TWOSTEP
                + ", which has only Heckman's corrected errors; use method " + Method.AUTO + " for them");
    }

    /** Only the probit needs a start, which may come from a fit by either route. */
    private void refuseUnknownStart(Fitting options) {
        List<String> known = Stream.concat(names.entries().stream(), system.parameterization().entries().stream())
                .map(Entry::name)
                .distinct()
                .toList();
        options.start().ifPresent(given -> given.keySet().forEach(name -> Search.indexInStart(name, known)));
    }

    Fit fit() {
        double[] theta = Arrays.copyOf(Arrays.copyOf(probit.theta(), data.layout.coefficients), size());
        for (MillsRegression outcome : outcomes) {
            int[] positions = positions(outcome);
            for (int c = 0; c < positions.length; c++) {
                theta[positions[c]] += outcome.step[c];
            }
        }
        Verdict verdict = verdict();
        boolean sound = verdict.status() == Status.OK;
        Matrix internal = sound ? covariance() : Matrix.filled(size(), Double.NaN);
        DeltaMethod factors = new DeltaMethod(names.jacobian(theta), internal);
        Matrix covariance = Estimation.reported(names, factors, verdict);
        List<Warning> warnings = new ArrayList<>(system.warnings());
        List<Parameter> implied = sound ? implied(warnings) : List.of();
        return new FitResult(
                Estimation.parameters(names, theta, covariance),
                covariance,
                factors,
                implied,
                Double.NaN,
                0,
                data.observations(),
                probit.stop.reason() == Stop.Reason.CONVERGED,
                verdict,
                Method.TWOSTEP,
                Errors.OIM,
                List.of(),
                Optional.empty(),
                probit.path.points(),
                system.equations(),
                List.copyOf(warnings),
                system.backend(),
                theta.length,
                List.of(),
                Aliases.byName(system.parameterization()),
                Optional.empty(),
                List.of());
    }

    private Verdict verdict() {
        if (probit.verdict.status() != Status.OK) {
            return probit.verdict;
        }
        for (MillsRegression outcome : outcomes) {
            String name = name(outcome.equation);
            if (outcome.collinear) {
                return new Verdict(
                        Status.NOT_IDENTIFIED,
                        "the model is not identified: the inverse Mills ratio is collinear with the regressors of "
                                + name + ", and the data do not determine " + new ParameterId.Lambda(name).name(),
                        List.of());
            }
            if (outcome.fitsExactly() || data.design(outcome.equation).isExtreme(Math.sqrt(outcome.variance()))) {
                return new Verdict(
                        Status.BOUNDARY,
                        "the second step fits " + name + " exactly, which is at the boundary of "
                                + new ParameterId.Sigma(name).name(),
                        List.of());
            }
        }
        return Verdict.OK;
    }

    private Matrix covariance() {
        int[] gamma = Vectors.range(0, probit.positions.length);
        Matrix influence = new Matrix(size(), gamma.length);
        insert(Matrix.identity(gamma.length), probit.positions, gamma, influence);
        Matrix secondStep = new Matrix(size(), size());
        for (MillsRegression a : outcomes) {
            Matrix slope = a.sums.timesDelta().select(a.columns, probit.positions);
            insert(a.bread.times(slope).times(a.lambda()), positions(a), gamma, influence);
            for (MillsRegression b : outcomes) {
                MillsPass.Sums shared = pass.over(statistic, a.equation, b.equation);
                if (isEmpty(shared)) {
                    continue;
                }
                // Holding |ρ| to 1 keeps every row's variance positive. It is Stata's default rule, rhosigma.
                double product = a.lambda() * b.lambda();
                double sigma = a.equation == b.equation ? Math.max(a.variance(), product) : a.covariance(b, shared);
                Matrix meat = shared.plain().times(sigma).plus(-product, shared.timesDelta());
                Matrix block = a.bread.times(meat.select(a.columns, b.columns)).times(b.bread);
                insert(block, positions(a), positions(b), secondStep);
            }
        }
        Matrix firstStep =
                influence.sandwich(Cholesky.require(probit.information()).inverse());
        return secondStep.plus(1, firstStep).symmetrized();
    }

    /** The standard deviations and correlations, in the order in which maximum likelihood reports them. */
    private List<Parameter> implied(List<Warning> warnings) {
        List<Parameter> implied = new ArrayList<>();
        for (MillsRegression outcome : outcomes) {
            double sigma = data.design(outcome.equation).responseUnit() * Math.sqrt(outcome.variance());
            implied.add(withoutError(new ParameterId.Sigma(name(outcome.equation)), sigma));
        }
        for (var pair : data.layout.covarianceMap.correlations.pairs()) {
            ParameterId id = new ParameterId.Rho(name(pair.first()), name(pair.second()));
            boolean withSelector = pair.first() == selector || pair.second() == selector;
            double rho = correlation(pair.first(), pair.second());
            implied.add(withoutError(id, rho));
            if (Math.abs(rho) > 1) {
                warnings.add(Warnings.of(
                        Warning.Code.OUT_OF_RANGE,
                        String.format(
                                        Locale.ROOT,
                                        "the two steps imply that %s is %.4f, outside [-1, 1]",
                                        id.name(),
                                        rho)
                                + (withSelector ? "; the standard errors take it as ±1, and sigma as |lambda|" : ""),
                        id));
            }
        }
        return List.copyOf(implied);
    }

    private double correlation(int i, int j) {
        if (i == selector || j == selector) {
            MillsRegression outcome = outcome(i == selector ? j : i);
            return outcome.lambda() / Math.sqrt(outcome.variance());
        }
        return outcome(i).covariance(outcome(j), pass.over(statistic, i, j))
                / Math.sqrt(outcome(i).variance() * outcome(j).variance());
    }

    private MillsRegression outcome(int equation) {
        return outcomes.get(equation < selector ? equation : equation - 1);
    }

    /** The positions of an outcome's coefficients and its λ among the parameters. */
    private int[] positions(MillsRegression outcome) {
        int[] positions = outcome.columns.clone();
        positions[positions.length - 1] = data.layout.coefficients + outcomes.indexOf(outcome);
        return positions;
    }

    private boolean isEmpty(MillsPass.Sums sums) {
        return sums.plain().get(pass.ones(), pass.ones()) == 0;
    }

    private int size() {
        return names.entries().size();
    }

    private String name(int equation) {
        return data.design(equation).name();
    }

    private static Parameter withoutError(ParameterId id, double estimate) {
        return new Parameter(id.name(), estimate, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }

    private static void insert(Matrix block, int[] rows, int[] columns, Matrix into) {
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                into.set(rows[i], columns[j], block.get(i, j));
            }
        }
    }
}
