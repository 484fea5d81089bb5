package io.ogive.input.prepare;

import io.ogive.Equation;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.LogLinear;
import io.ogive.Method;
import io.ogive.Mixture;
import io.ogive.Model;
import io.ogive.MultinomialProbit;
import io.ogive.Posterior;
import io.ogive.Sampling;
import io.ogive.input.LevelLabels;
import io.ogive.input.ModelSchema;
import io.ogive.input.RowDesign;
import io.ogive.input.bind.BoundChoice;
import io.ogive.input.bind.BoundDesign;
import io.ogive.input.bind.BoundEquation;
import io.ogive.input.bind.BoundFormula;
import io.ogive.input.bind.BoundTable;
import io.ogive.input.bind.LostOutcomes;
import io.ogive.input.bind.PanelTerms;
import io.ogive.input.bind.RequiredValues;
import io.ogive.input.bind.RowUsage;
import io.ogive.input.bind.WideChoices;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.Binder;
import io.ogive.internal.rowwise.RowLikelihoods;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Equations with their data in memory. Close it after the fit, to free whatever the model did not read. */
public final class ModelFrame implements AutoCloseable {
    private final DataTable table;
    private final List<FormulaPlan> plans;
    private final String[] constraints;
    private final RowDesign design;
    private final List<String> warnings;

    /** The table's rows for each of the file's. */
    private final int rowsPerLine;

    private Map<String, Long> dropped = Map.of();
    private long incomplete;
    private List<ModelSchema.Part> spellings = List.of();
    private final Map<String, Map<String, List<String>>> factors = new LinkedHashMap<>();
    private final Map<String, LevelLabels> levels = new LinkedHashMap<>();
    private boolean bound;
    private boolean keepsSchema;
    private @Nullable ModelSchema schema;
    private @Nullable FittedRows fitted;

    /** The schema of the whole, if the table is one partition of it. */
    private final @Nullable ModelSchema whole;

    ModelFrame(
            DataTable table,
            List<FormulaPlan> plans,
            List<String> constraints,
            RowDesign design,
            List<String> warnings,
            @Nullable ModelSchema whole) {
        this.whole = whole;
        this.design = design;
        this.table = table;
        this.plans = plans;
        this.constraints = constraints.toArray(new String[0]);
        this.warnings = new ArrayList<>(warnings);
        rowsPerLine = isWide() ? Math.max(1, WideChoices.alternatives(table).size()) : 1;
    }

    /**
     * Decides the rows in use and the levels of factors. Call it once: the model serves one fit or one sample, which
     * frees the rows as it packs them.
     */
    public Model model() {
        return model(claim());
    }

    /**
     * A mixture of the {@link #model} to fit with some options, over the design's panel if it has one. Call it once.
     */
    public Mixture mixture(int classes, Fitting options) {
        requireOrderFor(options);
        BoundDesign rows = claim();
        return rows.applyTo(model(rows).classes(classes));
    }

    /**
     * Names the unit that has a row, counted from 0: by its panel id as the file spells it, or without a panel by its
     * line. It still serves after {@link #close}.
     */
    public LongFunction<String> unitNames() {
        if (design.panel() == null) {
            return row -> Long.toString(table.lines.of(row));
        }
        if (!design.namesUnits()) {
            throw new IllegalStateException("the design did not ask to keep the names of the units");
        }
        return table.spellings::of;
    }

    /** With the columns of its clusters resolved. */
    public RowDesign design() {
        return design;
    }

    /** Asks, before any fit, for the {@link #schema}. */
    public void keepSchema() {
        keepsSchema = true;
    }

    /** Null until the rows and levels are decided, and without {@link #keepSchema}. */
    public @Nullable ModelSchema schema() {
        return schema;
    }

    /** After a fit, the levels of each equation's factors, even if the {@link #schema} was not kept. */
    public Map<String, Map<String, List<String>>> factors() {
        return factors;
    }

    /** With the {@link #schema}, the labels of each grouping factor whose levels are not plain numbers. */
    public Map<String, LevelLabels> levels() {
        return levels;
    }

    /** Asks that terms spell yes, no, true and false as they did in a fit of these equations, or of narrower ones. */
    public void spellAs(ModelSchema fit) {
        spellings = fit.equations();
    }

    /** Asks, before any fit, that the rows stay until {@link #close}. They are then in memory twice. */
    public FittedRows keepRows() {
        fitted = new FittedRows(table, design);
        return fitted;
    }

    /** Binds the model only to compare its rows with an earlier result. Call it in place of a fit. */
    public FittedRows bindRows() {
        FittedRows rows = keepRows();
        Formula first = plans.getFirst().formula();
        if (!first.isTable()) {
            Object _ = first.isChoice() ? choice() : model();
        }
        return rows;
    }

    private void describe(List<? extends BoundFormula> equations, BoundDesign rows) {
        equations.forEach(equation -> warnings.addAll(equation.required.warnings));
        equations.forEach(equation -> factors.put(equation.name, equation.factors()));
        if (fitted != null) {
            fitted.bind(equations);
        }
        if (keepsSchema) {
            schema = new ModelSchema(
                    equations.stream().map(BoundFormula::describe).toList(),
                    rows.fingerprint(equations).toString(),
                    BinaryColumns.of(equations));
        }
    }

