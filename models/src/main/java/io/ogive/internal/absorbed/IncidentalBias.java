package io.ogive.internal.absorbed;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.RowTerms;
import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * The leading bias that estimating the effects gives the other parameters (Hahn and Newey 2004; Fernández-Val and Weidner 2016), for
 * rows that are independent given the regressors and the effects.
 *
 * <p>With v for a row's score by its mean and U for its profile score, each level adds -Σ E[U(v² + v')] / 2I to the mean of the score,
 * where I is the level's information. For a normal error v² + v' is the score of log σ over σ², so the expectation is the
 * information between θ and log σ. Expectations are over the outcomes that a row could show. An interval does not tell those, and
 * takes the observed information.
 */
final class IncidentalBias {
    private final Indicators indicators;
    private final PackedData data;
    private final IndexDerivatives terms;
    private final ProfileLikelihood.Point point;
    private final RowModel rows;

    /** The expected profile information of θ, and the mean of its score. */
    final Matrix information;

    final double[] score;

    /** What a pass does with a block's terms for one outcome, given each row's weight times that outcome's probability. */
    private interface Outcome {
        void add(Block block, MemorySegment weights, Workspace w, double[] sums);
    }

    IncidentalBias(Indicators indicators, IndexDerivatives terms, ProfileLikelihood.Point point, double leastShare) {
        this.indicators = indicators;
        this.terms = terms;
        this.point = point;
        data = indicators.rows.data;
        rows = terms.rows(point.theta());
        DerivativePass pass = new DerivativePass(rows, Curvature.OBSERVED);
        Projection projection = new Projection(indicators, point.projection());
        double[] weights = new double[terms.information.length];
        double[] sums = overOutcomes(
                pass.size(),
                (block, probability, w, statistic) -> {
                    pass.addObserved(block, probability, w, statistic);
                    terms.storeInformation(block, probability, w);
                },
                () -> {
                    LevelSystem.add(1, terms.information, weights);
                    projection.accumulate((cross, position) -> terms.addCrossInformation(position, cross));
                });
        LevelSystem system = new LevelSystem(indicators, weights);
        information = projection.reduce(
                pass.information(sums), system, Projection.PRECISION * leastShare * data.dataset.weight());
        score = meanScore(pass, projection, variances(system));
    }

    /** One over each level's information. What two factors share counts once. */
    private double[] variances(LevelSystem system) {
        double[] variances = system.inverse.clone();
        List<Grouping> factors = indicators.factors;
        if (factors.size() == 2) {
            int fewer = factors.get(0).size() < factors.get(1).size() ? 0 : 1;
            int levels = factors.get(fewer).size();
            int sets = indicators.components(0, 1).count;
            double share = sets == levels ? 0 : (levels - sets + 1.0) / levels;
            for (int level = indicators.start(fewer); level < indicators.end(fewer); level++) {
                variances[level] *= share;
            }
        }
        return variances;
    }

    private double[] meanScore(DerivativePass pass, Projection projection, double[] variances) {
        double sd = data.layout.sd(point.theta(), 0);
        boolean measured = data.design(0).response().hasUnits();
        double[] byLevel = new double[indicators.size];
        double[] sums = overOutcomes(
                data.layout.size,
                (block, probability, w, statistic) -> {
                    int n = block.rows;
                    RowTerms row = w.terms;
                    MemorySegment weight =
                            w.multiply(-0.5 / (sd * sd), probability, indicators.times(variances, block, w), 0, n);
                    if (!measured) {
                        MemorySegment bend = w.multiplyAdd(-1, row.score[0], row.score[0], row.information[0][0], n);
                        weight = w.multiply(-1, weight, bend, 0, n);
                    }
                    for (int index = 0; index < row.count; index++) {
                        MemorySegment own = measured ? row.information[index][RowTerms.LOG_SD] : row.score[index];
                        MemorySegment product = w.multiply(1, weight, own, 0, n);
                        pass.addProducts(block, index, product, w, statistic, 0);
                        if (index == 0) {
                            terms.store(block, null, product, terms.score, w);
                        }
                    }
                },
                () -> indicators.addSums(terms.score, byLevel));
        return projection.reduce(sums, byLevel);
    }

    /** Sums a statistic over the outcomes, and takes an action after the pass of each that is possible. */
    private double[] overOutcomes(int size, Outcome work, Runnable after) {
        double[] total = new double[size];
        boolean observed = rows.outcomes() == 0;
        for (int each = 0; each < Math.max(1, rows.outcomes()); each++) {
            int outcome = each;
            double[] sums = data.runner.run(Pass.of(size + 1, (block, w, statistic) -> {
                w.shifts[0] = indicators.times(point.effects(), block, w);
                if (observed) {
                    rows.differentiate(block, true, w);
                } else if (rows.suppose(outcome, block, w)) {
                    w.loops.exp(w.terms.logLikelihood, w.terms.logLikelihood, block.rows);
                } else {
                    return;
                }
                work.add(block, w.weighted(block, observed ? w.ones : w.terms.logLikelihood), w, statistic);
                statistic[size]++;
            }));
            if (sums[size] > 0) {
                LevelSystem.add(1, sums, total);
                after.run();
            }
        }
        return total;
    }
}
