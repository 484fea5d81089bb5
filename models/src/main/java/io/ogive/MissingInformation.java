package io.ogive;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What {@link Errors#SECM} learns beside the standard errors.
 *
 * @param fractions for each parameter, the share of its variance that complete data would remove
 * @param largestFraction the largest such share for any combination of parameters, which is EM's rate of convergence
 * @param asymmetry the largest difference between mirrored elements of the covariance as computed, over their two
 *     standard errors. It is near zero only if the E-step, the CM-steps and the information agree (van Dyk, Meng and
 *     Rubin 1995, section 5.1)
 */
public record MissingInformation(Map<String, Double> fractions, double largestFraction, double asymmetry) {
    public MissingInformation {
        fractions = Collections.unmodifiableMap(new LinkedHashMap<>(fractions));
    }
}
