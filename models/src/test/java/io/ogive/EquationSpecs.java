package io.ogive;

import io.ogive.internal.data.ClusterColumns;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.SharedSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets the tests of internal packages describe a model through the public classes. */
public final class EquationSpecs {
    private EquationSpecs() {}

    @SuppressWarnings("exports")
    public static ModelSpec of(Equation equation, @Nullable Column weights, @Nullable Column clusters) {
        return new ModelSpec(
                List.of(equation.spec),
                weights,
                false,
                clusters == null ? null : new ClusterColumns(clusters, null),
                new RowSource() {});
    }

    @SuppressWarnings("exports")
    public static ModelSpec of(List<Equation> system, @Nullable Column weights) {
        return new ModelSpec(
                system.stream().map(equation -> equation.spec).toList(), weights, false, null, new RowSource() {});
    }

    @SuppressWarnings("exports")
    public static SharedSpec of(MultinomialProbit model) {
        return model.equations();
    }
}
