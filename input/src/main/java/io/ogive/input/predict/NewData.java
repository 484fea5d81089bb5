package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.Group;
import io.ogive.input.ModelSchema;
import io.ogive.input.RowDesign;
import io.ogive.input.bind.PanelTerms;
import io.ogive.input.bind.WideChoices;
import io.ogive.input.file.DataFile;
import io.ogive.input.file.Header;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.PanelCall;
import io.ogive.input.prepare.Partition;
import io.ogive.input.prepare.PartitionedFormulas;
import io.ogive.input.source.DataSource;
import io.ogive.input.table.ColumnProfile;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.ComputedColumn;
import io.ogive.input.value.SampleFingerprint;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.SuppliedColumn;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A data file that is read for saved equations. It may lack their responses. Close it to free the rows. */
public final class NewData implements AutoCloseable {
    private static final ModelSchema NO_SCHEMA = new ModelSchema(List.of(), "", null);

    final List<FormulaPlan> plans;
    final DataTable table;

    /** The columns that have values, in the table or among the supplied ones. */
    final Set<String> columns;

    /** What the table lacks: an empty column for each absent response, and any regressors that are drawn. */
    final Map<String, Value> supplied;

    final @Nullable String panel;
    ModelSchema schema = NO_SCHEMA;

    /** Whether it matters which group a row is in. */
    boolean tellsGroups = true;

    private NewData(List<FormulaPlan> plans, DataTable table, Set<String> columns, @Nullable String panel) {
        this.plans = plans;
        this.table = table;
        this.columns = columns;

        this.panel = panel;
        Set<String> absent = responses(plans);
        absent.removeAll(columns);
        supplied = SuppliedColumn.empty(absent, table);
    }

    /** Call {@link #saved} or {@link #stated} next. In a mixture, the rows of a unit of the panel share a class. */
    public static NewData read(
            List<String> equations, DataSource source, @Nullable String weights, @Nullable String panel) {
        return read(equations, source, weights, panel, Group.KNOWN);
    }

    /** Unless the groups are known, the file may lack the columns that only tell them apart. */
    public static NewData read(
            List<String> equations, DataSource source, @Nullable String weights, @Nullable String panel, Group group) {
        return read(equations, source, weights, panel, RowDesign.PLAIN, List.of(), group);
    }

    /** With those columns of a fit's design that the file has, and some more that it must have. */
    static NewData read(
            List<String> equations, DataSource source, RowDesign design, Collection<String> more, Group group) {
        return read(equations, source, null, null, design, more, group);
    }

    private static NewData read(
            List<String> equations,
            DataSource source,
            @Nullable String weights,
            @Nullable String panel,
            RowDesign optional,
            Collection<String> more,
            Group group) {
        List<FormulaPlan> plans = plans(equations);
        try (DataFile data =
                WideChoices.reshaping(source.open(), plans.getFirst().formula())) {
            Header header = data.header();
            Set<String> columns = needed(plans, header);
            Set<String> identifiers = idColumns(plans);
            List<String> absent = absentIds(plans, header, group);
            absent.forEach(columns::remove);
            absent.forEach(identifiers::remove);
            if (weights != null) {
                columns.add(weights);
            }
            panelColumns(plans).stream().filter(columns::contains).forEach(identifiers::add);
            columns.addAll(more);
            if (panel != null && columns.add(panel)) {
                identifiers.add(panel);
            }
            for (String name : optional.columns()) {
                if (header.has(name) && columns.add(name) && !name.equals(optional.weights())) {
                    identifiers.add(name);
                }
            }
            identifiers.removeAll(FormulaPlan.union(plans, FormulaPlan::valueColumns));
            identifiers.remove(weights);
            identifiers.remove(optional.weights());
            NewData rows =
                    new NewData(plans, data.read(header, columns, List.copyOf(identifiers), null), columns, panel);
            rows.tellsGroups = group == Group.KNOWN;
            // They make one group, whose level nothing looks up.
            absent.forEach(name -> rows.supplied.put(
                    name, new SuppliedColumn(new Expr.Name(name), Value.Kind.NUMBER, rows.table, Column.constant(1))));
            return rows;
        }
    }

    static Set<String> idColumns(List<FormulaPlan> plans) {
        return FormulaPlan.union(plans, plan -> plan.groups().idColumns());
    }

