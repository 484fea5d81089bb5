package io.ogive.internal.sampling;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.optimize.Imputation;

/**
 * Predicts whether data augmentation gives effective draws for less than the exact likelihood does. Costs are counted in the
 * latent values of a sweep, so the answer depends on the data and not on the machine.
 */
final class GibbsCost {
    /** A row's log-likelihood, by the dimensions of its box. */
    private static final double[] OF_BOX = {1, 3, 15, 150};

    /** A default run whose draws cost less than this ends within a few seconds, and is not worth saving on. */
    private static final double CHEAP = 300_000;

    /** The time is only predicted, so the gain must be clear. */
    private static final double MARGIN = 2;

    /** In draws. A default run then still has 500 effective ones. */
    private static final double LONGEST_TIME = 8;

    private final ModelPlan model;
    private final LaplaceMixture modes;
    private final double pass;

    GibbsCost(ModelPlan model, LaplaceMixture modes) {
        this.model = model;
        this.modes = modes;
        double sum = 0;
        for (Block block : model.data().dataset.blocks()) {
            sum += block.rows * OF_BOX[Math.min(block.pattern.dimensions(), OF_BOX.length - 1)];
        }
        pass = sum;
    }

    /**
     * Whether it beats a sampler that takes so many passes for an effective draw. A sweep cannot cross between modes or read a
     * weight, and on other machines each is a job.
     */
    boolean beats(double passes) {
        Dataset data = model.data().dataset;
        boolean possible = data.widestBox() > 1
                && modes.components.size() == 1
                && model.regression().isPresent()
                && model.data().isLocal()
                && !data.isWeighted();
        if (!possible || passes * pass < CHEAP) {
            return false;
        }
        double time = autocorrelationTime();
        return time <= LONGEST_TIME * SweepSchedule.most(model)
                && MARGIN * time * SweepSchedule.work(model) < passes * pass;
    }

    /**
     * With the posterior's covariance V and the complete data's information I, a parameter's time is 2(VIV)ₚₚ/Vₚₚ - 1 sweeps
     * (Liu, Wong and Kong 1994). Reflection halves that, and drawing a row's values one at a time about doubles it again.
     */
    private double autocorrelationTime() {
        Matrix complete = model.regression()
                .orElseThrow()
                .expect(model.expanded(modes.main().mode()), Imputation.EXACT)
                .information();
        Matrix covariance = modes.main().factor().inverse();
        Matrix inflated =
                covariance.sandwich(model.constraints().free(model.sharing().free(complete)));
        double longest = 2;
        for (int p = 0; p < covariance.rows; p++) {
            longest = Math.max(longest, 2 * inflated.get(p, p) / covariance.get(p, p) - 1);
        }
        return longest;
    }
}
