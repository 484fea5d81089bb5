package io.ogive.internal.plan;

import io.ogive.Column;

/** A regressor that is 1 in the rows that have one level of a factor, and else 0. A fit need not store it. */
public interface LevelIndicator extends Column {
    /** Each row's level. All the indicators of a factor give the same object. */
    Column codes();

    int level();
}
