package io.ogive.kernel.internal.normal;

import io.ogive.kernel.internal.simd.RowMatrices;
import java.lang.foreign.MemorySegment;

/**
 * Corrections to {@link PropagatedBoxes}.
 *
 * @param second of the second moments about the uncorrected mean, as a packed triangle
 */
public record BoxChanges(MemorySegment logMass, RowMatrices mean, RowMatrices second) {}
