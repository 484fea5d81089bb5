package io.ogive.input.bind;

import io.ogive.Column;
import io.ogive.LogLinear;
import io.ogive.RowSource;
import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.Terms;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.Factor;
import io.ogive.input.value.TermColumns;
import io.ogive.input.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.LongStream;

/** A log-linear table bound to a file's rows. Every variable is a factor, and an empty cell means unclassified. */
public final class BoundTable extends BoundFormula {

    private final Terms terms;
    private final Value counts;

    private final Map<Expr, Value> factors = new LinkedHashMap<>();

    public BoundTable(FormulaPlan plan, DataTable table) {
        super(plan, new RequiredValues(table));

        terms = plan.terms();
        CallArguments response = plan.response().arguments();
        if (terms.hasOffset()) {
            throw response.refusal("takes no offset");
        }
        if (!terms.intercept()) {
            throw response.refusal("has no intercept to remove: its cell probabilities sum to 1");
        }
        if (terms.terms.isEmpty()) {
            throw response.refusal("needs a factor on its right, as in counts(n) ~ A + B");
        }
        counts = required.number(response.required("n"));
        for (Expr variable : terms.inUse()) {
            Value value = required.binder.variable(variable);
            if (value instanceof TermColumns) {
                throw response.refusal("takes only factors, and " + variable + " is none");
            }
            factors.put(variable, required.optional(value, false));
        }
    }

    /** Call it once {@link RowUsage} has decided the rows. */
    public LogLinear model() {
        long[] kept = LongStream.range(0, table.rows()).filter(rows::contains).toArray();
        LogLinear model = LogLinear.of(
                Column.of(Arrays.stream(kept).mapToDouble(counts::at).toArray()));
        for (Map.Entry<Expr, Value> entry : factors.entrySet()) {
            Factor factor = required.factor(entry.getKey(), entry.getValue());
            double[] codes = Arrays.stream(kept).mapToDouble(factor.codes()::at).toArray();
            model = model.factor(entry.getKey().toString(), factor.labels(), Column.of(codes));
        }
        for (BitSet term : terms.terms) {
            model = model.term(
                    terms.variablesOf(term).stream().map(Expr::toString).toArray(String[]::new));
        }
        return model.named(name).source(new RowSource() {
            @Override
            public String locate(long row) {
                return table.locate(kept[(int) row]);
            }
        });
    }
}
