package io.ogive.input.formula;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Refuses responses that explain each other. The likelihood of a system takes each equation's right side, limits and
 * condition as given, which is right only if some order puts every response after those that it uses.
 */
public final class Cycles {
    private final List<Plan> plans;
    private final Plan start;
    private final Set<String> visited = new HashSet<>();
    private final List<String> trail = new ArrayList<>();

    private Cycles(List<Plan> plans, Plan start) {
        this.plans = plans;
        this.start = start;
    }

    public static void refuse(List<Plan> plans) {
        for (Plan plan : plans) {
            new Cycles(plans, plan).follow(plan);
        }
    }

    /** Refuses an equation that uses the response of a later one. */
    public static void requireInOrder(List<Plan> plans) {
        for (int later = 1; later < plans.size(); later++) {
            Formula cause = plans.get(later).formula();
            for (Plan plan : plans.subList(0, later)) {
                Optional<String> use = use(plan, cause);
                if (use.isPresent()) {
                    throw new BadInputException("the sequential estimator takes the equations in order, but "
                            + use.get() + "; put " + cause.name() + " first");
                }
            }
        }
    }

    private void follow(Plan plan) {
        for (Plan cause : plans) {
            Optional<String> use = cause.equals(plan) ? Optional.empty() : use(plan, cause.formula());
            if (use.isEmpty()) {
                continue;
            }
            trail.add(use.orElseThrow());
            if (cause.equals(start)) {
                throw new BadInputException("the equations form a cycle: " + String.join("; ", trail)
                        + ". Responses that explain each other have no likelihood here, so remove one of these uses");
            }
            if (visited.add(cause.formula().name())) {
                follow(cause);
            }
            trail.removeLast();
        }
    }

    /** Says how an equation uses the response of another, if it does. */
    private static Optional<String> use(Plan plan, Formula cause) {
        Formula formula = plan.formula();
        List<String> own = formula.response().columns();
        List<String> outcomes = cause.response().columns();
        for (String column : outcomes) {
            // A column in both responses is a common scale, as in y/n and z/n, or one outcome in two parts.
            boolean shared = own.contains(column);
            String place;
            if (plan.regressorColumns().contains(column) && !(shared && outcomes.size() > 1)) {
                place = "among its terms";
            } else if (!shared && formula.conditionColumns().contains(column)) {
                place = "in its condition";
            } else if (!shared && formula.response().expr().columns().contains(column)) {
                place = "in a limit";
            } else {
                continue;
            }
            String owner = column.equals(cause.name()) ? "" : " (from the response of " + cause.name() + ")";
            return Optional.of(formula.name() + " has " + column + owner + " " + place);
        }
        return Optional.empty();
    }
}
