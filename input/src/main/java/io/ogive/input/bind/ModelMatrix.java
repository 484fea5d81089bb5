package io.ogive.input.bind;

import io.ogive.Column;
import io.ogive.Regressors;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Terms;
import io.ogive.input.value.Factor;
import io.ogive.input.value.Product;
import io.ogive.input.value.TermColumns;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The columns of an equation's terms, with the coding, order and names of R's {@code model.matrix}. A factor in a term
 * loses its first level if the rest of the term lies within an earlier one (Chambers and Hastie 1992, chapter 2).
 */
public final class ModelMatrix {
    public record Named(String name, Column column) {}

    static final String INTERCEPT = "(Intercept)";

    /** The names of the {@link #columns}, once they are made. */
    List<String> names = List.of();

    private final Terms terms;
    private final boolean constant;
    private final RequiredValues required;
    private final Map<Expr, Value> values = new LinkedHashMap<>();
    private final @Nullable Value offset;

    /** Takes whether the model spans a constant whatever the terms say, which decides how factors are coded. */
    ModelMatrix(Terms terms, boolean spansConstant, RequiredValues required) {
        this.terms = terms;
        this.required = required;
        constant = spansConstant || terms.intercept();
        terms.inUse().forEach(variable -> values.put(variable, required.variable(variable)));
        offset = terms.hasOffset() ? required.require(required.binder.number(terms.offset())) : null;
    }

    boolean intercept() {
        return terms.intercept();
    }

    /** The variables in the terms that remain, by position. */
    Collection<Value> variables() {
        return values.values();
    }

    /** Call it, like {@link #columns}, once the rows in use are known. */
    Regressors regressors() {
        Regressors x =
                intercept() ? Regressors.intercept() : Regressors.intercept().withoutIntercept();
        for (Named column : columns()) {
            x = x.with(column.name(), column.column());
        }
        return offset == null ? x : x.offset(offset);
    }

    /** Every column but the intercept, with the levels that occur in the rows in use. */
    public List<Named> columns() {
        Map<Expr, Factor> factors = new HashMap<>();
        values.forEach((variable, value) -> {
            if (value.kind != Value.Kind.NUMBER) {
                factors.put(variable, required.factor(variable, value));
            }
        });
        List<Named> columns = new ArrayList<>();
        boolean spansConstant = constant;
        for (int t = 0; t < terms.terms.size(); t++) {
            BitSet term = terms.terms.get(t);
            List<Named> crossed = List.of();
            for (int v = term.nextSetBit(0); v >= 0; v = term.nextSetBit(v + 1)) {
                Expr variable = terms.variables.get(v);
                String name = variable.toString();
                Factor factor = factors.get(variable);
                List<Named> own = new ArrayList<>();
                if (values.get(variable) instanceof TermColumns basis) {
                    basis.columns.forEach(column -> own.add(new Named(name + (own.size() + 1), column)));
                } else if (factor == null) {
                    own.add(new Named(name, Objects.requireNonNull(values.get(variable))));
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
        names = columns.stream().map(Named::name).toList();
        return columns;
    }

    /** Whether a term, less one of its variables, is empty or lies within an earlier term. */
    private boolean hasMargin(int term, int variable) {
        if (terms.terms.get(term).cardinality() == 1) {
            return true;
        }
        for (int earlier = 0; earlier < term; earlier++) {
            BitSet outside = (BitSet) terms.terms.get(term).clone();
            outside.clear(variable);
            outside.andNot(terms.terms.get(earlier));
            if (outside.isEmpty()) {
                return true;
            }
        }
        return false;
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
