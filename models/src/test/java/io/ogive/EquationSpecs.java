package io.ogive;

import io.ogive.internal.data.ModelSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets the tests of internal packages describe a model through the public classes. */
public final class EquationSpecs {
    private EquationSpecs() {}

    @SuppressWarnings("exports")
    public static ModelSpec of(Equation equation, @Nullable Column weights, @Nullable Column clusters) {
        return new ModelSpec(List.of(equation.spec), weights, false, clusters, new RowSource() {});
    }
}
