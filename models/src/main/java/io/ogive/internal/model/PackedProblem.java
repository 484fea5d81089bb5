package io.ogive.internal.model;

import io.ogive.EquationSummary;
import io.ogive.Fitting;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.SystemRules;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.pass.FamilyRows;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What every model on packed rows has in common. */
public abstract class PackedProblem implements Problem {
    public final PackedData data;
    private final LatentParameters parameters;
    private final double logJacobian;
    private @Nullable Likelihood likelihood;

    PackedProblem(PackedData data) {
        this(data, false);
    }

    PackedProblem(PackedData data, boolean isPropagated) {
        if (data.layout.size == 0) {
            throw new BadInputException(data.design(0).name() + " has no parameters to estimate");
        }
        this.data = data;
        parameters = new LatentParameters(data, isPropagated);
        logJacobian = LatentRegression.logJacobian(data);
    }

    public static PackedProblem of(PackedData data, Fitting options) {
        if (WideSystem.suits(data, options)) {
            return new WideSystem(data, options);
        }
        if (data.layout.equations > 1) {
            return new LatentSystem(data, options);
        }
        return data.design(0).response().isNormal() ? new LatentProblem(data) : new NonNormalProblem(data);
    }

    /** The E-step and M-step of a view of the same rows under other weights. */
    public abstract CompleteData completeDataOn(PackedData view);

    /** The likelihood of such a view. */
    public Likelihood likelihoodOn(PackedData view) {
        return new RowLikelihood(view, LatentRegression.logJacobian(view), FamilyRows::new);
    }

    /** The likelihood of the equations up to one, as a function of that one's parameters, on such a view. */
    public Likelihood factorOn(PackedData view, int equation) {
        return likelihoodOn(view);
    }

    /** Refuses an equation that is seen to depend on a later response: it then has no likelihood without that one. */
    public final void requireCausalOrder() {
        SystemRules.causalOrder(data.spec.equations(), (i, j) -> Exclusions.selects(data.dataset, i, j))
                .requireInOrder();
    }

    /** Each row's log-likelihood, in internal units, and its scores. */
    public RowModel rows(double[] theta) {
        return new FamilyRows(new Predictor(data.dataset, data.layout, theta));
    }

    /** The same with the scores of each parameter's own factor. */
    public RowModel factorRows(double[] theta) {
        return rows(theta);
    }

    /** What turns the rows' log-likelihood into the user's units. */
    public final double logJacobian() {
        return logJacobian;
    }

    /** The E-step and M-step with a constant σ. */
    public abstract CompleteData emSteps();

    /** Where σ differs by row the complete data have no small sufficient statistics, so EM would gain nothing on Newton's method. */
    @Override
    public @Nullable CompleteData completeData() {
        return data.layout.isHeteroskedastic() ? null : emSteps();
    }

    @Override
    public final Optional<PackedProblem> plain() {
        return data.layout.isHeteroskedastic() ? Optional.empty() : Optional.of(this);
    }

    /** A correlation or a scale can stand in for the coefficients, as where one dummy is both x and z of a probit. */
    @Override
    public boolean mayHaveCurvedRidge() {
        return data.layout.equations > 1 || data.layout.isHeteroskedastic();
    }

    @Override
    public final Likelihood likelihood() {
        if (likelihood == null) {
            likelihood = likelihoodOn(data);
        }
        return likelihood;
    }

    @Override
    public final LatentParameters parameterization() {
        return parameters;
    }

    @Override
    public final double[] startAt(double[] values) {
        // The start, which can cost a pass, only fills in what is missing.
        return parameters.internal(values, Vectors.isFinite(values) ? new double[data.layout.size] : start());
    }

    @Override
    public final boolean isFeasible(double[] theta) {
        return data.layout.isFeasible(theta);
    }

    @Override
    public final double[] towardInterior(double[] theta, double margin) {
        return data.layout.towardInterior(theta, data.dataset.groups(), margin);
    }

    /** The regression that data augmentation samples, for normal errors with a constant σ and no truncation. */
    Optional<LatentRegression> regression() {
        return Optional.empty();
    }

    @Override
    public final SampleDesign sampleDesign() {
        return new SampleDesign(data.observations(), data.spec.samplingWeights(), data.dataset.clusters());
    }

    @Override
    public final List<EquationSummary> equations() {
        return data.dataset.designs().stream().map(Design::summary).toList();
    }

    @Override
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        parameters.aliases().keySet().forEach(id -> warnings.add(Warnings.collinear(id)));
        warnings.addAll(weightWarnings());
        warnings.addAll(DataWarnings.of(data));
        data.dataset.designs().forEach(design -> warnings.addAll(ScaleWarnings.of(design)));
        return warnings;
    }

    final List<Warning> weightWarnings() {
        List<Warning> warnings = new ArrayList<>();
        if (!data.spec.samplingWeights() && !data.dataset.weights().whole()) {
            warnings.add(Warnings.of(
                    Warning.Code.FRACTIONAL_WEIGHTS,
                    "some frequency weights are not whole numbers; if they are sampling weights, say so,"
                            + " or the standard errors will be wrong"));
        }
        return warnings;
    }

    @Override
    public final Backend backend() {
        return data.backend();
    }

    @Override
    public final boolean isSimulated() {
        return data.dataset.needsLattice();
    }

    /** No slopes: a measured response has its own mean and standard deviation, and a categorical one its own shares. */
    final double[] nullModel() {
        Layout layout = data.layout;
        double[] theta = new double[layout.size];
        for (int j = 0; j < layout.equations; j++) {
            Design design = data.design(j);
            if (design.response().isCategorical()) {
                double[] cuts = marginalCuts(j);
                double[] beta =
                        design.mean.internalCoefficients(design.mean.constantMean(-cuts[0] - design.meanOffset()));
                System.arraycopy(beta, 0, theta, layout.firstCoefficient(j), beta.length);
                for (int level = 1; level < cuts.length; level++) {
                    theta[layout.cutPosition(j, level)] = cuts[level] - cuts[0];
                }
            }
        }
        return theta;
    }

    private double[] marginalCuts(int equation) {
        double[] weights = data.dataset.levelWeights(equation);
        double total = Arrays.stream(weights).sum();
        double[] cuts = new double[weights.length - 1];
        double below = 0;
        for (int level = 0; level < cuts.length; level++) {
            below += weights[level];
            cuts[level] = Gauss.quantile(Math.min(below / total, 1 - 1e-15));
        }
        return cuts;
    }

    /** Where Newton's method ends with some parameters held. */
    record HeldFit(Stop stop, Verdict verdict) {
        /** Its verdict if that is separation, in which the held parameters mean nothing either. */
        Optional<Verdict> separation(IntPredicate isHeld) {
            List<Integer> involved = new ArrayList<>(verdict.involved());
            IntStream.range(0, stop.theta().length).filter(isHeld).forEach(involved::add);
            return verdict.status() == Status.SEPARATION
                    ? Optional.of(new Verdict(verdict.status(), verdict.message(), involved))
                    : Optional.empty();
        }
    }

    final HeldFit fitHeld(Likelihood held, double[] start) {
        Stop stop = Verdict.continued(new Stop(Stop.Reason.HANDED_OVER, start, Double.NaN), parameters, held);
        return new HeldFit(stop, Verdict.on(stop, stop, 0, parameters, held));
    }
}
