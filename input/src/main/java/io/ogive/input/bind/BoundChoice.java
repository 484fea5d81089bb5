package io.ogive.input.bind;

import io.ogive.MultinomialProbit;
import io.ogive.RowSource;
import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.table.Cells;
import io.ogive.input.table.Spellings;
import io.ogive.input.value.Factor;
import io.ogive.input.value.Identifiers;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A multinomial probit bound to a file that has a row for each case and alternative. */
public final class BoundChoice extends BoundFormula {

    private final Value chosen;
    private final Value cases;
    private final Value alternative;
    private final ModelMatrix generic;
    private final ModelMatrix byCase;
    private List<String> labels = List.of();

    public BoundChoice(FormulaPlan plan, RequiredValues required) {
        super(plan, required);

        CallArguments response = plan.response().arguments();
        boolean wide = plan.formula().isWide();
        if (required.saved == null) {
            chosen = required.binary(plan.formula().chosen());
        } else {
            // New data need no response.
            chosen = required.binder.logical(
                    wide ? new Expr.Logical(false) : plan.formula().chosen());
        }
        cases = required.require(
                new Identifiers(new StoredColumn(table, plan.formula().caseColumn()), "case"));
        Expr alt = response.required("alt");
        if (required.saved != null) {
            alternative = required.known(alt, required.saved.levels());
        } else {
            alternative = wide ? required.known(alt, WideChoices.alternatives(table)) : required.variable(alt);
        }
        // A constant cancels between alternatives, so a generic factor loses its first level.
        generic = new ModelMatrix(plan.terms(), true, required);
        byCase = new ModelMatrix(Objects.requireNonNull(plan.byCase()), false, required);
        if (!generic.intercept() && !plan.terms().terms.isEmpty() && byCase.intercept()) {
            required.warnings.add(
                    "the alternatives keep their intercepts; to remove them, write 0 after the bar, as in ~ cost | 0");
        }
    }

    /**
     * Drops the rest of each case that lost a row, since its choice set would otherwise change unasked, and of each
     * whose chosen row fails the condition. Call it once {@link RowUsage} has decided the rows.
     *
     * @return the counts of dropped rows, with these added
     */
    public Map<String, Long> dropBrokenCases(Map<String, Long> dropped) {
        Map<Long, String> broken = new HashMap<>();
        for (long row = 0; row < table.rows(); row++) {
            if (rows.contains(row)) {
                continue;
            }
            boolean unwanted = condition != null && condition.at(row) == 0;
            double id = cases.at(row);
            if (Double.isNaN(id)) {
                if (!unwanted && !Cells.isMissing(alternative.at(row))) {
                    throw new BadInputException(cases.expr + " is missing on " + table.locate(row)
                            + ", so some case would lose an alternative; fill it in or remove the row");
                }
            } else if (!unwanted) {
                broken.put(Cells.key(id), "another row of the case was dropped");
            } else if (required.saved == null && chosen.at(row) == 1) {
                broken.putIfAbsent(Cells.key(id), "the case's chosen row fails the condition");
            }
        }
        Map<String, Long> counts = new LinkedHashMap<>(dropped);
        Set<Long> lost = new HashSet<>();
        for (long row = 0; !broken.isEmpty() && row < table.rows(); row++) {
            long key = Cells.key(cases.at(row));
            String reason = broken.get(key);
            if (reason != null && rows.contains(row)) {
                rows.exclude(row);
                counts.merge(reason, 1L, Long::sum);
                lost.add(key);
            }
        }
        if (rows.isEmpty() && required.saved == null) {
            throw RowUsage.noRowsLeft(this, table.rows(), counts);
        }
        if (!lost.isEmpty()) {
            required.warnings.add(
                    (lost.size() == 1 ? "1 case was" : lost.size() + " cases were")
                            + " dropped whole, for losing a row to a missing value or zero weight, or the chosen row to the condition");
        }
        return Collections.unmodifiableMap(counts);
    }

