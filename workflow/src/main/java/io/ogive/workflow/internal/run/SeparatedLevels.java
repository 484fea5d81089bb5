package io.ogive.workflow.internal.run;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Result;
import io.ogive.Status;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The levels of an equation's factors at which the linear predictor of a separated fit runs to infinity.
 *
 * <p>The coefficients alone do not tell: if the base level is one, the intercept and every dummy diverge, though their sums do
 * not. So this finds a level of each factor at which the predictor has a finite variance, and names the levels whose contrast with
 * it has none. It names nothing where another term diverges too.
 */
public final class SeparatedLevels {
    /** A combination is finite if its error is below this share of the smallest error of a diverging parameter. */
    private static final double FINITE = 1e-2;

    private static final int MOST_COMBINATIONS = 10_000;

    /** Each level has its dummy's loadings on the diverging directions, which are zero for the base. */
    private record Factor(String name, List<String> levels, List<double[]> loadings) {}

    private final List<String> names;
    private final List<ParameterId> ids;
    private final double[] errors;
    private final double[][] root;
    private final double bound;

    private SeparatedLevels(Fit fit, double[][] root) {
        names = fit.names();
        ids = ParameterNames.read(fit);
        errors = fit.standardErrors();
        this.root = root;
        // A parameter that a constraint fixes has no error either, but its row is zero.
        bound = FINITE
                * names.stream()
                        .mapToDouble(name -> length(loadings(name)))
                        .filter(length -> length > 0)
                        .min()
                        .orElse(0);
    }

    /** Each as {@code g = a}. Takes each equation's factors, with their levels. */
    public static List<String> of(Result result, Map<String, Map<String, List<String>>> factors) {
        if (!(result instanceof Fit fit) || fit.status() != Status.SEPARATION) {
            return List.of();
        }
        return fit.covarianceRoot().map(root -> new SeparatedLevels(fit, root)).stream()
                .flatMap(finder -> fit.equations().stream()
                        .map(EquationSummary::name)
                        .flatMap(name -> finder.in(name, factors.getOrDefault(name, Map.of())).stream()))
                .distinct()
                .toList();
    }

    private List<String> in(String equation, Map<String, List<String>> levels) {
        String intercept = new ParameterId.Coefficient(equation, "(Intercept)").name();
        Set<String> others = new HashSet<>();
        for (ParameterId id : ids) {
            if (id.withinClass() instanceof ParameterId.Coefficient coefficient
                    && coefficient.equation().equals(equation)) {
                others.add(id.name());
            }
        }
        others.remove(intercept);
        List<Factor> factors = new ArrayList<>();
        for (Map.Entry<String, List<String>> factor : levels.entrySet()) {
            List<String> dummies = factor.getValue().stream()
                    .map(level -> new ParameterId.Coefficient(equation, factor.getKey() + level).name())
                    .toList();
            dummies.forEach(others::remove);
            factors.add(new Factor(
                    factor.getKey(),
                    factor.getValue(),
                    dummies.stream().map(this::loadings).toList()));
        }
        if (others.stream().anyMatch(name -> length(loadings(name)) > 0)) {
            return List.of();
        }
        // A cut point that rises is an intercept that falls.
        double[] constant = plus(loadings(intercept), -1, loadings(new ParameterId.CutPoint(equation, 1).name()));
        List<List<double[]>> candidates = factors.stream().map(this::distinct).toList();
        double combinations = candidates.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
        List<double[]> finite = new ArrayList<>();
        if (combinations > MOST_COMBINATIONS || !choose(constant, candidates, finite)) {
            return List.of();
        }
        List<String> separated = new ArrayList<>();
        for (int f = 0; f < factors.size(); f++) {
            Factor factor = factors.get(f);
            for (int level = 0; level < factor.levels().size(); level++) {
                if (!areClose(factor.loadings().get(level), finite.get(f))) {
                    separated.add(factor.name() + " = " + factor.levels().get(level));
                }
            }
        }
        return separated;
    }

    /** One from each set of levels whose contrasts are finite. */
    private List<double[]> distinct(Factor factor) {
        List<double[]> distinct = new ArrayList<>();
        for (double[] level : factor.loadings()) {
            if (distinct.stream().noneMatch(other -> areClose(level, other))) {
                distinct.add(level);
            }
        }
        return distinct;
    }

    /** Extends the chosen levels to one for each factor, such that the sum is finite, and says whether it could. */
    private boolean choose(double[] sum, List<List<double[]>> candidates, List<double[]> chosen) {
        if (chosen.size() == candidates.size()) {
            return length(sum) <= bound;
        }
        for (double[] level : candidates.get(chosen.size())) {
            chosen.add(level);
            if (choose(plus(sum, 1, level), candidates, chosen)) {
                return true;
            }
            chosen.removeLast();
        }
        return false;
    }

    private boolean areClose(double[] first, double[] second) {
        return length(plus(first, -1, second)) <= bound;
    }

    /** A diverging parameter's row of the covariance's root, and zeros for any other name. */
    private double[] loadings(String name) {
        int index = names.indexOf(name);
        return index >= 0 && Double.isNaN(errors[index]) ? root[index] : new double[root.length];
    }

    private static double[] plus(double[] first, double weight, double[] second) {
        return IntStream.range(0, first.length)
                .mapToDouble(i -> first[i] + weight * second[i])
                .toArray();
    }

    private static double length(double[] vector) {
        return Math.sqrt(Arrays.stream(vector).map(x -> x * x).sum());
    }
}
