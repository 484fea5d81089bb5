package io.ogive.internal.data;

import io.ogive.internal.plan.CausalOrder;
import io.ogive.kernel.BadInputException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;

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
        causalOrder(equations, (_, _) -> false).refuseCycles();
    }

    private static boolean standsAlone(EquationSpec equation) {
        return !equation.response().isNormal() || equation.response().isTruncated();
    }

    /** The uses of responses as regressors, and as conditions where a test says that one equation selects another's rows. */
    public static CausalOrder causalOrder(List<EquationSpec> equations, BiPredicate<Integer, Integer> selects) {
        return new CausalOrder(equations.stream().map(EquationSpec::name).toList(), (j, i) -> {
            EquationSpec equation = equations.get(j);
            EquationSpec cause = equations.get(i);
            String use = equation.name() + " has the response of " + cause.name();
            return equation.allRegressors().contains(cause.response().inputs().getFirst())
                    ? Optional.of(use + " as a regressor")
                    : selects.test(i, j) ? Optional.of(use + " in its condition") : Optional.empty();
        });
    }
}