    /** For a wide file, whose rows are cases: those that have no row left, each under the first reason found. */
    public Map<String, Long> droppedCases(BoundDesign design) {
        int alternatives = WideChoices.alternatives(table).size();
        Map<String, Long> counts = new LinkedHashMap<>();
        for (long first = 0; first < table.rows(); first += alternatives) {
            if (LongStream.range(first, first + alternatives).noneMatch(rows::contains)) {
                String reason = LongStream.range(first, first + alternatives)
                        .mapToObj(row -> gap(row, design))
                        .flatMap(Optional::stream)
                        .findFirst()
                        .orElse("no equation applies");
                counts.merge(reason, 1L, Long::sum);
            }
        }
        return Collections.unmodifiableMap(counts);
    }

    private Optional<String> gap(long row, BoundDesign design) {
        if (condition != null && condition.at(row) == 0) {
            return Optional.empty();
        }
        Stream<Value> needed = Stream.of(required, design.required)
                .flatMap(owner -> owner.requirements.stream())
                .map(RequiredValues.Requirement::value);
        return Stream.concat(Stream.ofNullable(condition), needed)
                .filter(value -> Cells.isMissing(value.at(row)))
                .flatMap(value -> Stream.ofNullable(value.whyDropped(row)))
                .findFirst();
    }

    @Override
    String text() {
        return plan.formula().isWide()
                ? new FormulaPlan(plan.formula().listing(labels), plan.terms(), plan.byCase(), null, plan.dot()).text()
                : super.text();
    }

    /** For new data, once {@link PredictableRows} has decided the rows. The condition narrows the choice sets. */
    public Map<String, Long> narrowToWholeCases(Map<String, Long> gaps) {
        Map<String, Long> counts = new LinkedHashMap<>(gaps);
        for (long row = 0; condition != null && row < table.rows(); row++) {
            if (rows.contains(row) && condition.at(row) != 1) {
                rows.exclude(row);
                counts.merge("the condition does not hold", 1L, Long::sum);
            }
        }
        return dropBrokenCases(counts);
    }

    /** Call it after {@link #dropBrokenCases}. */
    public MultinomialProbit model(RowSource source) {
        Factor alternatives = Factor.of(alternative.expr, alternative, rows);
        labels = alternatives.labels();
        MultinomialProbit model = MultinomialProbit.of(chosen, cases, alternatives.codes(), labels)
                .generic(generic.regressors().withoutIntercept())
                .byCase(byCase.regressors())
                .named(name)
                .source(namingCases(source));
        return rows.isFull() ? model : model.where(rows);
    }

    /** The model knows a case with a text id only by its count, so the index of a row gives the id. */
    private RowSource namingCases(RowSource source) {
        StoredColumn ids = new StoredColumn(table, plan.formula().caseColumn());
        if (!ids.profile.hasText()) {
            return source;
        }
        // A message may come after the rows are freed.
        Spellings names = new Spellings();
        ids.scan((row, id) -> names.add(row, Cells.isMissing(id) ? "missing" : table.cells.show(id)));
        return new RowSource() {
            @Override
            public String locate(long row) {
                return source.locate(row) + ", where " + ids.expr + " is " + names.of(row);
            }

            @Override
            public void release(long finished) {
                source.release(finished);
            }
        };
    }

    @Override
    public List<String> levels() {
        return labels;
    }

    @Override
    public List<String> coefficients() {
        List<String> terms = new ArrayList<>(generic.names);
        for (String label : labels.subList(1, labels.size())) {
            if (byCase.intercept()) {
                terms.add(ModelMatrix.INTERCEPT + "[" + label + "]");
            }
            byCase.names.forEach(term -> terms.add(term + "[" + label + "]"));
        }
        return terms.stream()
                .map(term -> new ParameterId.Coefficient(name, term).name())
                .toList();
    }
}
