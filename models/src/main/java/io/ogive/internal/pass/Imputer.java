package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import java.io.Serializable;

/** The row-level part of an E-step: what stands in for the unseen errors. */
public abstract class Imputer implements Serializable {
    final Predictor predictor;

    Imputer(Predictor predictor) {
        this.predictor = predictor;
    }

    /** Fills the workspace's {@link Residuals}, which are clear. */
    abstract void impute(Block block, Workspace w);
}