    private static Set<String> panelColumns(List<FormulaPlan> plans) {
        return FormulaPlan.union(
                plans,
                plan -> FormulaPlan.union(plan.panelCalls(), call -> call.call().columns()));
    }

    private static List<String> absentIds(List<FormulaPlan> plans, Header header, Group group) {
        Set<String> others = FormulaPlan.union(plans, FormulaPlan::valueColumns);
        others.addAll(responses(plans));
        others.addAll(panelColumns(plans));
        List<String> absent = idColumns(plans).stream()
                .filter(name -> !header.has(name) && !others.contains(name))
                .toList();
        if (group == Group.KNOWN && !absent.isEmpty()) {
            throw new BadInputException(
                    "the data have no column " + absent.getFirst() + ", which tells each row's group;"
                            + " only predictions for a typical or an average group do without it (--group)");
        }
        return absent;
    }

    /** One partition of a larger table, with at least the {@link #columns(ModelSchema, List) columns} that are needed. */
    public static NewData of(ModelSchema schema, Partition partition) {
        List<FormulaPlan> plans = plans(schema.texts());
        PartitionedFormulas.requireRowwise(plans);
        Set<String> columns = needed(plans, partition.header());
        Set<String> identifiers = idColumns(plans);
        identifiers.removeAll(FormulaPlan.union(plans, FormulaPlan::valueColumns));
        return new NewData(plans, partition.table(columns, List.copyOf(identifiers)), columns, null).saved(schema);
    }

    /** One row in which every column is missing, to which equations can be bound for any rows. Call {@link #saved} next. */
    static NewData blank(List<FormulaPlan> plans) {
        Set<String> columns = FormulaPlan.union(plans, FormulaPlan::columns);
        Map<String, double[]> row = new HashMap<>();
        columns.forEach(name -> row.put(name, new double[] {Double.NaN}));
        return new NewData(plans, new Partition(0, 1, row).table(columns, List.of()), columns, null);
    }

    /** Those of a table's columns that predictions read, as the table spells them. */
    public static List<String> columns(ModelSchema schema, List<String> names) {
        Header header = Partition.header(names);
        return Partition.spelled(needed(plans(schema.texts()), header), names);
    }

    private static Set<String> needed(List<FormulaPlan> plans, Header header) {
        Set<String> responses = responses(plans);
        Set<String> columns = FormulaPlan.union(plans, FormulaPlan::columns);
        // A lagged response is a regressor, without which there is nothing to predict from.
        plans.forEach(plan -> PanelCall.within(plan.regressors())
                .forEach(call -> responses.removeAll(call.call().columns())));
        columns.removeIf(name -> responses.contains(name) && !header.has(name));
        return columns;
    }

    /** Independent standard normal regressors, which take no memory. Call {@link #saved} or {@link #stated} next. */
    public static NewData standardNormal(List<String> equations, int rows, long seed) {
        List<FormulaPlan> plans = plans(equations);
        if (plans.getFirst().formula().isChoice()) {
            throw new BadInputException("multinomial() needs a data file with its cases and alternatives");
        }
        plans.forEach(plan -> plan.refusePanelCalls("so a data file"));
        plans.forEach(plan -> plan.groups().refuse("needs a data file that puts the rows in groups"));
        Set<String> columns = FormulaPlan.union(plans, FormulaPlan::columns);
        columns.removeAll(responses(plans));
        DataTable table = new DataTable(List.of());
        table.lines.add(0, 2);
        table.append(new double[0][], rows);
        NewData data = new NewData(plans, table, columns, null);
        for (String name : columns) {
            // Seeded by name, so that a column stays as it is when a term is added.
            long stream = SampleFingerprint.mix(SampleFingerprint.mix(seed) + name.hashCode());
            Column draws = ComputedColumn.byRow(
                    row -> new SplittableRandom(SampleFingerprint.mix(stream + row)).nextGaussian());
            data.supplied.put(name, new SuppliedColumn(new Expr.Name(name), Value.Kind.NUMBER, table, draws));
        }
        return data;
    }

