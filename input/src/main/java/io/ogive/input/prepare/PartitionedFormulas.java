package io.ogive.input.prepare;

import io.ogive.input.ModelSchema;
import io.ogive.input.RowDesign;
import io.ogive.input.bind.BoundDesign;
import io.ogive.input.bind.BoundEquation;
import io.ogive.input.bind.BoundFormula;
import io.ogive.input.bind.LostOutcomes;
import io.ogive.input.bind.RequiredValues;
import io.ogive.input.bind.RowUsage;
import io.ogive.input.file.Header;
import io.ogive.input.formula.DataDependence;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.table.Cells;
import io.ogive.input.table.ColumnProfile;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.SampleFingerprint;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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
 * PartitionedFormulas request = new PartitionedFormulas(equations, design, names); // fetch request.columns()
 * PartitionTotals whole = request.resolve(request.summarize(first).merge(request.summarize(second)));
 * try (ModelFrame rows = whole.prepare(first)) {
 *     Model model = rows.model();
 * }
 * try (NewData rows = NewData.of(whole.schema(), first)) { // fetch NewData.columns(schema, names)
 *     Map<String, Column> predictions = rows.observed().predictedColumns(0, parameters, warnings::add);
 * }
 * }
 *
 * @param names those of all the table's columns, in order
 */
