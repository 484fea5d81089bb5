package io.ogive.internal.data;

import io.ogive.Column;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The column by which rows are clustered, and another if they are clustered two ways. */
public record ClusterColumns(Column first, @Nullable Column second) {
    List<Column> columns() {
        return second == null ? List.of(first) : List.of(first, second);
    }

    ClusterColumns map(UnaryOperator<Column> change) {
        return new ClusterColumns(change.apply(first), second == null ? null : change.apply(second));
    }
}
