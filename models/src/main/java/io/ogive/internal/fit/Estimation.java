package io.ogive.internal.fit;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.MissingInformation;
import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.Packer;
import io.ogive.internal.data.Packing;
import io.ogive.internal.data.SharedSpec;
import io.ogive.internal.inference.Aliases;
import io.ogive.internal.inference.Covariance;
import io.ogive.internal.inference.DeltaMethod;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.inference.Intervals;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Secm;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.runtime.CostModel;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Maximum likelihood from end to end: search, judge, find the covariance and report in the user's units. */
public final class Estimation {
    private Estimation() {}

    /** Fits a model, whose equations may share coefficients. */
    public static Fit fit(ModelSpec spec, @Nullable SharedSpec shared, Fitting options) {
        Packing packing = Packing.of(spec, options, () -> Packer.hasWideRow(spec));
        try (PackedData data = PackedData.open(
                spec,
                options.kernel(),
                options.threads(),
                options.memory(),
                CostModel.passes(options),
                packing,
                _ -> {})) {
            return fit(data, () -> ModelPlan.toFit(data, shared, options), options);
        }
    }

    /** Fits a problem that is made on packed rows, and made again if a far outlier may have spoiled their units. */
    public static Fit fit(PackedData data, Supplier<Problem> problem, Fitting options) {
        Fit fit = fit(problem.get(), options);
        // A row that the fit predicts perfectly has no weight in the information, however much of a column's
        // variance it holds.
        if (fit.status() != Status.OK && data.rebaseWithoutOutliers()) {
            Fit again = fit(problem.get(), options);
            return again.status() == Status.OK ? again : fit;
        }
        return fit;
    }

    public static Fit fit(Problem problem, Fitting options) {
        if (options.method() == Method.TWOSTEP && TwoStep.applies(problem) && !options.correctBias()) {
            Fit fit = new TwoStep(problem.plain().orElseThrow(), options).fit();
            fit.history().forEach(options.listener()::iteration);
            return fit;
        }
        return fit(problem, options, () -> new Search(problem, options));
    }

    /** The same with a search of the caller's, which starts only when the options are known to apply. */
    public static Fit fit(Problem problem, Fitting options, Supplier<Search> searcher) {
        return fit(problem, options, searcher, UnaryOperator.identity());
    }

    /** The same where the estimate is a function of the maximum. The covariance is taken at the estimate. */
    public static Fit fit(Problem problem, Fitting options, Supplier<Search> searcher, UnaryOperator<Stop> estimate) {
        Parameterization names = problem.parameterization();
        if (options.factors().isPresent() && names.ids().stream().noneMatch(ParameterId.Loading.class::isInstance)) {
            throw new BadInputException("factors apply only to a system of equations, without classes");
        }
        if (options.correctBias() && problem.absorbed() == 0) {
            throw new BadInputException("the correction of bias applies only to an equation with absorb()");
        }
        Covariance errors = new Covariance(
                options.errors(),
                problem.completeData(),
                problem.likelihood(),
                options.method() == Method.SEQUENTIAL ? problem.sequential().orElse(null) : null,
                problem.isPairwise(),
                problem.sampleDesign(),
                names);
        Search search = searcher.get();
        Optional<BiasCorrection.Result> correction = BiasCorrection.of(problem, search);
        Stop stop = correction
                .map(BiasCorrection.Result::stop)
                .orElseGet(() -> search.verdict.status() == Status.OK ? estimate.apply(search.stop) : search.stop);
        if (search.verdict.status() == Status.SEPARATION) {
            errors.allowSeparation();
        }
        Matrix internal = errors.at(
                stop.equals(search.stop) ? search.informative : stop,
                search.noise(),
                problem::simulatedLouisInformation);
        Optional<IntegrationNoise> integration =
                Double.isFinite(stop.logLikelihood()) ? problem.integrationNoise(stop.theta()) : Optional.empty();
        if (integration.isPresent() && search.noise() == null) {
            internal = internal.plus(1, errors.added(stop, integration.get()));
        }
        if (correction.isPresent()) {
            internal = internal.plus(1, correction.get().noise());
        }
        Verdict reached = correction.map(BiasCorrection.Result::verdict).orElse(search.verdict);
        Verdict verdict = reached.status() == Status.OK ? errors.verdict() : reached;
        if (verdict.status() == Status.OK && !internal.isFinite()) {
            verdict =
                    new Verdict(Status.NOT_IDENTIFIED, "the information matrix at the estimate is singular", List.of());
        }
        Matrix jacobian = names.jacobian(stop.theta()).copy();
        for (int entry : verdict.status() == Status.OK ? errors.withoutVariance() : List.<Integer>of()) {
            for (int p = 0; p < jacobian.columns; p++) {
                jacobian.set(entry, p, 0);
            }
        }
        DeltaMethod factors = new DeltaMethod(jacobian, internal);
        Matrix covariance = reported(names, factors, verdict);
        List<Warning> warnings = new ArrayList<>(problem.warnings());
        warnings.addAll(search.warnings);
        correction.ifPresent(corrected -> warnings.addAll(corrected.warnings()));
        warnings.addAll(errors.warnings);
        Secm secm = errors.secm();
        return new FitResult(
                parameters(names, stop.theta(), covariance),
                covariance,
                factors,
                derived(problem, stop.theta(), verdict.status() == Status.OK ? internal : internal.times(Double.NaN)),
                problem.isPairwise() ? Double.NaN : stop.logLikelihood(),
                integration
                        .map(IntegrationNoise::logLikelihood)
                        .or(() -> correction.map(BiasCorrection.Result::logLikelihoodError))
                        .orElse(0.0),
                problem.sampleDesign().observations(),
                stop.reason() == Stop.Reason.CONVERGED,
                verdict,
                options.method(),
                errors.reported(),
                problem.sampleDesign().clusters().counts(),
                secm == null ? Optional.empty() : Optional.of(missingInformation(names, stop.theta(), secm)),
                search.path.points(),
                List.copyOf(problem.equations()),
                List.copyOf(warnings),
                problem.backend(),
                stop.theta().length + problem.absorbed(),
                problem.constraints(),
                Aliases.byName(names),
                problem.integration(),
                Double.isFinite(stop.logLikelihood()) ? problem.levelEffects(stop.theta()) : List.of());
    }

