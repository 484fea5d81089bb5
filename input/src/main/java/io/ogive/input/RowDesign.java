package io.ogive.input;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The columns that describe how the rows were drawn.
 *
 * @param sampling whether the weights are sampling weights, and not frequencies
 */
public record RowDesign(
        @Nullable String weights,
        boolean sampling,
        @Nullable String clusters) {
    /** Independent rows that count once each. */
    public static final RowDesign PLAIN = new RowDesign(null, false, null);

    List<String> columns() {
        List<String> columns = new ArrayList<>();
        if (weights != null) {
            columns.add(weights);
        }
        if (clusters != null) {
            columns.add(clusters);
        }
        return columns;
    }
}
