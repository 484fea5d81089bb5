package io.ogive.internal.shard;

import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.Packing;
import io.ogive.internal.data.Survey;
import io.ogive.kernel.Kernel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to pack a part, as far as that is known yet. Every task carries it, so that any machine can pack a lost part again.
 *
 * @param levels for each equation, those of an ordered response
 * @param whole the table's survey, once the parts have made theirs
 * @param grams the table's statistics of conditioning, once the parts are standardised
 */
@SuppressWarnings("ArrayRecordComponent")
record Recipe(
        Kernel kernel,
        boolean large,
        Packing packing,
        List<String> uncentred,
        double[][] levels,
        @Nullable Survey whole,

        double @Nullable [][] grams)
        implements Serializable {

    Recipe surveyed(Survey table) {
        return new Recipe(kernel, large, packing, uncentred, levels, table, null);
    }

    Recipe conditioned(double[][] sums) {
        return new Recipe(kernel, large, packing, uncentred, levels, whole, sums);
    }

    /** A part's model with the levels of the whole table. */
    ModelSpec apply(ModelSpec spec) {
        List<EquationSpec> equations = new ArrayList<>();
        for (EquationSpec equation : spec.equations()) {
            equations.add(
                    equation.withResponse(equation.response().withLevels(equation.name(), levels[equations.size()])));
        }
        return spec.withEquations(equations).uncentred(equation -> uncentred.contains(equation.name()));
    }
}