    private void requireOrderFor(Fitting options) {
        if (options.method() == Method.SEQUENTIAL) {
            FormulaPlan.causalOrder(plans).requireInOrder();
        } else if (options.method() == Method.PAIRWISE) {
            FormulaPlan.causalOrder(plans).requireNoUses();
        }
    }

    private Model model(BoundDesign rows) {
        List<BoundEquation> onRows = bind(rows);
        if (whole == null) {
            incomplete = RowUsage.incomplete(onRows, rows);
            LostOutcomes.refuse(onRows, dropped);
            warnings.addAll(LostOutcomes.warnings(onRows, dropped));
        }
        List<Equation> equations = onRows.stream().map(BoundEquation::equation).toList();
        describe(onRows, rows);
        if (keepsSchema) {
            onRows.forEach(equation ->
                    equation.groups.levels.forEach((name, keys) -> levels.computeIfAbsent(name, _ -> keys.labelled())));
        }
        Model model = Model.of(equations).constrain(constraints).source(table);
        return rows.applyTo(fitted == null ? model : fitted.keep(model));
    }

    /** Fits the {@link #model}, the choice model or the table of counts. Call it once. */
    public Fit fit(Fitting options) {
        requireOrderFor(options);
        Formula first = plans.getFirst().formula();
        if (first.isTable()) {
            return fitTable(options);
        }
        return first.isChoice() ? choice().fit(options) : model().fit(options);
    }

    /** Samples the {@link #model} or the choice model. Call it once. */
    public Posterior sample(Sampling options) {
        return plans.getFirst().formula().isChoice() ? choice().sample(options) : model().sample(options);
    }

    /** Packs the {@link #model} or the choice model, to be asked so many times at values of some parameters. Call it once. */
    public RowLikelihoods rowLikelihoods(List<String> parameters, Fitting options, double passes) {
        Formula first = plans.getFirst().formula();
        if (first.isTable()) {
            throw new BadInputException("counts() describes a table, and has no likelihood for each row");
        }
        return first.isChoice()
                ? RowLikelihoods.of(choice(), parameters, options, passes)
                : RowLikelihoods.of(model(), parameters, options, passes);
    }

    private MultinomialProbit choice() {
        BoundDesign rows = claim();
        BoundChoice choice = new BoundChoice(
                plans.getFirst(),
                new RequiredValues(new Binder(table).adopt(PanelTerms.ofFit(plans, table)), null, false));
        dropped = choice.dropBrokenCases(RowUsage.decide(List.of(choice), rows));
        if (isWide()) {
            dropped = choice.droppedCases(rows);
        }

        MultinomialProbit model = choice.model(table).constrain(constraints);
        describe(List.of(choice), rows);
        return rows.applyTo(fitted == null ? model : fitted.keep(model));
    }

    private Fit fitTable(Fitting options) {
        BoundDesign rows = claim();
        BoundTable counts = new BoundTable(plans.getFirst(), table);
        dropped = RowUsage.decide(List.of(counts), rows);
        LogLinear model = counts.model();
        describe(List.of(counts), rows);
        return model.fit(options);
    }

    BoundDesign claim() {
        if (bound) {
            throw new IllegalStateException("the data serve one model");
        }
        bound = true;
        return new BoundDesign(design, table);
    }

    /** The equations on their rows. */
    List<BoundEquation> bind(BoundDesign rows) {
        List<BoundEquation> equations = new ArrayList<>();
        Binder panel = PanelTerms.ofFit(plans, table);
        for (int e = 0; e < plans.size(); e++) {
            ModelSchema.Part saved = whole == null ? null : whole.equations().get(e);
            RequiredValues required = new RequiredValues(new Binder(table).adopt(panel), saved, false);
            if (e < spellings.size()) {
                required.spellings = spellings.get(e).factors();
            }
            equations.add(new BoundEquation(plans.get(e), required));
        }
        dropped = whole == null ? RowUsage.decide(equations, rows) : RowUsage.narrow(equations, rows);
        return equations;
    }

    /** One equation for each response, as it could be typed. */
    public List<String> texts() {
        return plans.stream().map(plan -> plan.formula().text()).toList();
    }

    /** The rows in the file, used or not. */
    public long rowsRead() {
        return table.rows() / rowsPerLine;
    }

    private boolean isWide() {
        return plans.getFirst().formula().isWide();
    }

    /** After {@link #model}, the rows dropped for each reason, such as {@code missing age}. Each is counted once. */
    public Map<String, Long> dropped() {
        return dropped;
    }

    /** After {@link #model}, the rows of a system that lack only some responses, whether they were kept or dropped. */
    public long incomplete() {
        return incomplete;
    }

    /** Complete after {@link #model}, {@link #fit} or {@link #sample}. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public void close() {
        table.close();
    }
}
