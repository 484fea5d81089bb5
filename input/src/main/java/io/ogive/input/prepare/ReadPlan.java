package io.ogive.input.prepare;

import io.ogive.input.RowDesign;
import io.ogive.input.Wording;
import io.ogive.input.file.Header;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.formula.Unsupported;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What the names of the columns determine, before any row is read.
 *
 * @param identifiers the columns to read of which only equality matters
 */
record ReadPlan(
        Header header, List<FormulaPlan> plans, Set<String> columns, List<String> identifiers, List<String> warnings) {

    static ReadPlan of(List<Formula> formulas, Header names, RowDesign design) {
        Set<String> named = namedColumns(formulas, design);
        named.stream().filter(name -> !names.has(name)).forEach(name -> Unsupported.refuseName(name, names::has));
        Header header = names.spelledAs(named);
        Set<String> responses =
                FormulaPlan.union(formulas, formula -> formula.response().columns());
        List<FormulaPlan> plans = new ArrayList<>();
        Set<String> columns = new LinkedHashSet<>();
        Set<String> warnings = new LinkedHashSet<>();
        Set<Expr> dotted = new HashSet<>();
        for (Formula formula : formulas) {
            FormulaPlan plan = plan(formula, header, responses);
            plans.add(plan);
            columns.addAll(plan.columns());
            if (plan.usesDot() && dotted.add(formula.terms())) {
                warnings.addAll(leftOutByDot(formula, header, formulas));
            }
            if (looksLikeRange(formula, header)) {
                String range = formula.leftSide().replace(": ", ":");
                warnings.add(
                        range + " is one equation, for " + formula.response().outcome() + " with the label "
                                + formula.name() + "; for a range of responses write cbind(" + range + ")");
            }
        }
        FormulaPlan.causalOrder(plans).refuseCycles();
        Set<String> onlyIdentify = FormulaPlan.union(plans, FormulaPlan::columns);
        onlyIdentify.addAll(design.identifiers());
        onlyIdentify.removeAll(FormulaPlan.union(plans, FormulaPlan::valueColumns));
        onlyIdentify.remove(design.weights());
        columns.addAll(design.columns());
        return new ReadPlan(header, plans, columns, List.copyOf(onlyIdentify), List.copyOf(warnings));
    }

    private static Set<String> namedColumns(List<Formula> formulas, RowDesign design) {
        Set<String> names = new LinkedHashSet<>();
        for (Formula formula : formulas) {
            names.addAll(formula.response().expr().columns());
            names.addAll(formula.terms().columns());
            names.addAll(formula.conditionColumns());
        }
        names.addAll(design.columns());
        return names;
    }

    /** Takes the columns in all the responses of the system, for which a dot does not stand. */
    private static FormulaPlan plan(Formula formula, Header header, Set<String> responses) {
        Set<String> response = formula.response().expr().columns();
        // A misspelt name is an error even in a term that is removed.
        response.forEach(header::requireKnown);
        formula.terms().columns().forEach(header::requireKnown);
        List<String> others = header.named();
        others.removeAll(response);
        others.removeAll(responses);
        return FormulaPlan.of(formula, others);
    }

    /** Whether a label names a column that comes before the response's. */
    private static boolean looksLikeRange(Formula formula, Header header) {
        return formula.label() != null
                && formula.response().form() == ResponseForm.LINEAR
                && formula.response().outcome() instanceof Expr.Name(String column)
                && header.names().subList(0, header.position(column)).stream()
                        .anyMatch(formula.name()::equalsIgnoreCase);
    }

    private static List<String> leftOutByDot(Formula formula, Header header, List<Formula> system) {
        Set<String> responses =
                FormulaPlan.union(system, each -> each.response().columns());
        List<String> warnings = new ArrayList<>();
        // Columns without a name after the last named one are a spreadsheet's padding.
        int nameless = header.names().indexOf("");
        if (nameless >= 0 && nameless < header.named().size()) {
            warnings.add("the dot leaves out column " + (nameless + 1) + ", which has no name");
        }
        Set<String> labels = new LinkedHashSet<>(header.names());
        labels.removeAll(new HashSet<>(header.named()));
        labels.removeAll(responses);
        labels.removeAll(formula.terms().columns());
        labels.remove("");
        if (!labels.isEmpty()) {
            warnings.add("the dot leaves out the labels of the rows (" + String.join(", ", labels)
                    + "); name one to make it a regressor");
        }
        Set<String> unnamed = new LinkedHashSet<>(responses);
        // Responses that share their terms are not meant to explain each other.
        system.stream()
                .filter(other -> other.terms().equals(formula.terms()))
                .forEach(other -> unnamed.removeAll(other.response().expr().columns()));
        unnamed.removeAll(formula.terms().columns());
        unnamed.removeAll(formula.conditionColumns());
        if (!unnamed.isEmpty()) {
            warnings.add("the dot in " + formula.name() + " leaves out the responses of other equations ("
                    + Wording.list(unnamed) + "); name one to make it a regressor");
        }
        return warnings;
    }
}
