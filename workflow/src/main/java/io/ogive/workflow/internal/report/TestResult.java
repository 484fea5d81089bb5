package io.ogive.workflow.internal.report;

import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Hypotheses;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.JsonWriter;
import io.ogive.workflow.internal.format.Numbers;
import java.util.List;

/**
 * One test as it is printed.
 *
 * @param key its name in JSON
 * @param hypothesis what a small p-value speaks against
 */
public record TestResult(String key, String title, String hypothesis, ChiSquare result) {
    public static TestResult independence(Fit fit) {
        return new TestResult(
                "independence",
                "Wald test of independent equations",
                "the equations' errors are uncorrelated",
                Hypotheses.independence(fit));
    }

    /** Ends the title of a test that follows the fit's kind of standard error. */
    public static String form(Fit fit) {
        return fit.errors() == Errors.CLUSTER ? " (cluster-robust)" : fit.errors() == Errors.ROBUST ? " (robust)" : "";
    }

    /** The line under a system's fit; empty where the test does not apply. */
    static String under(Fit fit) {
        if (fit.equations().size() < 2 || fit.status() != Status.OK) {
            return "";
        }
        try {
            TestResult test = independence(fit);
            StringBuilder text = new StringBuilder(test.title + ": " + test.numbers() + "\n");
            test.result
                    .warnings()
                    .forEach(warning -> text.append("  But ").append(warning).append(".\n"));
            return text.toString();
        } catch (BadInputException doesNotApply) {
            return "";
        }
    }

    public String text() {
        return title + "\n  Hypothesis: " + hypothesis + "\n  " + numbers() + "\n" + mixture();
    }

    private String mixture() {
        int df = result.degreesOfFreedom();
        return result.atBoundary()
                ? "  A variance of zero is at the boundary, so p is that of an equal mixture of chi-square(" + (df - 1)
                        + ") and chi-square(" + df + ").\n"
                : "";
    }

    private String numbers() {
        String p = Numbers.probability(result.pValue());
        int df = result.degreesOfFreedom();
        return (result.atBoundary() ? "chi-bar-square(" + (df - 1) + ", " : "chi-square(") + df + ") = "
                + Numbers.significant(result.statistic()) + ", p "
                + (p.startsWith("<") ? "< " + p.substring(1) : "= " + p);
    }

    /** The table of some combinations of a fit's parameters. */
    public static String text(Fit fit, List<Parameter> combinations) {
        ParameterTable table = new ParameterTable(List.of(), TextReport.FIT_HEADINGS.toArray(String[]::new));
        combinations.forEach(combination -> table.add(combination.name(), TextReport.cells(combination, ".")));
        return "Combinations of parameters, by the delta method" + form(fit) + "\n" + table.render();
    }

    public static String json(List<TestResult> tests, List<Parameter> combinations, List<String> warnings) {
        return JsonWriter.of(json -> {
            json.array("tests");
            for (TestResult test : tests) {
                json.element()
                        .put("test", test.key)
                        .put("hypothesis", test.hypothesis)
                        .put("statistic", test.result.statistic())
                        .put("df", test.result.degreesOfFreedom())
                        .put("p", test.result.pValue());
                if (test.result.atBoundary()) {
                    json.put("atBoundary", true);
                }
                json.end();
            }
            json.end();
            if (!combinations.isEmpty()) {
                json.array("combinations");
                for (Parameter combination : combinations) {
                    JsonReport.estimate(json.element().put("name", combination.name()), combination)
                            .end();
                }
                json.end();
            }
            json.put("warnings", warnings);
        });
    }
}
