package io.ogive.input;

import io.ogive.Equation;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Equations with their data in memory. Close it after the fit, to free whatever the model did not read. */
public final class Prepared implements AutoCloseable {
    private final Table table;
    private final List<Plan> plans;
    private final RowDesign design;
    private final List<String> warnings;
    private Map<String, Long> dropped = Map.of();
    private UnaryOperator<Model> withDesign = model -> model;
    private boolean bound;

    Prepared(Table table, List<Plan> plans, RowDesign design, List<String> warnings) {
        this.design = design;
        this.table = table;
        this.plans = plans;
        this.warnings = new ArrayList<>(warnings);
    }

    /**
     * Decides the rows in use and the levels of factors. Call it once: the model serves one fit or one sample, which
     * frees the rows as it packs them.
     */
    public Model model() {
        List<Equation> equations = equations();
        return withDesign.apply(Model.of(equations).source(table));
    }

    /** Fits the {@link #model}, or the table of counts. Call it once. */
    public Fit fit(Fitting options) {
        if (!plans.getFirst().formula().isTable()) {
            return model().fit(options);
        }
        claim();
        BoundTable counts = new BoundTable(plans.getFirst(), table);
        dropped = RowUsage.decide(table, List.of(counts), Needs.ofEveryRow(table));
        return counts.model().fit(options);
    }

    private void claim() {
        if (bound) {
            throw new IllegalStateException("the data serve one model");
        }
        bound = true;
    }

    private List<Equation> equations() {
        List<Equation> equations = new ArrayList<>();
        for (BoundEquation equation : bind()) {
            equations.add(equation.equation());
            warnings.addAll(equation.needs.warnings);
        }
        return equations;
    }

    /** The equations on their rows. */
    List<BoundEquation> bind() {
        claim();
        List<BoundEquation> equations = new ArrayList<>();
        for (Plan plan : plans) {
            equations.add(new BoundEquation(plan, table));
        }
        Needs common = Needs.ofEveryRow(table);
        withDesign = design.bind(table, common);
        dropped = RowUsage.decide(table, equations, common);
        return equations;
    }

    /** The rows in the file, used or not. */
    public long rowsRead() {
        return table.rows();
    }

    /** After {@link #model}, the rows dropped for each reason, such as {@code missing age}. Each is counted once. */
    public Map<String, Long> dropped() {
        return dropped;
    }

    /** Complete after {@link #model} or {@link #fit}. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public void close() {
        table.close();
    }
}
