package io.ogive.internal.pass;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What an E-step knows of each row's errors e = y* - Xβ, as columns by equation. */
final class Residuals {
    /** The expected error, or a draw of it. */
    final MemorySegment[] mean;

    /** The error at the lower end of a two-sided cell. */
    final MemorySegment[] lowerEnd;

    /** Null where the E-step does not give it. */
    @Nullable
    MemorySegment logLikelihood;

    private final int equations;
    private final @Nullable MemorySegment[] covariances;

    /** Scratch for {@link MomentsPass}: a residual and two cut points for each equation. */
    final LatentColumns latent;

    Residuals(int equations) {
        this.equations = equations;
        mean = new MemorySegment[equations];
        lowerEnd = new MemorySegment[equations];
        covariances = new MemorySegment[equations * equations];
        latent = new LatentColumns(3 * equations);
    }

    void clear() {
        logLikelihood = null;
        Arrays.fill(covariances, null);
    }

    /** The covariance of two errors given the row; null where it is zero. */
    @Nullable
    MemorySegment covariance(int i, int j) {
        return covariances[i * equations + j];
    }

    void setCovariance(int i, int j, MemorySegment column) {
        covariances[i * equations + j] = column;
        covariances[j * equations + i] = column;
    }
}
