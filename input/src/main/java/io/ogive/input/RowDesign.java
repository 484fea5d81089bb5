package io.ogive.input;

import io.ogive.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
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

    /** States the values that a row needs. The result is applied once the rows in use are known. */
    UnaryOperator<Model> bind(Table table, Needs needs) {
        Weight weight = weights == null ? null : needs.require(new Weight(needs.binder.number(new Expr.Name(weights))));
        Value ids = clusters == null ? null : needs.require(new ClusterIds(new Stored(table, clusters)));
        return model -> {
            Model clustered = ids == null ? model : model.clusters(ids);
            if (weight == null) {
                return clustered;
            }
            return sampling
                    ? clustered.samplingWeights(weight.within(needs.rows))
                    : clustered.frequencyWeights(weight.within(needs.rows));
        };
    }
}
