package io.ogive.internal.model;

import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.family.Cell;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.pass.ChainSweep;
import io.ogive.internal.pass.DistantBoundsPass;
import io.ogive.internal.pass.GramPass;
import io.ogive.internal.pass.Imputer;
import io.ogive.internal.pass.Integration;
import io.ogive.internal.pass.LatentState;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.MomentsPass;
import io.ogive.internal.pass.MomentsPass.Rows;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.SingleEquationImputer;
import io.ogive.internal.pass.SweepPass;
import io.ogive.internal.pass.SystemImputer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The E-step of every latent normal model: the statistics of the regression that unseen values would allow. */
public final class LatentRegression implements CompleteData {
    /** Moving the complete rows' statistics cancels digits; when this share of their size is left, sum them afresh. */
    private static final double WORN = 1e-3;

    final Layout layout;
    final Dataset dataset;

    /** For each equation, the weight of each level; empty without free cut points. */
    final double[][] levelWeights;

    /** The conditional maximisations: the coefficients, each level's width, and the covariance. */
    final List<Matrix> stepDirections = new ArrayList<>();

    private final PackedData data;
    private final boolean truncated;
    private final boolean collapses;
    private final boolean anyCensored;

    private final double logJacobian;
    private final @Nullable Integration integration;
    private @Nullable Grams grams;
    private @Nullable Moments complete;

    /** X'X for each group of equations: of all rows, and of those that show every value if they are summed apart. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Grams(Matrix[] all, Matrix[] complete) {}

    public LatentRegression(PackedData data) {
        this(data, null);
    }

    LatentRegression(PackedData data, @Nullable Integration integration) {
        this.integration = integration;
        this.data = data;
        layout = data.layout;
        dataset = data.dataset;
        truncated = data.design(0).isTruncated();
        boolean anyComplete = dataset.blocks().stream().anyMatch(block -> block.pattern.isComplete());
        logJacobian = logJacobian(data);
        anyCensored = !dataset.patterns().stream().allMatch(Pattern::isComplete);
        collapses = anyComplete && !truncated;
        levelWeights = new double[layout.equations][0];
        addStep(0, layout.coefficients);
        for (int j = 0; j < layout.equations; j++) {
            if (layout.freeCuts(j) > 0) {
                levelWeights[j] = dataset.levelWeights(j);
                addWidthSteps(j);
            }
        }
        addStep(layout.linear, layout.size);
    }

    /** X'X for each group of equations. */
    Matrix[] grams() {
        return summedGrams().all;
    }

    /** They are summed on first use, since Newton's method does not need them. */
    private Grams summedGrams() {
        if (grams == null) {
            Matrix[] all = GramPass.run(dataset, layout, collapses ? Rows.INCOMPLETE : Rows.ALL, data.runner);
            Matrix[] seen = collapses ? GramPass.run(dataset, layout, Rows.COMPLETE, data.runner) : all;
            for (int g = 0; g < all.length && collapses; g++) {
                all[g] = all[g].plus(1, seen[g]);
            }
            grams = new Grams(all, seen);
        }
        return grams;
    }

    /** The same model with a way to simulate its large boxes. */
    LatentRegression integratedBy(Integration how) {
        return new LatentRegression(data, how);
    }

    /** The same model on a view of its rows. */
    LatentRegression on(PackedData view) {
        return new LatentRegression(view, integration);
    }

    /** Whether the pinned variances may be set free and scaled back. An offset would not scale with them. */
    @Override
    public boolean expands() {
        boolean pinned = false;
        for (int j = 0; j < layout.equations; j++) {
            if (layout.covarianceMap.isPinned(j) && data.design(j).hasOffset()) {
                return false;
            }
            pinned |= layout.covarianceMap.isPinned(j);
        }
        return pinned && layout.equations > 1 && layout.size > layout.linear;
    }

    private void addStep(int from, int to) {
        if (from < to) {
            Matrix directions = new Matrix(layout.size, to - from);
            for (int p = from; p < to; p++) {
                directions.set(p, p - from, 1);
            }
            stepDirections.add(directions);
        }
    }

    /** Widening a level raises its upper cut point and all above it. */
    private void addWidthSteps(int equation) {
        for (int level = 1; level <= layout.freeCuts(equation); level++) {
            Matrix direction = new Matrix(layout.size, 1);
            for (int above = level; above <= layout.freeCuts(equation); above++) {
                direction.set(layout.cutPosition(equation, above), 0, 1);
            }
            stepDirections.add(direction);
        }
    }

    /** What turns a log-likelihood in internal units into the user's. */
    double logJacobian() {
        return logJacobian;
    }

    static double logJacobian(PackedData data) {
        double sum = 0;
        for (int j = 0; j < data.layout.equations; j++) {
            sum -= data.dataset.weight(j, cell -> cell == Cell.POINT)
                    * StrictMath.log(data.design(j).responseUnit());
        }
        return sum;
    }

