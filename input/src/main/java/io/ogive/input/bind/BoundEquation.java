package io.ogive.input.bind;

import io.ogive.Equation;
import io.ogive.Regressors;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.value.BinaryValue;
import io.ogive.input.value.Factor;
import io.ogive.input.value.Ranks;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An equation whose expressions are bound to a table. Its rows are decided next, and its levels last. */
public final class BoundEquation extends BoundFormula {
    public final ModelMatrix right;
    public final BoundGroups groups;
    private final @Nullable ModelMatrix scale;

    private final Function<Regressors, ? extends Equation> estimator;

    public BoundEquation(FormulaPlan plan, RequiredValues required) {
        super(plan, required);
        ResponseCall response = plan.response();
        estimator = response.form().bind(response.arguments(), required);
        if (required.predicts) {
            required.waive(response);
        }
        right = new ModelMatrix(plan.terms(), hidesIntercept(plan), required);
        groups = new BoundGroups(plan.groups(), required);
        // σ itself is the intercept of log σ, so a factor there loses its first level.
        scale = plan.scale() == null ? null : new ModelMatrix(plan.scale(), true, required);
    }

    /** Cut points and absorbed effects span a constant, whatever the terms say. */
    private static boolean hidesIntercept(FormulaPlan plan) {
        return plan.response().shows() == ResponseForm.Shows.LEVEL
                || !plan.groups().absorbed.isEmpty();
    }

    /** The variables in the terms of the mean and of log σ. */
    public List<Value> variables() {
        List<Value> variables = new ArrayList<>(right.variables());
        if (scale != null) {
            variables.addAll(scale.variables());
        }
        return variables;
    }

    /** Call it once {@link RowUsage} has decided the rows. */
    public Equation equation() {
        Regressors x = groups.addTo(right.regressors());
        for (ModelMatrix.Named column : scale == null ? List.<ModelMatrix.Named>of() : scale.columns()) {
            x = x.het(column.name(), column.column());
        }
        Equation equation = estimator.apply(x).named(name);
        return rows.isFull() ? equation : equation.where(rows);
    }

    @Override
    public List<String> levels() {
        ResponseCall response = plan.response();
        Value y = required.binder.bind(response.outcome());
        if (response.shows() == ResponseForm.Shows.SIGN
                && y instanceof StoredColumn stored
                && stored.profile.hasText()) {
            return spellings(y);
        }
        if (response.shows() != ResponseForm.Shows.LEVEL) {
            return List.of();
        }
        List<String> used = new Factor(y.expr, y, rows).labels();
        Expr listed = response.arguments().optional("levels");
        if (listed == null || y.kind == Value.Kind.LOGICAL) {
            return used;
        }
        return new Ranks(y, listed, required.binder)
                .labels.stream().filter(used::contains).toList();
    }

    /** How the file first spells 0 and 1. */
    private List<String> spellings(Value y) {
        BinaryValue truth = new BinaryValue(y);
        String[] spellings = {"", ""};
        for (long row = 0; row < y.size() && (spellings[0].isEmpty() || spellings[1].isEmpty()); row++) {
            if (rows.contains(row)) {
                spellings[(int) truth.at(row)] = y.table.cells.label(y.at(row));
            }
        }
        return List.of(spellings);
    }

    @Override
    public List<String> coefficients() {
        List<String> terms = new ArrayList<>(right.names);
        if (right.intercept() && !hidesIntercept(plan)) {
            terms.addFirst(ModelMatrix.INTERCEPT);
        }
        List<String> scaleNames = scale == null ? List.of() : scale.names;
        return Stream.<ParameterId>concat(
                        terms.stream().map(term -> new ParameterId.Coefficient(name, term)),
                        scaleNames.stream().map(term -> new ParameterId.ScaleCoefficient(name, term)))
                .map(ParameterId::name)
                .toList();
    }
}
