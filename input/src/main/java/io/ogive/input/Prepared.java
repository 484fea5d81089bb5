package io.ogive.input;

import io.ogive.Equation;
import io.ogive.Model;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Equations with their data in memory. Close it after the fit, to free whatever the model did not read. */
public final class Prepared implements AutoCloseable {
    private final Table table;
    private final List<Plan> plans;
    private final List<String> warnings;
    private Map<String, Long> dropped = Map.of();
    private boolean bound;

    Prepared(Table table, List<Plan> plans, List<String> warnings) {
        this.table = table;
        this.plans = plans;
        this.warnings = warnings;
    }

    /**
     * Decides the rows in use and the levels of factors. Call it once: the model serves one fit or one sample, which
     * frees the rows as it packs them.
     */
    public Model model() {
        List<Equation> equations = equations();
        if (equations.size() > 1) {
            throw new BadInputException(
                    "a model has one equation, but " + equations.size() + " were given; systems are not supported");
        }
        return Model.of(equations.getFirst()).source(table);
    }

    private List<Equation> equations() {
        List<Equation> equations = new ArrayList<>();
        for (BoundEquation equation : bind()) {
            equations.add(equation.equation());
        }
        return equations;
    }

    /** The equations on their rows. */
    List<BoundEquation> bind() {
        if (bound) {
            throw new IllegalStateException("the data serve one model");
        }
        bound = true;
        List<BoundEquation> equations = new ArrayList<>();
        for (Plan plan : plans) {
            equations.add(new BoundEquation(plan, table));
        }
        dropped = RowUsage.decide(table, equations);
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

    public List<String> warnings() {
        return warnings;
    }

    @Override
    public void close() {
        table.close();
    }
}
