package io.ogive;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What the data showed of one equation.
 *
 * @param kind such as {@code tobit} or {@code probit}
 * @param rows the rows in which it applies
 * @param counts those rows by what they showed, such as {@code left-censored}, in a natural order and without zeros
 */
public record EquationSummary(String name, String kind, long rows, Map<String, Long> counts) {
    public EquationSummary {
        counts = Collections.unmodifiableMap(new LinkedHashMap<>(counts));
    }
}
