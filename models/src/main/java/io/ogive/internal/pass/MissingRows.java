package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.RowTerms;
import io.ogive.internal.optimize.Imputation;
import io.ogive.kernel.internal.normal.BoxChain;
import java.lang.foreign.MemorySegment;

/**
 * Gives as each row's information its missing information: the covariance of its complete-data score over a Gibbs sample
 * (Louis 1982; Smith Ramírez 2007, section 1.5). Rows are independent, so their covariances add, and estimating each by
 * itself leaves far less noise than the covariance of the total would.
 */
public final class MissingRows extends RowModel {
    private final SystemRows rows;
    private final Imputation.Draws draws;

    public MissingRows(SystemRows rows, Imputation.Draws draws) {
        super(rows.predictor);
        this.rows = rows;
        this.draws = draws;
    }

    @Override
    public void differentiate(Block block, boolean withInformation, Workspace w) {
        RowTerms terms = w.terms;
        w.residuals.clear();
        SystemImputer.Rows conditioned = rows.imputer.condition(block, w);
        terms.begin(conditioned.logDensity());
        if (conditioned.box().size() == 0) {
            return;
        }
        BoxChain chain = SystemImputer.burnedIn(block, conditioned, draws, w);
        score(block, conditioned, chain, w);
        Averages averages = new Averages(terms.count, block.rows, w);
        for (int sweep = 0; sweep < draws.count(); sweep++) {
            int mark = w.mark();
            chain.sweep(sweep);
            score(block, conditioned, chain, w);
            averages.add(terms.score, 1.0 / draws.count());
            w.release(mark);
        }
        MemorySegment[][] covariance = averages.covariance();
        for (int a = 0; a < terms.count; a++) {
            terms.score[a] = averages.mean[a];
            System.arraycopy(covariance[a], 0, terms.information[a], 0, terms.count);
        }
    }

    private void score(Block block, SystemImputer.Rows conditioned, BoxChain chain, Workspace w) {
        rows.imputer.restore(conditioned, chain.state, null, w);
        w.terms.begin(conditioned.logDensity());
        rows.addTerms(block, false, w);
    }
}
