package io.ogive.input;

import io.ogive.kernel.BadInputException;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A formula whose terms are expanded against a file's header, which tells what to read. */
record Plan(Formula formula, Terms terms) {

    /** Takes the columns in all the responses of the system, for which a dot does not stand. */
    static Plan of(Formula formula, Header header, Set<String> responses) {
        Set<String> response = formula.response().expr().columns();
        // A misspelt name is an error even in a term that is removed.
        for (Set<String> names : List.of(response, formula.terms().columns())) {
            for (String name : names) {
                header.requireKnown(name);
            }
        }
        List<String> others = header.named();
        others.removeAll(response);
        others.removeAll(responses);
        Terms terms = new Terms(formula.terms(), others);
        List<Expr> outcomes = formula.response().outcomes();
        BitSet used = terms.inUse();
        for (int v = used.nextSetBit(0); v >= 0; v = used.nextSetBit(v + 1)) {
            if (outcomes.contains(terms.variables.get(v))) {
                throw new BadInputException(
                        terms.variables.get(v) + " is the response, and cannot be one of its own regressors");
            }
        }
        return new Plan(formula, terms);
    }

    /** The columns whose values are needed. */
    Set<String> columns() {
        Set<String> columns = new LinkedHashSet<>(formula.response().expr().columns());
        columns.addAll(regressorColumns());
        columns.addAll(formula.conditionColumns());
        return columns;
    }

    /** The columns in the terms that remain, and in offsets. */
    Set<String> regressorColumns() {
        return terms.columns();
    }
}
