package io.ogive.internal.plan;

import io.ogive.Column;

/** A column that knows what it is made from, so that an effect need not read the terms that its variable leaves alone. */
public interface DerivedColumn extends Column {
    /** Takes the same term of the same equation, built again. True only if no row can differ. */
    boolean hasSameSources(Column rebuilt);

    static boolean same(Column term, Column rebuilt) {
        return term.equals(rebuilt) || (term instanceof DerivedColumn derived && derived.hasSameSources(rebuilt));
    }
}
