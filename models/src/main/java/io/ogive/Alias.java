package io.ogive;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How a column that was dropped as collinear followed from the others in the fitted rows: it was the constant plus each kept column
 * times its weight.
 *
 * @param weights by the name of the kept column's coefficient
 * @param constant zero where an intercept is among the weights
 * @param spread the size of the dropped column's variation, against which a row's departure is judged; zero if it is not known
 */
public record Alias(Map<String, Double> weights, double constant, double spread) implements Serializable {
    public Alias {
        weights = Collections.unmodifiableMap(new LinkedHashMap<>(weights));
    }
}
