package io.ogive.workflow.internal.report;

import io.ogive.Marginal;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.render.Escape;
import io.ogive.workflow.internal.render.HeatMap;
import io.ogive.workflow.internal.render.Page;
import io.ogive.workflow.internal.render.TextTriangle;
import io.ogive.workflow.internal.render.Triangle;
import io.ogive.workflow.internal.run.Analysis;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The correlations of a result that has too many for a list, as a matrix; in a mixture, as one for each class. */
final class CorrelationMatrices {
    /** Those of six equations. */
    private static final int MOST_LISTED = 15;

    private static final int FEWEST_DECIMALS = 3;
    private static final int MOST_DECIMALS = 6;

    private final Result result;
    private final Map<String, Triangle> byTitle = new LinkedHashMap<>();
    private final Set<String> shown = new HashSet<>();

    CorrelationMatrices(Analysis<?> analysis) {
        result = analysis.result();
        List<Parameter> parameters = ModelColumn.of("", analysis).parameters();
        List<ParameterId> ids = ParameterNames.read(result);
        Map<String, Map<ParameterId.Rho, Parameter>> groups = new LinkedHashMap<>();
        for (int i = 0; i < ids.size(); i++) {
            if (ids.get(i).withinClass() instanceof ParameterId.Rho rho) {
                String title = "Correlations"
                        + (ids.get(i) instanceof ParameterId.InClass own ? " in class " + own.rank() : "");
                groups.computeIfAbsent(title, _ -> new LinkedHashMap<>()).put(rho, parameters.get(i));
            }
        }
        groups.forEach((title, pairs) -> {
            if (pairs.size() > MOST_LISTED) {
                byTitle.put(title, triangle(pairs));
                pairs.values().forEach(parameter -> shown.add(parameter.name()));
            }
        });
    }

    /** Whether a parameter is in a matrix, and so needs no row in the table. */
    boolean show(String name) {
        return shown.contains(name);
    }

    boolean isEmpty() {
        return shown.isEmpty();
    }

    private Triangle triangle(Map<ParameterId.Rho, Parameter> pairs) {
        // A choice's latent variables are no equations, and follow in the order of their pairs.
        List<String> names = new ArrayList<>();
        result.equations().forEach(equation -> names.add(equation.name()));
        Set<String> paired = new LinkedHashSet<>();
        pairs.keySet().forEach(rho -> paired.addAll(List.of(rho.first(), rho.second())));
        names.retainAll(paired);
        paired.stream().filter(name -> !names.contains(name)).forEach(names::add);

        int decimals = decimals(pairs.values().stream()
                .mapToDouble(Parameter::standardError)
                .filter(error -> error > 0)
                .sorted()
                .toArray());
        Map<Set<String>, Triangle.Cell> cells = new HashMap<>();
        pairs.forEach((rho, parameter) -> {
            double error = parameter.standardError();
            cells.put(
                    Set.of(rho.first(), rho.second()),
                    new Triangle.Cell(
                            parameter.estimate(),
                            Numbers.fixed(parameter.estimate(), decimals),
                            TextReport.isFixed(result, parameter.name(), error)
                                    ? TextReport.FIXED
                                    : "(" + Numbers.fixed(error, decimals) + ")"));
        });
        return new Triangle(names, cells);
    }

    /** Enough for two digits of the median error, and one of the least. */
    private static int decimals(double[] sortedErrors) {
        if (sortedErrors.length == 0) {
            return FEWEST_DECIMALS;
        }
        double finest = Math.min(sortedErrors[0], sortedErrors[sortedErrors.length / 2] / 10);
        return Math.clamp((long) Math.ceil(-Math.log10(finest)), FEWEST_DECIMALS, MOST_DECIMALS);
    }

    /** What follows the table; empty if all correlations are in that. */
    String text() {
        if (isEmpty()) {
            return "";
        }
        StringBuilder text = new StringBuilder();
        byTitle.forEach((title, matrix) -> text.append("\n" + title + ", with " + errors() + " in parentheses."
                + gaps(matrix) + "\n\n" + TextTriangle.of(matrix)));
        text.append('\n');
        diagnostics().forEach(line -> text.append(Escape.line(line)).append('\n'));
        return text.append("The JSON and CSV forms give each correlation's interval.\n")
                .toString();
    }

    void draw(Page page) {
        byTitle.forEach((title, matrix) -> page.heading(title)
                .figure(HeatMap.of(
                        "",
                        "Point at a square for its number, with " + errors() + " in parentheses." + gaps(matrix),
                        matrix)));
        diagnostics().forEach(page::note);
    }

    private String errors() {
        return result instanceof Posterior ? "posterior SDs" : "standard errors";
    }

    private static String gaps(Triangle matrix) {
        int size = matrix.names().size();
        return matrix.cells().size() < size * (size - 1) / 2 ? " A blank pair never applies together." : "";
    }

    /** The worst of what a posterior's table would have said of each. */
    private List<String> diagnostics() {
        if (!(result instanceof Posterior posterior)) {
            return List.of();
        }
        List<Marginal> marginals = posterior.parameters().stream()
                .filter(marginal -> show(marginal.name()))
                .toList();
        List<String> lines = new ArrayList<>();
        marginals.stream()
                .filter(marginal -> !Double.isNaN(marginal.bulkEffectiveSize()))
                .min(Comparator.comparingDouble(Marginal::bulkEffectiveSize))
                .ifPresent(worst -> lines.add("Smallest bulk ESS of a correlation: "
                        + Numbers.fixed(worst.bulkEffectiveSize(), 0) + ", for " + worst.name()));
        marginals.stream()
                .filter(marginal -> !Double.isNaN(marginal.rhat()))
                .max(Comparator.comparingDouble(Marginal::rhat))
                .ifPresent(worst -> lines.add(
                        "Largest R-hat of a correlation: " + Numbers.fixed(worst.rhat(), 3) + ", for " + worst.name()));
        return lines;
    }
}