    /** Takes the levels from a fit of the same equations. */
    public NewData saved(ModelSchema fitted) {
        for (String column : columns) {
            if (supplied.containsKey(column) && !fittedLevels(fitted, column).isEmpty()) {
                throw new BadInputException(column + " is a factor, and cannot be standard normal; give a data file");
            }
        }
        schema = fitted;
        // They are supplied, and so stay as they are when an effect moves a column.
        supplied.putAll(PanelTerms.ofNewData(plans, table, supplied, schema, this::isAnswered));
        return this;
    }

    private boolean isAnswered(int equation) {
        return columns.containsAll(responseColumns(equation))
                && !responseColumns(equation).stream().allMatch(this::isEmpty);
    }

    boolean isEmpty(String column) {
        ColumnProfile.Tally cells = new StoredColumn(table, column).profile.tally();
        return cells.numbers() + cells.texts() == 0;
    }

    /** Takes the levels from these rows, and an ordered response's from the cut points among some parameters. */
    public NewData stated(Collection<String> parameters) {
        schema = StatedModel.schema(this, parameters);
        supplied.putAll(PanelTerms.ofNewData(plans, table, supplied, schema, _ -> false));
        return this;
    }

    /** Needs no file, and so refuses a dot. */
    static List<FormulaPlan> plans(List<String> equations) {
        List<FormulaPlan> plans = new ArrayList<>();
        for (Formula formula : Formula.parse(equations)) {
            if (formula.isTable()) {
                throw new BadInputException(
                        "counts() describes a table and not its rows; its fit lists the probability of each cell");
            }
            FormulaPlan plan = FormulaPlan.of(formula, List.of());
            if (plan.usesDot()) {
                throw new BadInputException("a dot has no meaning here; name the terms of " + formula.name());
            }
            plans.add(plan);
        }
        FormulaPlan.causalOrder(plans).refuseCycles();
        return plans;
    }

    static Set<String> responses(List<FormulaPlan> plans) {
        return FormulaPlan.union(plans, plan -> plan.response().columns());
    }

    /** What is {@link #supplied}, and an empty column for every response, since a simulation ignores the file's own. */
    Map<String, Value> withoutResponses() {
        Map<String, Value> replaced = new HashMap<>(supplied);
        replaced.putAll(SuppliedColumn.empty(responses(plans), table));
        return replaced;
    }

    /** The data as they are. An unseen level or an undefined term is an error, in a row that a fit would use. */
    public Scenario observed() {
        return new Scenario(this, supplied, true);
    }

    /** The names of all the coefficients that the terms make. */
    public List<String> coefficients() {
        Scenario scenario = new Scenario(this, withoutResponses(), false);
        Object _ = scenario.isChoice() ? scenario.choice() : scenario.model();
        return scenario.equations.stream()
                .flatMap(equation -> equation.coefficients().stream())
                .toList();
    }

    Formula formula(int equation) {
        return plans.get(equation).formula();
    }

    /** The saved levels of an equation's response. */
    List<String> responseLevels(int equation) {
        return schema.equations().get(equation).levels();
    }

    /** The line of the file on which each row starts. */
    public Column lines() {
        return ComputedColumn.byRow(row -> (double) table.lines.of(row));
    }

    public long rows() {
        return table.rows();
    }

    /** What one of the {@link #variables} stands for. */
    Expr variable(String name) {
        Value value = supplied.get(name);
        return value == null || columns.contains(name) ? new Expr.Name(name) : value.expr;
    }

    /** The columns, lags and unit means in the terms and offsets of one equation. */
    Set<String> variables(int equation) {
        return plans.get(equation).regressorVariables();
    }

    /** The columns that hold an equation's response. */
    List<String> responseColumns(int equation) {
        return plans.get(equation).formula().response().columns();
    }

    /** Those of a column that is text or stands in {@code factor()}, with the base first; else empty. */
    static List<String> fittedLevels(ModelSchema fitted, String column) {
        Expr name = new Expr.Name(column);
        for (ModelSchema.Part equation : fitted.equations()) {
            for (String form : List.of("%s", "factor(%s)", "as.factor(%s)", "I(%s)")) {
                List<String> levels = equation.factors().get(form.replace("%s", name.toString()));
                if (levels != null) {
                    return levels;
                }
            }
        }
        return List.of();
    }

    @Override
    public void close() {
        table.close();
    }
}
