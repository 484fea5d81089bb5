package io.ogive.internal.model;

import io.ogive.Method;
import io.ogive.Status;
import io.ogive.internal.data.Design;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.FixedPoint;
import io.ogive.internal.optimize.HeldLikelihood;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.pass.PackedData;
import java.util.Map;
import java.util.Optional;

/** A single latent normal equation, whose likelihood has analytic derivatives and a pass of its own. */
public final class LatentProblem extends PackedProblem {
    /** A subsample has so many rows, and is taken where the data have so many times as many. */
    private static final int ROUGH_ROWS = 20_000;

    private static final int ROUGH_ROWS_PER_PARAMETER = 200;
    private static final int ROUGH_SHARE = 8;
    private static final int ROUGH_STEPS = 12;

    private final LatentRegression regression;

    public LatentProblem(PackedData data) {
        super(data);
        regression = new LatentRegression(data);
    }

    @Override
    public CompleteData completeDataOn(PackedData view) {
        return new LatentRegression(view);
    }

    @Override
    public LatentRegression emSteps() {
        return regression;
    }

    @Override
    Optional<LatentRegression> regression() {
        return plain().filter(_ -> !data.design(0).isTruncated()).map(_ -> regression);
    }

    /** Where σ differs by row, near the maximum with a constant one: a probit without slopes says nothing of its scale. */
    @Override
    public double[] start() {
        return data.layout.isHeteroskedastic()
                ? Quadratic.approach(withConstantSd(subsample().orElse(data)), nullModel(), ROUGH_STEPS)
                : nullModel();
    }

    private Likelihood withConstantSd(PackedData view) {
        return new HeldLikelihood(likelihoodOn(view), data.layout::isScaleCoefficient);
    }

    private Optional<PackedData> subsample() {
        int rows = Math.max(ROUGH_ROWS, ROUGH_ROWS_PER_PARAMETER * data.layout.size);
        return data.dataset.rows() < (long) ROUGH_SHARE * rows ? Optional.empty() : Optional.of(data.subsample(rows));
    }

    /** Rows that the mean predicts perfectly are so whatever their σ, which would drift and confuse the verdict. */
    @Override
    public Optional<Verdict> separation() {
        return data.layout.isHeteroskedastic()
                ? fitHeld(withConstantSd(data), nullModel()).separation(data.layout::isScaleCoefficient)
                : Optional.empty();
    }

    /** The maximum on a subsample. Empty if that has none, or a doubtful one, as a rare level can cause. */
    @Override
    public Optional<double[]> roughMaximum() {
        Optional<PackedData> fewer = subsample();
        if (fewer.isEmpty() || data.design(0).isTruncated()) {
            return Optional.empty();
        }
        Stop stop = Quadratic.newton(likelihoodOn(fewer.get()), start(), new Path(ROUGH_STEPS, _ -> false));
        Evaluation at = stop.observed();
        boolean sound = stop.reason() == Stop.Reason.CONVERGED
                && at != null
                && parameterization().atEdge(stop.theta()).isEmpty()
                && Verdict.identification(parameterization(), stop.theta(), at.information())
                                .status()
                        == Status.OK;
        return sound ? Optional.of(stop.theta()) : Optional.empty();
    }

    @Override
    public Map<Method, Route> ownRoutes() {
        Design design = data.design(0);
        if (data.layout.isHeteroskedastic()
                || design.isTruncated()
                || !(design.censorsBelow() || design.censorsAbove())) {
            return Map.of();
        }
        FixedPoint em = new FixedPoint(regression, likelihood(), Imputation.EXACT);
        return Map.of(Method.FAIR, (start, _, path) -> em.run(new FairStep(this, em), start, path));
    }
}
