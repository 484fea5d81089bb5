package io.ogive.input.prepare;

import io.ogive.input.Blueprint;
import io.ogive.input.RowDesign;
import io.ogive.input.bind.Bound;
import io.ogive.input.bind.BoundDesign;
import io.ogive.input.bind.BoundEquation;
import io.ogive.input.bind.RequiredValues;
import io.ogive.input.bind.RowUsage;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.Plan;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.table.Cells;
import io.ogive.input.table.Profile;
import io.ogive.input.table.Table;
import io.ogive.input.value.SampleFingerprint;
import io.ogive.input.value.Stored;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Equations for a table that is seen one {@link Partition} at a time.
 *
 * {@snippet :
 * Partitioned request = new Partitioned(equations, design, names); // fetch request.columns()
 * Settled whole = request.settle(request.summarize(first).merge(request.summarize(second)));
 * try (Prepared rows = whole.prepare(first)) {
 *     Model model = rows.model();
 * }
 * try (NewData rows = NewData.of(whole.blueprint(), first)) { // fetch NewData.columns(blueprint, names)
 *     Map<String, Column> predictions = rows.observed().predictedColumns(0, parameters, warnings::add);
 * }
 * }
 *
 * @param names those of all the table's columns, in order
 */
public record Partitioned(List<String> equations, RowDesign design, List<String> names) implements Serializable {
    public Partitioned {
        equations = List.copyOf(equations);
        names = List.copyOf(names);
    }

    private Outline outline() {
        Outline outline = Outline.of(Formula.parse(equations), Partition.header(names), design);
        requireRowwise(outline.plans());
        return outline;
    }

    public static void requireRowwise(List<Plan> plans) {
        ResponseForm form = plans.getFirst().formula().response().form();
        if (form == ResponseForm.MULTINOMIAL || form == ResponseForm.COUNTS) {
            throw new BadInputException(form.function() + "() relates rows to one another, and cannot take a table in"
                    + " partitions; fit it on one machine");
        }
    }

    /** The columns to fetch, as the table spells them. It refuses what is wrong whatever the rows. */
    public List<String> columns() {
        return Partition.spelled(outline().columns(), names);
    }

    /** A partition with no rows, whose summary stands for a table with no partitions. */
    public Partition empty() {
        Map<String, double[]> columns = new HashMap<>();
        columns().forEach(name -> columns.put(name, new double[0]));
        return new Partition(-1, 0, columns);
    }

    /** Refuses no row: {@link #settle} does, so that the first fault of the whole is the one reported. */
    public Summary summarize(Partition partition) {
        Outline outline = outline();
        try (Table table = partition.table(outline.columns(), outline.identifiers())) {
            LevelExamples examples = new LevelExamples();
            LevelExamples.Picker picker = examples
            .new Picker(table, partition.index(), outline.columns().size());
            List<Profile.Tally> tallies = new ArrayList<>();
            Set<Long> quoted = quoted(outline.plans(), table);
            for (String name : outline.columns()) {
                Stored column = new Stored(table, name);
                tallies.add(column.profile.tally());
                if (column.profile.hasText() && !outline.identifiers().contains(name)) {
                    picker.keepTexts(column, quoted);
                }
            }
            Summary.Counts counts;
            try {
                BoundDesign rows = new BoundDesign(design, table);
                List<BoundEquation> bound = bind(outline, table);
                Map<String, Long> dropped = RowUsage.narrow(table, bound, rows.required);
                bound.forEach(equation -> pickLevels(equation, partition, picker));
                counts = new Summary.Counts(table.rows(), dropped, rows.fingerprint(bound), null);
            } catch (BadInputException refusal) {
                counts = new Summary.Counts(table.rows(), Map.of(), SampleFingerprint.EMPTY, refusal.getMessage());
            }
            return new Summary(Map.of(partition.index(), counts), tallies, examples);
        }
    }

    private static List<BoundEquation> bind(Outline outline, Table table) {
        return outline.plans().stream()
                .map(plan -> new BoundEquation(plan, new RequiredValues(table)))
                .toList();
    }

