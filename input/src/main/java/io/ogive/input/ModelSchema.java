package io.ogive.input;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a data file determined about a model's equations, so that they mean the same on other data.
 *
 * @param sample a fingerprint of the rows used, with their responses and weights, whatever the terms and their order
 * @param binary the regressors' columns that were all 0 or 1 in the rows used; null if that is not known
 */
public record ModelSchema(
        List<Part> equations, String sample, @Nullable List<String> binary) implements Serializable {
    public ModelSchema {
        equations = List.copyOf(equations);
    }

    /**
     * One equation.
     *
     * @param text as it could be typed, with any dot expanded
     * @param factors the levels of each variable that is a factor, with the base first
     * @param levels those of an ordered response from the lowest, a choice's alternatives from the base, or the words
     *     for 0 and 1 in a probit's column of text; else empty
     * @param coefficients the names of all that its terms make, even those that a fit drops as collinear
     * @param constants what the data determined for each call such as {@code poly(x, 2)}, by its text
     */
    public record Part(
            String name,
            String text,
            Map<String, List<String>> factors,
            List<String> levels,
            List<String> coefficients,
            Map<String, List<Double>> constants)
            implements Serializable {
        public Part {
            factors = Collections.unmodifiableMap(new LinkedHashMap<>(factors));
            levels = List.copyOf(levels);
            coefficients = List.copyOf(coefficients);
            constants = Collections.unmodifiableMap(new LinkedHashMap<>(constants));
        }

        /** One whose calls take their constants from the rows at hand. */
        public Part(
                String name,
                String text,
                Map<String, List<String>> factors,
                List<String> levels,
                List<String> coefficients) {
            this(name, text, factors, levels, coefficients, Map.of());
        }
    }

    /** The equations as they could be typed. */
    public List<String> texts() {
        return equations.stream().map(Part::text).toList();
    }
}
