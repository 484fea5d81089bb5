package io.ogive.internal.absorbed;

import io.ogive.Column;
import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.GroupSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.fit.Estimation;
import io.ogive.internal.grouped.FactorColumn;
import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.grouped.PackedRows;
import io.ogive.internal.model.ConstrainedProblem;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.LevelIndicator;
import io.ogive.internal.runtime.CostModel;
import io.ogive.internal.runtime.HeapLimit;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Maximum likelihood for an equation with an ordinary factor of many levels, whose dummies are reported but never stored. */
public final class DummyEstimation {
    /** With fewer dummies than this, a factor's dense columns cost little. */
    private static final int MANY = 64;

    private DummyEstimation() {}

    /** Whether the model has such a factor, and the fit needs only the likelihood's own derivatives. */
    public static boolean suits(ModelSpec spec, Fitting options) {
        EquationSpec equation = spec.equations().getFirst();
        return spec.equations().size() == 1
                && !spec.isHeteroskedastic()
                && equation.response().isNormal()
                && !equation.response().isTruncated()
                && (options.method() == Method.AUTO || options.method() == Method.NEWTON)
                && options.errors()
                        .map(EnumSet.of(Errors.OIM, Errors.OPG, Errors.ROBUST, Errors.CLUSTER)::contains)
                        .orElse(true)
                && !largeFactors(equation).isEmpty();
    }

    private static List<Column> largeFactors(EquationSpec equation) {
        Map<Column, Integer> counts = new LinkedHashMap<>();
        for (Column column : equation.regressors()) {
            if (column instanceof LevelIndicator indicator) {
                counts.merge(indicator.codes(), 1, Integer::sum);
            }
        }
        counts.values().removeIf(count -> count < MANY);
        return List.copyOf(counts.keySet());
    }

    public static Fit fit(ModelSpec spec, Fitting options) {
        EquationSpec equation = spec.equations().getFirst();
        HeapLimit.requireColumns(equation.terms().size());
        List<Column> factors = largeFactors(equation);
        List<DummyColumns.Dummy> dummies = new ArrayList<>();
        List<String> terms = new ArrayList<>();
        List<Column> stored = new ArrayList<>();
        for (int c = 0; c < equation.terms().size(); c++) {
            Column column = equation.regressors().get(c);
            // The first column is stored whatever it is, so that the packed equation has one.
            if (c > 0 && column instanceof LevelIndicator indicator && factors.contains(indicator.codes())) {
                dummies.add(new DummyColumns.Dummy(
                        equation.terms().get(c), factors.indexOf(indicator.codes()), indicator.level()));
            } else {
                terms.add(equation.terms().get(c));
                stored.add(column);
            }
        }
        List<FactorColumn> levels = factors.stream()
                .map(codes -> new FactorColumn(withFactor(spec, codes), "a factor"))
                .toList();
        ModelSpec packed = spec.withEquations(List.of(equation.withRegressors(terms, stored)));
        try (PackedData data = PackedData.open(packed, options, CostModel.passes(options))) {
            Design.requireRows(equation.name(), equation.terms().size(), data.dataset.rows());
            PackedRows rows = new PackedRows(data);
            DummyColumns columns = new DummyColumns(
                    new Indicators(
                            rows,
                            levels.stream()
                                    .map(level -> new Grouping(level, rows))
                                    .toList()),
                    dummies);
            return Estimation.fit(
                    data,
                    () -> ConstrainedProblem.under(new DummyProblem(columns, equation.terms()), spec.constraints()),
                    options);
        }
    }

    /** The model as one that has a factor to read. */
    private static ModelSpec withFactor(ModelSpec spec, Column codes) {
        return spec.withEquations(List.of(
                spec.equations().getFirst().withGroups(GroupSpec.NONE.with(new GroupSpec.Factor("a factor", codes)))));
    }
}