    private static Set<Long> quoted(List<Plan> plans, Table table) {
        List<Expr> pending = new ArrayList<>();
        for (Plan plan : plans) {
            Formula formula = plan.formula();
            pending.addAll(List.of(formula.response().expr(), formula.terms()));
            if (formula.condition() != null) {
                pending.add(formula.condition());
            }
        }
        Set<Long> keys = new HashSet<>();
        while (!pending.isEmpty()) {
            Expr expr = pending.removeLast();
            pending.addAll(expr.parts());
            if (expr instanceof Expr.Text text) {
                keys.add(Cells.key(table.cells.encode(text.value().trim())));
            }
        }
        return keys;
    }

    private static void pickLevels(BoundEquation equation, Partition partition, LevelExamples.Picker picker) {
        if (equation.rows.isEmpty()) {
            return;
        }
        long first = 0;
        while (!equation.rows.contains(first)) {
            first++;
        }
        picker.keep("first row of " + equation.name, first);
        List<Value> variables = equation.right.matrix.variables();
        for (int v = 0; v < variables.size(); v++) {
            Value value = variables.get(v);
            // Text that spells numbers here may be a factor's levels in the whole.
            if (value.kind != Value.Kind.NUMBER
                    || (value instanceof Stored stored && partition.isText(stored.profile.name))) {
                picker.keepLevels("variable " + v + " of " + equation.name, value, equation.rows::contains);
            }
        }
        ResponseCall response = equation.plan.formula().response();
        if (response.form() == ResponseForm.PROBIT || response.form() == ResponseForm.ORDERED) {
            Value y = equation.required.binder.bind(response.outcomes().getFirst());
            picker.keepLevels("response of " + equation.name, y, equation.rows::contains);
        }
    }

    /**
     * Takes the merged summaries of all the partitions.
     *
     * @throws BadInputException as binding the equations to one file of the same rows would
     */
    public PartitionTotals settle(Summary whole) {
        Outline outline = outline();
        try (Table table = whole.examples.table(List.copyOf(outline.columns()), outline.identifiers())) {
            for (int c = 0; c < whole.tallies.size(); c++) {
                table.profile(c).standFor(whole.tallies.get(c));
            }
            BoundDesign rows = new BoundDesign(design, table);
            List<BoundEquation> bound = bind(outline, table);
            long read = 0;
            Map<Integer, Long> firstRows = new HashMap<>();
            Map<String, Long> dropped = new LinkedHashMap<>();
            SampleFingerprint sample = SampleFingerprint.EMPTY;
            for (Map.Entry<Integer, Summary.Counts> entry : whole.partitions.entrySet()) {
                Summary.Counts counts = entry.getValue();
                if (counts.refusal() != null) {
                    throw new BadInputException(counts.refusal());
                }
                firstRows.put(entry.getKey(), read);
                counts.dropped().forEach((reason, count) -> dropped.merge(reason, count, Long::sum));
                sample = sample.plus(counts.sample(), read);
                read += counts.rows();
            }
            var _ = RowUsage.narrow(table, bound, rows.required);
            RowUsage.requireRows(bound, read, dropped);
            List<String> warnings = new ArrayList<>(outline.warnings());
            for (BoundEquation equation : bound) {
                var _ = equation.equation();
                warnings.addAll(equation.required.warnings);
            }
            Blueprint blueprint =
                    new Blueprint(bound.stream().map(Bound::describe).toList(), sample.toString());
            return new PartitionTotals(
                    this,
                    blueprint,
                    read,
                    Map.copyOf(firstRows),
                    Collections.unmodifiableMap(dropped),
                    List.copyOf(warnings));
        }
    }

    Prepared prepare(Partition partition, Blueprint whole) {
        Outline outline = outline();
        Table table = partition.table(outline.columns(), outline.identifiers());
        return new Prepared(table, outline.plans(), design, List.of(), whole);
    }
}
