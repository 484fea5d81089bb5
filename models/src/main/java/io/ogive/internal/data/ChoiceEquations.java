package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.EquationSummary;
import io.ogive.RowSource;
import io.ogive.Warning;
import io.ogive.internal.data.SharedSpec.Coefficient;
import io.ogive.internal.data.SharedSpec.Use;
import io.ogive.internal.family.BinaryResponse;
import io.ogive.internal.family.ChoiceResponse;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Writes a choice as a system with a row for each case. Every alternative but the base has an equation for its utility
 * less the base's, whose regressors are those of the case and then the differences of the generic ones.
 */
public final class ChoiceEquations {
    /** Two values within so many ulps differ by rounding alone. */
    private static final double ROUNDING = 4;

    private final ChoiceSpec spec;
    private final ChoiceCases cases;

    /** The number of equations; that of alternative j stands at j - 1. */
    private final int others;

    private ChoiceEquations(ChoiceSpec spec) {
        this.spec = spec;
        cases = new ChoiceCases(spec);
        others = cases.alternatives.size() - 1;
    }

    public static SharedSpec of(ChoiceSpec spec) {
        ChoiceEquations choice = new ChoiceEquations(spec);
        EquationSummary summary = choice.summary();
        ModelSpec model = choice.model().constrained(spec.constraints());
        spec.source().release(spec.size());
        return new SharedSpec(model, choice.coefficients(), summary, choice.warnings());
    }

    /** For each row of the system, the first row of its case in the data. Call it before {@link #of}, which frees those. */
    public static int[] firstRows(ChoiceSpec spec) {
        ChoiceCases cases = new ChoiceCases(spec);
        return IntStream.range(0, cases.count).map(cases::firstRow).toArray();
    }

    private EquationSummary summary() {
        long[] counts = new long[others + 1];
        for (int chosen : cases.choice) {
            counts[chosen]++;
        }
        Map<String, Long> byName = new LinkedHashMap<>();
        for (int j = 0; j <= others; j++) {
            if (counts[j] == 0) {
                throw new BadInputException("the alternative " + cases.alternatives.get(j) + " of " + spec.name()
                        + " is never chosen, so its utility cannot be estimated; leave out its rows");
            }
            byName.put(cases.alternatives.get(j), counts[j]);
        }
        return new EquationSummary(spec.name(), ChoiceResponse.KIND, cases.count, byName);
    }

    private ModelSpec model() {
        Column weights = spec.weights();
        ClusterColumns clusters = spec.clusters();
        return new ModelSpec(
                equations(),
                weights == null ? null : Column.of(cases.byCase("the weight", weights)),
                spec.samplingWeights(),
                clusters == null ? null : clusters.map(ids -> Column.of(cases.byCase("the cluster", ids))),
                new RowSource() {
                    @Override
                    public String locate(long row) {
                        return spec.source().locate(cases.firstRow((int) row));
                    }
                });
    }

    private List<EquationSpec> equations() {
        List<String> terms = new ArrayList<>(spec.byCase().terms());
        List<Column> ofCase = new ArrayList<>();
        for (int k = 0; k < terms.size(); k++) {
            ofCase.add(Column.of(
                    cases.byCase(terms.get(k), spec.byCase().regressors().get(k))));
        }
        List<List<Column>> generic = new ArrayList<>();
        for (int k = 0; k < spec.generic().terms().size(); k++) {
            terms.add(spec.generic().terms().get(k));
            generic.add(differences(terms.getLast(), spec.generic().regressors().get(k)));
        }
        Column offset = spec.generic().offset();
        List<Column> offsets = offset == null ? null : differences("the offset", offset);
        List<EquationSpec> equations = new ArrayList<>();
        for (int e = 0; e < others; e++) {
            int j = e + 1;
            List<Column> regressors = new ArrayList<>(ofCase);
            generic.forEach(columns -> regressors.add(columns.get(j - 1)));
            Column outcome = column(c -> outcome(j, c));
            equations.add(new EquationSpec(
                    spec.name() + label(e),
                    others == 1 ? new BinaryResponse(outcome) : new ChoiceResponse(outcome),
                    terms,
                    regressors,
                    offsets == null ? null : offsets.get(e),
                    column(c -> cases.row(j, c) < 0 ? 0 : 1)));
        }
        return equations;
    }

    private int outcome(int alternative, int c) {
        if (cases.choice[c] != alternative) {
            return ChoiceResponse.PASSED_OVER;
        }
        return cases.row(0, c) < 0 ? ChoiceResponse.CHOSEN_WITHOUT_BASE : ChoiceResponse.CHOSEN;
    }

    /**
     * For each equation, a column less its value at the base. Any origin serves a case without the base; taking its first
     * alternative keeps zero a column that never differs, so that it is found collinear.
     */
    private List<Column> differences(String name, Column column) {
        double[] values = cases.byRow(name, column);
        double[][] differences = new double[others][cases.count];
        for (int c = 0; c < cases.count; c++) {
            int first = 0;
            while (cases.row(first, c) < 0) {
                first++;
            }
            double origin = values[cases.row(first, c)];
            for (int j = first + 1; j <= others; j++) {
                double difference = cases.row(j, c) < 0 ? 0 : values[cases.row(j, c)] - origin;
                differences[j - 1][c] = Math.abs(difference) <= ROUNDING * Math.ulp(origin) ? 0 : difference;
            }
        }
        return Arrays.stream(differences).map(Column::of).toList();
    }

    private List<Coefficient> coefficients() {
        List<String> ofCase = spec.byCase().terms();
        List<Coefficient> coefficients = new ArrayList<>();
        for (int k = 0; k < spec.generic().terms().size(); k++) {
            int regressor = ofCase.size() + k;
            List<Use> uses = IntStream.range(0, others)
                    .mapToObj(e -> new Use(e, regressor))
                    .toList();
            coefficients.add(new Coefficient(
                    new ParameterId.Coefficient(
                            spec.name(), spec.generic().terms().get(k)),
                    false,
                    uses));
        }
        for (int k = 0; k < ofCase.size(); k++) {
            boolean intercept = ofCase.get(k).equals(EquationSpec.INTERCEPT);
            for (int e = 0; e < others; e++) {
                coefficients.add(new Coefficient(
                        new ParameterId.Coefficient(spec.name(), ofCase.get(k) + label(e)),
                        intercept,
                        List.of(new Use(e, k))));
            }
        }
        return coefficients;
    }

    private List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(cases.warnings);
        if (others > 1 && spec.generic().terms().isEmpty() && spec.generic().offset() == null) {
            warnings.add(Warnings.of(
                    Warning.Code.WEAK_IDENTIFICATION,
                    "no regressor of " + spec.name() + " differs between alternatives, so the covariance of the"
                            + " utilities is identified weakly, if at all"));
        }
        return warnings;
    }

    private String label(int equation) {
        return "[" + cases.alternatives.get(equation + 1) + "]";
    }

    private Column column(IntToDoubleFunction ofCase) {
        return Column.of(IntStream.range(0, cases.count).mapToDouble(ofCase).toArray());
    }
}