    private static List<Parameter> derived(Problem problem, double[] theta, Matrix internal) {
        return problem.derived()
                .map(more -> parameters(more, theta, more.jacobian(theta).sandwich(internal)))
                .orElse(List.of());
    }

    /** The delta method, with NaN for the parameters whose estimates mean nothing. */
    static Matrix reported(Parameterization names, DeltaMethod factors, Verdict verdict) {
        Matrix internal = factors.internal();
        Matrix covariance = factors.jacobian().sandwich(internal);
        for (int i = 0; i < covariance.rows; i++) {
            boolean meaningless = verdict.status() == Status.NOT_IDENTIFIED
                    || verdict.involved().contains(i);
            for (int j = 0; j < covariance.rows && meaningless; j++) {
                covariance.setSymmetric(i, j, Double.NaN);
            }
        }
        double[][] slopes = factors.jacobian().toRows();
        boolean varies = Vectors.maxAbs(internal.diagonal()) > Double.MIN_NORMAL;
        for (int i = 0; i < covariance.rows && verdict.status() == Status.OK; i++) {
            double variance = covariance.get(i, i);
            if (!Double.isFinite(variance)
                    || (variance < Double.MIN_NORMAL && varies && Vectors.maxAbs(slopes[i]) > 0)) {
                throw new BadInputException(
                        "the variance of " + names.entries().get(i).name()
                                + " is outside the range of double precision; rescale the columns"
                                + (names.ids().stream().anyMatch(ParameterId.ScaleCoefficient.class::isInstance)
                                        ? ", and centre those of het()"
                                        : ""));
            }
        }
        return covariance;
    }

    static List<Parameter> parameters(Parameterization names, double[] theta, Matrix covariance) {
        double[] values = names.values(theta);
        List<Parameter> parameters = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            parameters.add(Intervals.of(
                    names.entries().get(i).id(),
                    values[i],
                    covariance.get(i, i) == 0 ? Double.NaN : Math.sqrt(covariance.get(i, i))));
        }
        return List.copyOf(parameters);
    }

    private static MissingInformation missingInformation(Parameterization names, double[] theta, Secm secm) {
        Matrix jacobian = names.jacobian(theta);
        double[] complete = jacobian.sandwich(secm.complete()).diagonal();
        double[] observed = jacobian.sandwich(secm.observed()).diagonal();
        Map<String, Double> fractions = new LinkedHashMap<>();
        for (int i = 0; i < complete.length; i++) {
            fractions.put(names.entries().get(i).name(), 1 - complete[i] / observed[i]);
        }
        return new MissingInformation(fractions, secm.largestFraction(), secm.asymmetry());
    }
}
