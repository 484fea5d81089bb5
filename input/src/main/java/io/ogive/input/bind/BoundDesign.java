package io.ogive.input.bind;

import io.ogive.Column;
import io.ogive.Mixture;
import io.ogive.Model;
import io.ogive.MultinomialProbit;
import io.ogive.input.RowDesign;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.Identifiers;
import io.ogive.input.value.SampleFingerprint;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import io.ogive.input.value.Weight;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The weights, clusters and units on a table. A row needs them whichever equations apply to it. */
public final class BoundDesign {
    final RequiredValues required;

    final RowDesign design;
    private final @Nullable Column weights;
    private final @Nullable Column clusters;
    private final @Nullable Column secondClusters;
    private final @Nullable Column units;

    public BoundDesign(RowDesign design, DataTable table) {
        required = new RequiredValues(table);
        this.design = design;
        weights = design.weights() == null ? null : weights(design.weights());
        clusters = identifiers(design.clusters(), "cluster");
        secondClusters = identifiers(design.secondClusters(), "cluster");
        units = identifiers(design.panel(), "unit");
    }

    /** A model reads the weights of dropped rows too. */
    private Column weights(String name) {
        Value given = required.binder.number(new Expr.Name(name));
        required.require(new Weight(given));
        return required.rows.masking(given, 0);
    }

    private @Nullable Column identifiers(@Nullable String name, String unit) {
        return name == null
                ? null
                : required.require(new Identifiers(new StoredColumn(required.binder.table, name), unit));
    }

    public Mixture applyTo(Mixture mixture) {
        return units == null ? mixture : mixture.panel(units);
    }

    public Model applyTo(Model model) {
        Model clustered = clusters == null
                ? model
                : secondClusters == null ? model.clusters(clusters) : model.clusters(clusters, secondClusters);
        if (weights == null) {
            return clustered;
        }
        return design.sampling() ? clustered.samplingWeights(weights) : clustered.frequencyWeights(weights);
    }

    public MultinomialProbit applyTo(MultinomialProbit model) {
        MultinomialProbit clustered = clusters == null
                ? model
                : secondClusters == null ? model.clusters(clusters) : model.clusters(clusters, secondClusters);
        if (weights == null) {
            return clustered;
        }
        return design.sampling() ? clustered.samplingWeights(weights) : clustered.frequencyWeights(weights);
    }

    /** Of the responses and weights in the rows in use, whatever the order of the equations. */
    public SampleFingerprint fingerprint(List<? extends BoundFormula> equations) {
        SampleFingerprint sample = SampleFingerprint.EMPTY;
        for (BoundFormula equation : equations) {
            for (Expr outcome : equation.plan.response().outcomes()) {
                sample = sample.plus(equation.required.binder.bind(outcome), equation.rows);
            }
        }
        return design.weights() == null
                ? sample
                : sample.plus(new StoredColumn(required.binder.table, design.weights()), required.rows);
    }
}
