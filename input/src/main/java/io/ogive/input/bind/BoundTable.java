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
import io.ogive.input.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** A log-linear table bound to a file's rows. Every variable is a factor, and an empty cell means unclassified. */
public final class BoundTable extends BoundFormula {
    private final DataTable table;
    private final Terms terms;
    private final Value counts;

    /** By position among the variables. */
    private final Map<Integer, Value> factors = new TreeMap<>();

    public BoundTable(FormulaPlan plan, DataTable table) {
        super(plan, new RequiredValues(table));
        this.table = table;
        terms = plan.terms();
        CallArguments response = plan.formula().response().arguments();
        if (!terms.offsets().isEmpty()) {
            throw response.refusal("takes no offset");
        }
        if (!terms.intercept()) {
            throw response.refusal("has no intercept to remove: its cell probabilities sum to 1");
        }
        if (terms.terms.isEmpty()) {
            throw response.refusal("needs a factor on its right, as in counts(n) ~ A + B");
        }
        counts = required.number(response.required("n"));
        BitSet used = terms.inUse();
        for (int v = used.nextSetBit(0); v >= 0; v = used.nextSetBit(v + 1)) {
            factors.put(v, required.optional(required.binder.variable(terms.variables.get(v)), false));
        }
    }

    /** Call it once {@link RowUsage} has decided the rows. */
    public LogLinear model() {
        long[] kept = LongStream.range(0, table.rows()).filter(rows::contains).toArray();
        LogLinear model = LogLinear.of(
                Column.of(Arrays.stream(kept).mapToDouble(counts::at).toArray()));
        for (Map.Entry<Integer, Value> entry : factors.entrySet()) {
            Expr variable = terms.variables.get(entry.getKey());
            Factor factor = required.factor(variable, entry.getValue(), rows);
            double[] codes = Arrays.stream(kept).mapToDouble(factor.codes()::at).toArray();
            model = model.factor(variable.toString(), factor.labels(), Column.of(codes));
        }
        for (BitSet term : terms.terms) {
            model = model.term(term.stream()
                    .mapToObj(v -> terms.variables.get(v).toString())
                    .toArray(String[]::new));
        }
        return model.named(name).source(new RowSource() {
            @Override
            public String locate(long row) {
                return table.locate(kept[(int) row]);
            }
        });
    }
}
