package io.ogive.input.predict;

import io.ogive.input.ModelSchema;
import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.formula.Terms;
import io.ogive.input.table.Cells;
import io.ogive.input.value.Binder;
import io.ogive.input.value.Factor;
import io.ogive.input.value.Ranks;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The schema of equations that were never fitted. Levels come from the rows at hand, and from the cut points. */
final class StatedModel {
    private final Binder binder;

    /** Binds the terms, in which a response stands for its drawn values and not for the file's. */
    private final Binder termBinder;

    private final RowMask rows;
    private final Set<String> responses;

    /** The levels of each probit and ordered response, by its text. */
    private final Map<String, List<String>> outcomes = new HashMap<>();

    private StatedModel(NewData data) {
        binder = new Binder(data.table, data.supplied);
        termBinder = new Binder(data.table, data.withoutResponses());
        rows = new RowMask(data.rows());
        responses = NewData.responses(data.plans);
    }

    static ModelSchema schema(NewData data, Collection<String> parameters) {
        StatedModel model = new StatedModel(data);
        List<List<String>> levels = new ArrayList<>();
        for (FormulaPlan plan : data.plans) {
            levels.add(model.levels(plan.formula(), parameters));
        }
        List<ModelSchema.Part> parts = new ArrayList<>();
        for (FormulaPlan plan : data.plans) {
            Map<String, List<String>> factors = new LinkedHashMap<>();
            plan.sides().forEach(side -> model.addFactors(side, factors));
            parts.add(new ModelSchema.Part(
                    plan.formula().name(), plan.text(), factors, levels.get(parts.size()), List.of()));
        }
        return new ModelSchema(parts, "", null);
    }

    private List<String> levels(Formula formula, Collection<String> parameters) {
        ResponseCall response = formula.response();
        String outcome = response.outcome().toString();
        if (response.form() == ResponseForm.MULTINOMIAL) {
            Expr alternative = response.arguments().required("alt");
            return new Factor(alternative, binder.variable(alternative), rows).labels();
        }
        if (response.shows() == ResponseForm.Shows.SIGN) {
            outcomes.put(outcome, List.of("0", "1"));
        }
        if (response.shows() != ResponseForm.Shows.LEVEL) {
            return List.of();
        }
        long cuts = ParameterNames.read(List.copyOf(parameters), List.of()).stream()
                .map(ParameterId::withinClass)
                .filter(id ->
                        id instanceof ParameterId.CutPoint cut && cut.equation().equals(formula.name()))
                .distinct()
                .count();
        Expr listed = response.arguments().optional("levels");
        List<String> labels = listed == null
                ? IntStream.rangeClosed(1, (int) cuts + 1)
                        .mapToObj(Integer::toString)
                        .toList()
                : new Ranks(binder.bind(response.outcome()), listed, binder).labels;
        if (cuts == 0 || labels.size() != cuts + 1) {
            throw new BadInputException(formula.name() + " needs a cut point between each two of its levels, named "
                    + new ParameterId.CutPoint(formula.name(), 1).name() + " and so on, but has " + cuts);
        }
        outcomes.put(outcome, labels);
        return labels;
    }

    private void addFactors(Terms terms, Map<String, List<String>> factors) {
        for (Expr variable : terms.inUse()) {
            Value value = termBinder.variable(variable);
            if (Collections.disjoint(variable.columns(), responses)) {
                if (value.kind == Value.Kind.CATEGORY) {
                    factors.put(variable.toString(), new Factor(variable, value, rows).labels());
                }
            } else if (value.kind == Value.Kind.CATEGORY) {
                List<String> levels =
                        outcomes.get(CallArguments.only((Expr.Call) variable).toString());
                if (levels == null) {
                    throw new BadInputException(variable + " has no levels, being no probit or ordered response");
                }
                factors.put(variable.toString(), levels);
            } else if (outcomes.getOrDefault(variable.toString(), List.of()).stream()
                    .anyMatch(label -> Cells.isText(binder.table.cells.encode(label)))) {
                factors.put(variable.toString(), outcomes.getOrDefault(variable.toString(), List.of()));
            }
        }
    }
}
