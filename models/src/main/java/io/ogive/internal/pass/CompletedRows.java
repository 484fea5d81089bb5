package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.optimize.Imputation;
import java.util.Objects;

/** The rows of a single equation that is not normal, as an E-step at some origin completes them. */
public final class CompletedRows extends RowModel {
    private final Predictor origin;
    private final Imputation.Draws draws;

    public CompletedRows(Predictor predictor, Predictor origin, Imputation imputation) {
        super(predictor);
        this.origin = origin;
        draws = imputation instanceof Imputation.Draws some ? some : new Imputation.Draws(0, 0);
    }

    @Override
    public void differentiate(Block block, boolean withInformation, Workspace w) {
        Objects.requireNonNull(predictor.design(0).response().completion())
                .differentiateCompleted(
                        predictor.rows(block, 0, w), origin.mean(block, 0, w), draws.count(), draws.key());
    }
}
