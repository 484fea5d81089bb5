package io.ogive.internal.sampling;

import io.ogive.Fitting;
import io.ogive.NoPosteriorException;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.data.Design;
import io.ogive.internal.fit.Search;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Direction;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.LocalMaximum;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.QuasiNewton;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import io.ogive.internal.sampling.LaplaceMixture.Component;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes sure that a posterior exists, and finds its modes and the Laplace approximation at each. */
final class Mode {
    private static final int STEP_LIMIT = 300;

    /** Within a thirtieth of a standard deviation, which is all that a start and a proposal need. */
    private static final double NEAR = 1e-3;

    /** The prior keeps a correlation's mode inside ±1, so its search starts no further out than this. */
    private static final double STRONG = 3;

    final List<Warning> warnings = new ArrayList<>();

    private final ModelPlan model;
    private final Problem problem;
    private final PosteriorDensity posterior;
    private final List<double[]> rivals = new ArrayList<>();
    private double[] theta;

    Mode(ModelPlan model, PosteriorDensity posterior) {
        this.model = model;
        this.posterior = posterior;
        problem = model.problem();
        theta = problem.start();
        refuseUnboundedSd();
        warnOfUnboundedScale();
    }

    /** As a discrete response's σ grows in some rows, their likelihood levels off above zero, and a flat prior has no end. */
    private void warnOfUnboundedScale() {
        Layout layout = model.data().layout;
        for (int j = 0; j < layout.equations; j++) {
            List<ParameterId> flat = Arrays.stream(layout.positions(layout.scaleTerm(j)))
                    .filter(posterior.linear().improper::contains)
                    .mapToObj(problem.parameterization().ids()::get)
                    .toList();
            if (!flat.isEmpty() && !model.data().design(j).response().hasUnits()) {
                warnings.add(Warnings.of(
                        Warning.Code.PRIOR_MATTERS,
                        "a flat prior on " + flat.getFirst().name()
                                + " may give no proper posterior, so the draws describe only the region of the maximum; give it a normal prior",
                        flat));
            }
        }
    }

    double[] theta() {
        return theta;
    }

    /** Where the likelihood needs a lattice: looks for separation, at the cost of a search only if there is no other way. */
    void consultSimulatedLikelihood() {
        if (model.isDirect()) {
            problem.separation().ifPresent(this::heed);
            theta = problem.independentMaximum().orElse(theta);
        } else if (!posterior.linear().improper.isEmpty()) {
            heed(new Search(problem, Fitting.defaults().start(values(theta))).verdict);
        }
    }

    /** A likelihood that does not fall away leaves no posterior under an improper prior, and is worth a warning under any. */
    void heed(Verdict verdict) {
        List<Entry> entries = problem.parameterization().entries();
        boolean unbounded = verdict.involved().stream()
                .filter(i -> isScaleCoefficient(i)
                        || (verdict.status() != Status.BOUNDARY
                                && !entries.get(i).location()))
                .anyMatch(posterior.linear().improper::contains);
        boolean onlyLocations = verdict.status() != Status.BOUNDARY
                && !verdict.involved().isEmpty()
                && posterior.linear().improper.containsAll(verdict.involved());
        // As where a line runs through every range: the likelihood stays positive as σ goes to zero.
        boolean looseSd = verdict.involved().stream()
                .anyMatch(i -> entries.get(i).range() == ParameterId.Range.POSITIVE
                        && !posterior.covariance().isProper(i - model.firstCovariance()));
        if (unbounded || onlyLocations || looseSd) {
            throw new NoPosteriorException("the flat prior gives no posterior: " + verdict.message());
        }
        if (verdict.status() != Status.OK) {
            warnings.add(Warnings.of(
                    Warning.Code.PRIOR_MATTERS,
                    "the prior matters here, because of the likelihood alone: " + verdict.message(),
                    verdict.involved().stream().map(i -> entries.get(i).id()).toList()));
        }
    }

    /** Maximises the likelihood, and starts the search for the mode from its local maxima. */
    void consultLikelihood() {
        Search search = new Search(problem, Fitting.defaults());
        Verdict verdict = search.verdict;
        warnings.addAll(search.warnings);
        heed(verdict);
        List<Entry> entries = problem.parameterization().entries();
        boolean correlationsOnly = verdict.status() == Status.BOUNDARY
                && verdict.involved().stream()
                        .noneMatch(i -> entries.get(i).range() == ParameterId.Range.POSITIVE || isScaleCoefficient(i));
        if (verdict.status() == Status.OK || correlationsOnly) {
            theta = inside(search.stop.theta());
            search.rivals.forEach(rival -> rivals.add(inside(rival)));
        }
    }

