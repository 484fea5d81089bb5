package io.ogive.cli;

import io.ogive.EquationSummary;
import java.util.List;

/**
 * A parameter's name, taken apart.
 *
 * @param equation empty for what is not a coefficient, such as {@code sigma(y)}
 */
record Term(String equation, String label) {

    /** A column's name may itself hold a tilde, so the longest equation that fits is the one. */
    static Term of(String name, List<EquationSummary> equations) {
        String owner = "";
        for (EquationSummary equation : equations) {
            if (name.startsWith(equation.name() + "~") && equation.name().length() > owner.length()) {
                owner = equation.name();
            }
        }
        return new Term(owner, owner.isEmpty() ? name : name.substring(owner.length() + 1));
    }

    boolean isCoefficient() {
        return !equation.isEmpty();
    }
}
