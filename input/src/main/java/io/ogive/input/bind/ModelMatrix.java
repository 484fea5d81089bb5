package io.ogive.input.bind;

import io.ogive.Column;
import io.ogive.input.formula.Terms;
import io.ogive.input.value.Factor;
import io.ogive.input.value.Product;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The columns of an equation's terms, with the coding, order and names of R's {@code model.matrix}. A factor in a term
 * loses its first level if the rest of the term lies within an earlier one (Chambers and Hastie 1992, chapter 2).
 */
public final class ModelMatrix {
    public record Named(String name, Column column) {}

    private final Terms terms;
    private final boolean intercept;
    private final RequiredValues required;

    /** By position among the variables. */
    private final Map<Integer, Value> values = new TreeMap<>();

    ModelMatrix(Terms terms, boolean intercept, RequiredValues required) {
        this.intercept = intercept;
        this.terms = terms;
        this.required = required;
        BitSet used = terms.inUse();
        for (int v = used.nextSetBit(0); v >= 0; v = used.nextSetBit(v + 1)) {
            values.put(v, required.variable(terms.variables.get(v)));
        }
    }

    /** The variables in the terms that remain, by position. */
    public List<Value> variables() {
        return List.copyOf(values.values());
    }

    /** Every column but the intercept, with the levels that occur in some rows. */
    public List<Named> columns(RowMask rows) {
        Map<Integer, Factor> factors = new HashMap<>();
        for (Map.Entry<Integer, Value> entry : values.entrySet()) {
            if (entry.getValue().kind != Value.Kind.NUMBER) {
                factors.put(
                        entry.getKey(), required.factor(terms.variables.get(entry.getKey()), entry.getValue(), rows));
            }
        }
        List<Named> columns = new ArrayList<>();
        boolean spansConstant = intercept;
        for (int t = 0; t < terms.terms.size(); t++) {
            BitSet term = terms.terms.get(t);
            List<Named> crossed = List.of();
            for (int v = term.nextSetBit(0); v >= 0; v = term.nextSetBit(v + 1)) {
                String name = terms.variables.get(v).toString();
                Factor factor = factors.get(v);
                List<Named> own = new ArrayList<>();
                if (factor == null) {
                    own.add(new Named(name, Objects.requireNonNull(values.get(v))));
                } else {
                    // Without an intercept, the first factor keeps all its levels in its place.
                    for (int level = spansConstant && hasMargin(t, v) ? 1 : 0; level < factor.levels(); level++) {
                        own.add(new Named(name + factor.label(level), factor.indicator(level)));
                    }
                    spansConstant = true;
                }
                if (columns.size() + Math.max(1, crossed.size()) * own.size() > Terms.MOST_COLUMNS) {
                    throw new BadInputException(
                            "the terms make more than " + Terms.MOST_COLUMNS + " columns, at " + name);
                }
                crossed = crossed.isEmpty() ? own : cross(crossed, own);
            }
            columns.addAll(crossed);
        }
        return columns;
    }

    /** Whether a term, less one of its variables, is empty or lies within an earlier term. */
    private boolean hasMargin(int term, int variable) {
        for (int earlier = 0; earlier < term; earlier++) {
            BitSet outside = (BitSet) terms.terms.get(term).clone();
            outside.clear(variable);
            outside.andNot(terms.terms.get(earlier));
            if (outside.isEmpty()) {
                return true;
            }
        }
        return terms.terms.get(term).cardinality() == 1;
    }

    /** The left columns vary fastest. */
    private static List<Named> cross(List<Named> left, List<Named> right) {
        List<Named> products = new ArrayList<>();
        for (Named b : right) {
            for (Named a : left) {
                products.add(new Named(a.name() + ":" + b.name(), new Product(a.column(), b.column())));
            }
        }
        return products;
    }
}
