package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Which equations can stand together. */
public final class SystemRules {
    /** Past this the correlations are too many to estimate in reasonable time. */
    static final int MOST_EQUATIONS = 50;

    private SystemRules() {}

    public static void check(List<EquationSpec> equations) {
        if (equations.isEmpty() || equations.size() > MOST_EQUATIONS) {
            throw new BadInputException(
                    "a model has from 1 to " + MOST_EQUATIONS + " equations, but this has " + equations.size());
        }
        Set<String> names = new HashSet<>();
        for (EquationSpec equation : equations) {
            if (!names.add(equation.name())) {
                throw new BadInputException("two equations are named " + equation.name() + "; give each its own name");
            }
            if (equations.size() > 1 && standsAlone(equation)) {
                throw new BadInputException(
                        equation.name() + " is " + equation.response().kind()
                                + ", which is for a single equation only and cannot be part of a system");
            }
        }
        for (EquationSpec equation : equations) {
            refuseCycle(equations, new ArrayList<>(List.of(equation)), new HashSet<>());
        }
    }

    /** The refusal of an order in which an equation's factor would not be a density. */
    public static BadInputException outOfOrder(String equation, String cause) {
        return new BadInputException("the sequential estimator takes the equations in order, but " + equation
                + " depends on the response of " + cause + ", which comes later; put " + cause + " first");
    }

    private static boolean standsAlone(EquationSpec equation) {
        return equation.response().scale() == Response.Scale.DURATION
                || equation.response().isTruncated();
    }

    /** Follows the responses that the end of a trail depends on. Responses that explain each other have no likelihood. */
    private static void refuseCycle(List<EquationSpec> equations, List<EquationSpec> trail, Set<String> visited) {
        for (EquationSpec cause : equations) {
            Column response = cause.response().inputs().getFirst();
            if (!trail.getLast().regressors().contains(response) || cause.equals(trail.getLast())) {
                continue;
            }
            trail.add(cause);
            if (cause.equals(trail.getFirst())) {
                throw new BadInputException("the equations form a cycle, in which each has the next one's response as a"
                        + " regressor: "
                        + String.join(
                                " -> ", trail.stream().map(EquationSpec::name).toList()));
            }
            if (visited.add(cause.name())) {
                refuseCycle(equations, trail, visited);
            }
            trail.removeLast();
        }
    }
}