public record PartitionedFormulas(List<String> equations, RowDesign design, List<String> names)
        implements Serializable {
    public PartitionedFormulas {
        equations = List.copyOf(equations);
        names = List.copyOf(names);
    }

    private ReadPlan readPlan() {
        Header header = Partition.header(names);
        if (design.resolved(header::has).secondClusters() != null) {
            throw new BadInputException(
                    "two-way clustered errors cannot take a table in partitions; cluster one way, or fit on one machine");
        }
        ReadPlan readPlan = ReadPlan.of(Formula.parse(equations, header::range), header, design);
        requireRowwise(readPlan.plans());
        for (FormulaPlan plan : readPlan.plans()) {
            for (Expr side : List.of(plan.response().expr(), plan.formula().terms())) {
                DataDependence.refuse(side, "cannot be fitted to a table in partitions");
            }
        }
        return readPlan;
    }

    public static void requireRowwise(List<FormulaPlan> plans) {
        ResponseForm form = plans.getFirst().formula().response().form();
        if (form == ResponseForm.MULTINOMIAL || form == ResponseForm.COUNTS) {
            throw new BadInputException(form.function() + "() relates rows to one another, and cannot take a table in"
                    + " partitions; fit it on one machine");
        }
        plans.forEach(plan -> plan.refusePanelCalls("cannot take a table in partitions; compute it as a column first"));
        if (plans.stream().anyMatch(plan -> !plan.groups().absorbed.isEmpty())) {
            throw new BadInputException(
                    "absorb() ties together the rows of a level, which may lie in different partitions;"
                            + " use the model on one machine");
        }
    }

    /** The columns of the outermost factor with random effects, whose equal rows must share a partition; none if there is no such. */
    public List<String> groupColumns() {
        return readPlan().plans().stream()
                .flatMap(plan -> plan.groups().factors().stream())
                .min(Comparator.comparingInt(factor -> factor.variables().size()))
                .map(factor -> Partition.spelled(FormulaPlan.union(factor.variables(), Expr::columns), names))
                .orElse(List.of());
    }

    /** Refuses an equation that uses another's response, as the pairwise method must. */
    public void requireNoUses() {
        FormulaPlan.causalOrder(readPlan().plans()).requireNoUses();
    }

    /** The columns to fetch, as the table spells them. It refuses what is wrong whatever the rows. */
    public List<String> columns() {
        return Partition.spelled(readPlan().columns(), names);
    }

    /** A partition with no rows, whose summary stands for a table with no partitions. */
    public Partition empty() {
        Map<String, double[]> columns = new HashMap<>();
        columns().forEach(name -> columns.put(name, new double[0]));
        return new Partition(-1, 0, columns);
    }

    /** Refuses no row: {@link #resolve} does, so that the first fault of the whole is the one reported. */
    public PartitionSummary summarize(Partition partition) {
        ReadPlan readPlan = readPlan();
        try (DataTable table = partition.table(readPlan.columns(), readPlan.identifiers())) {
            LevelExamples examples = new LevelExamples();
            LevelExamples.Picker picker = examples
            .new Picker(table, partition.index(), readPlan.columns().size());
            List<ColumnProfile.Tally> tallies = new ArrayList<>();
            Set<Long> quoted = quoted(readPlan.plans(), table);
            for (String name : readPlan.columns()) {
                StoredColumn column = new StoredColumn(table, name);
                tallies.add(column.profile.tally());
                if (column.profile.hasText() && !readPlan.identifiers().contains(name)) {
                    picker.keepTexts(column, quoted);
                }
            }
            PartitionSummary.Counts counts;
            try {
                BoundDesign rows = new BoundDesign(design, table);
                List<BoundEquation> bound = bind(readPlan, table);
                Map<String, Long> dropped = RowUsage.narrow(bound, rows);
                bound.forEach(equation -> pickLevels(equation, partition, picker));
                counts = new PartitionSummary.Counts(
                        table.rows(),
                        dropped,
                        RowUsage.incomplete(bound, rows),
                        rows.fingerprint(bound),
                        BinaryColumns.of(bound),
                        null);
            } catch (BadInputException refusal) {
                counts = new PartitionSummary.Counts(
                        table.rows(), Map.of(), 0, SampleFingerprint.EMPTY, List.of(), refusal.getMessage());
            }
            return new PartitionSummary(Map.of(partition.index(), counts), tallies, examples);
        }
    }

    private static List<BoundEquation> bind(ReadPlan readPlan, DataTable table) {
        return readPlan.plans().stream()
                .map(plan -> new BoundEquation(plan, new RequiredValues(table)))
                .toList();
    }

    private static Set<Long> quoted(List<FormulaPlan> plans, DataTable table) {
        List<Expr> pending = new ArrayList<>();
        for (FormulaPlan plan : plans) {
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
        List<Value> variables = equation.variables();
        for (int v = 0; v < variables.size(); v++) {
            Value value = variables.get(v);
            // Text that spells numbers here may be a factor's levels in the whole.
            if (value.kind != Value.Kind.NUMBER
                    || (value instanceof StoredColumn stored && partition.isText(stored.profile.name))) {
                picker.keepLevels("variable " + v + " of " + equation.name, value, equation.rows::contains);
            }
        }
        ResponseCall response = equation.plan.response();
        if (response.shows() == ResponseForm.Shows.SIGN || response.shows() == ResponseForm.Shows.LEVEL) {
            Value y = equation.required.binder.bind(response.outcome());
            picker.keepLevels("response of " + equation.name, y, equation.rows::contains);
        }
    }

    /**
     * Takes the merged summaries of all the partitions.
     *
     * @throws BadInputException as binding the equations to one file of the same rows would
     */
    public PartitionTotals resolve(PartitionSummary whole) {
        ReadPlan readPlan = readPlan();
        try (DataTable table = whole.examples.table(List.copyOf(readPlan.columns()), readPlan.identifiers())) {
            for (int c = 0; c < whole.tallies.size(); c++) {
                table.profile(c).standFor(whole.tallies.get(c));
            }
            BoundDesign rows = new BoundDesign(design, table);
            List<BoundEquation> bound = bind(readPlan, table);
            long read = 0;
            Map<Integer, Long> firstRows = new HashMap<>();
            Map<String, Long> dropped = new LinkedHashMap<>();
            SampleFingerprint sample = SampleFingerprint.EMPTY;
            Set<String> binary = FormulaPlan.union(readPlan.plans(), FormulaPlan::regressorColumns);
            for (Map.Entry<Integer, PartitionSummary.Counts> entry : whole.partitions.entrySet()) {
                PartitionSummary.Counts counts = entry.getValue();
                if (counts.refusal() != null) {
                    throw new BadInputException(counts.refusal());
                }
                firstRows.put(entry.getKey(), read);
                counts.dropped().forEach((reason, count) -> dropped.merge(reason, count, Long::sum));
                sample = sample.plus(counts.sample(), read);
                binary.retainAll(counts.binary());
                read += counts.rows();
            }
            var _ = RowUsage.narrow(bound, rows);
            long incomplete = whole.partitions.values().stream()
                    .mapToLong(PartitionSummary.Counts::incomplete)
                    .sum();
            RowUsage.requireRows(bound, rows, read, dropped, () -> incomplete);
            LostOutcomes.refuse(bound, dropped);
            List<String> warnings = new ArrayList<>(readPlan.warnings());
            for (BoundEquation equation : bound) {
                var _ = equation.equation();
                warnings.addAll(equation.required.warnings);
            }
            ModelSchema schema = new ModelSchema(
                    bound.stream().map(BoundFormula::describe).toList(), sample.toString(), List.copyOf(binary));
            return new PartitionTotals(
                    this,
                    schema,
                    read,
                    Map.copyOf(firstRows),
                    Collections.unmodifiableMap(dropped),
                    incomplete,
                    List.copyOf(warnings));
        }
    }

    ModelFrame prepare(Partition partition, ModelSchema whole) {
        ReadPlan readPlan = readPlan();
        DataTable table = partition.table(readPlan.columns(), readPlan.identifiers());
        return new ModelFrame(table, readPlan.plans(), List.of(), design, List.of(), whole);
    }
}