    @Override
    public LatentExpectation expect(double[] theta, Imputation imputation) {
        MomentsPass pass = new MomentsPass(
                imputer(theta, imputation), dataset.groups().size(), collapses ? Rows.INCOMPLETE : Rows.ALL);
        double[] sums = data.runner.run(pass);
        Moments moments = Moments.of(layout, theta, pass.positions, sums, grams());
        double logLikelihood = MomentsPass.logLikelihood(sums) + logJacobian;
        if (collapses) {
            Moments seen = completeRows(theta);
            moments = moments.plus(seen);
            logLikelihood += seen.logLikelihood(new Precisions(layout.covariance(theta), dataset.groups()));
        }
        return new LatentExpectation(this, moments, logLikelihood);
    }

    /** Whether floats keep enough digits for Gibbs sweeps around a point. */
    public boolean suitsFloats(double[] anchor) {
        return data.runner.run(new DistantBoundsPass(new Predictor(dataset, layout, anchor)))[0] == 0;
    }

    /** One pass of data augmentation for several chains. */
    public interface Sweeper {
        /** Goes on from each chain's latent values, replaces them, and returns their statistics. */
        List<Moments> sweep(List<ChainSweep> chains);
    }

    /**
     * Readies Gibbs sweeps. After one in floats the rows serve no other pass.
     *
     * @param anchor a point near the posterior. The complete rows are summed there for good, so that a resumed run rounds as
     *     the first one did, whatever points each has visited
     */
    public Sweeper sweeper(LatentState state, double[] anchor) {
        Matrix[] design = grams();
        Moments seen = collapses ? sumCompleteRows(anchor) : null;
        return chains -> {
            SweepPass pass = new SweepPass(dataset, layout, state, anchor, chains);
            double[] sums = pass.run(data.runner);
            List<Moments> drawn = new ArrayList<>();
            for (int c = 0; c < chains.size(); c++) {
                double[] theta = chains.get(c).theta();
                Moments moments = Moments.of(layout, theta, pass.positions(c), sums, design);
                drawn.add(seen == null ? moments : moments.plus(seen.at(theta)));
            }
            return drawn;
        };
    }

    /** The statistics of one E-step. */
    public Moments moments(double[] theta, Imputation imputation) {
        return expect(theta, imputation).moments;
    }

    @Override
    public int steps() {
        return stepDirections.size();
    }

    @Override
    public Matrix directions(int step) {
        return stepDirections.get(step);
    }

    /** Ruud (1991, section 5) proves it under truncation for a location model only. */
    @Override
    public boolean isMonotone() {
        return !truncated;
    }

    @Override
    public boolean isFeasible(double[] theta) {
        return layout.isFeasible(theta);
    }

    @Override
    public boolean offers(Class<? extends Imputation> imputation) {
        if (imputation == Imputation.Shared.class && layout.equations > 1) {
            return false;
        }
        return imputation == Imputation.Exact.class || anyCensored;
    }

    @Override
    public boolean noiseIsMissingInformation() {
        return !truncated
                && !dataset.isWeighted()
                && dataset.patterns().stream()
                        .allMatch(pattern -> pattern.dimensions() <= 1 && !pattern.has(Cell.LARGEST));
    }

    /** X'X of the rows that show their values, for a single equation without truncation. */
    Matrix completeGram() {
        return summedGrams().complete[0];
    }

    /** Rows that show every value are summed once, and their statistics are then moved by algebra. */
    private Moments completeRows(double[] theta) {
        if (complete != null) {
            Moments moved = complete.at(theta);
            if (!isWorn(moved, complete)) {
                return moved;
            }
        }
        complete = sumCompleteRows(theta);
        return complete;
    }

    private Moments sumCompleteRows(double[] theta) {
        MomentsPass pass = new MomentsPass(
                imputer(theta, Imputation.EXACT), dataset.groups().size(), Rows.COMPLETE);
        return Moments.of(layout, theta, pass.positions, data.runner.run(pass), summedGrams().complete);
    }

    private boolean isWorn(Moments moved, Moments original) {
        for (int g = 0; g < dataset.groups().size(); g++) {
            for (int j = 0; j < layout.equations; j++) {
                if (!(moved.groups()[g].residual().get(j, j)
                        >= WORN * original.groups()[g].residual().get(j, j))) {
                    return true;
                }
            }
        }
        return false;
    }

    private Imputer imputer(double[] theta, Imputation imputation) {
        Predictor predictor = new Predictor(dataset, layout, theta);
        return layout.equations == 1
                ? new SingleEquationImputer(predictor, imputation)
                : systemImputer(predictor, imputation);
    }

    SystemImputer systemImputer(Predictor predictor, Imputation imputation) {
        return new SystemImputer(predictor, imputation, integration);
    }
}