    private double[] inside(double[] point) {
        double[] start = point.clone();
        for (int p : problem.correlationPositions()) {
            start[p] = Math.clamp(start[p], -STRONG, STRONG);
        }
        return problem.isFeasible(start) ? start : point;
    }

    private boolean isScaleCoefficient(int entry) {
        return problem.parameterization().entries().get(entry).id() instanceof ParameterId.ScaleCoefficient;
    }

    /** Climbs to the posterior's mode from each of the likelihood's maxima. */
    LaplaceMixture approximate() {
        List<Component> modes = new ArrayList<>(List.of(climb(theta)));
        for (double[] rival : rivals) {
            try {
                Component other = climb(rival);
                if (modes.stream().allMatch(known -> known.distance(other.mode()) > LocalMaximum.SAME_WITHIN)) {
                    modes.add(other);
                }
            } catch (NoPosteriorException | SingularMatrixException none) {
                warnings.add(Warnings.of(
                        Warning.Code.POOR_MIXING,
                        "the posterior has no mode near a lower maximum or boundary of the likelihood,"
                                + " so the draws may miss any mass that lies there"));
            }
        }
        return new LaplaceMixture(modes);
    }

    private Component climb(double[] start) {
        Parameterization names = problem.parameterization();
        Path path = new Path(STEP_LIMIT, point -> !names.atEdge(point).isEmpty());
        double[] near = posterior.hasAnalyticHessian()
                ? start
                : QuasiNewton.climb(posterior, start, path, _ -> false).theta();
        Stop stop = Quadratic.newton(posterior, near, path);
        double[] mode = stop.theta();
        Evaluation at = stop.observed() == null ? posterior.evaluate(mode, Curvature.OBSERVED) : stop.observed();
        List<Integer> edge = names.atEdge(mode);
        if (!edge.isEmpty()) {
            throw new NoPosteriorException("there is no posterior: its density keeps rising toward "
                    + Verdict.describeBoundary(names, mode, edge.subList(0, 1)));
        }
        if (!at.isFinite()
                || Cholesky.of(at.information()) == null
                || Direction.of(at.information(), at.score).criterion() > NEAR) {
            throw new NoPosteriorException(
                    "the posterior has no mode that could be found; give the parameters proper priors");
        }
        return new Component(mode, at.logLikelihood, at.information());
    }

    /**
     * As σ and an equation's free coefficients grow together, each row with two ends divides the density by σ, and each
     * such coefficient widens it by σ. Under truncation the likelihood does not fall at all.
     */
    private void refuseUnboundedSd() {
        List<Entry> entries = problem.parameterization().entries();
        for (int k = 0; k < model.freeSds().length; k++) {
            int j = model.freeSds()[k];
            Design design = model.data().design(j);
            String sigma = entries.get(model.firstCovariance() + k).name();
            long free = posterior.linear().improper.stream()
                    .filter(i -> entries.get(i).id() instanceof ParameterId.Coefficient coefficient
                            && coefficient.equation().equals(design.name()))
                    .count();
            double closed = model.data().dataset.closedWeight(j);
            boolean proper = posterior.covariance().isProper(k);
            if (design.response().sharesScale() || problem.parameterization().isFixed(model.firstCovariance() + k)) {
                // The first utility's pinned variance sets the scale of the others, and a fixed σ has its own.
                continue;
            }
            if ((design.isTruncated() && (free > 0 || !proper)) || closed + (proper ? 1 : 0) <= free) {
                throw new NoPosteriorException("the flat prior gives no posterior: " + design.name()
                        + (design.isTruncated() ? " is truncated" : " has too few uncensored rows")
                        + ", so nothing bounds " + sigma);
            }
            if (closed + (proper ? 1 : 0) <= free + 2 && closed > 0) {
                warnings.add(Warnings.of(
                        Warning.Code.PRIOR_MATTERS,
                        design.name() + " has so few uncensored rows that the posterior has no finite variance;"
                                + " read its quantiles, not its means and standard deviations"));
            }
        }
    }

    private Map<String, Double> values(double[] point) {
        Map<String, Double> byName = new HashMap<>();
        double[] values = problem.parameterization().values(point);
        for (int i = 0; i < values.length; i++) {
            byName.put(problem.parameterization().entries().get(i).name(), values[i]);
        }
        return byName;
    }
}
