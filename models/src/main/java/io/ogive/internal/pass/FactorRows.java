package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.family.RowTerms;
import java.util.List;

/**
 * The terms of the sequential estimator (Arcidiacono and Jones 2003). Equation j's factor is the likelihood of the
 * equations up to j over that of those before it. Only the first depends on j's own parameters, so their terms are its
 * scores.
 */
public final class FactorRows extends RowModel {
    /** The rows of the equations up to one, and the patterns that they leave. */
    public record Leading(RowModel rows, List<Pattern> patterns) {}

    private final List<Leading> factors;

    public FactorRows(List<Leading> factors) {
        super(factors.getLast().rows.predictor);
        this.factors = factors;
    }

    @Override
    public void differentiate(Block block, boolean withInformation, Workspace w) {
        RowTerms own = w.otherTerms;
        own.begin(w.ones);
        for (int j = 0; j < factors.size(); j++) {
            if (block.pattern.applies(j)) {
                Leading leading = factors.get(j);
                leading.rows.differentiate(block.as(leading.patterns.get(block.pattern.index)), false, w);
                for (int index = 0; index < w.terms.count; index++) {
                    if (predictor.layout.factor(w.terms.position[index]) == j) {
                        own.copy(w.terms, index);
                    }
                }
            }
        }
        // The last equation that applies left the whole row's likelihood.
        w.terms.begin(w.terms.logLikelihood);
        for (int index = 0; index < own.count; index++) {
            w.terms.copy(own, index);
        }
    }
}
