package io.ogive.internal.plan;

import io.ogive.Fit;
import io.ogive.Warning;
import java.util.List;

/** A fit that can take the warnings which only its formulas show. */
public interface Warnable {
    /** The same fit with some more. */
    Fit withWarnings(List<Warning> more);
}
