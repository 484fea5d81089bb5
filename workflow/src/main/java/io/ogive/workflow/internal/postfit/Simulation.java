package io.ogive.workflow.internal.postfit;

import io.ogive.Alias;
import io.ogive.Fit;
import io.ogive.Group;
import io.ogive.LevelEffects;
import io.ogive.input.ModelSchema;
import io.ogive.input.Wording;
import io.ogive.input.predict.NewData;
import io.ogive.input.predict.PointEstimates;
import io.ogive.input.predict.SimulatedColumns;
import io.ogive.input.source.DataSource;
import io.ogive.internal.plan.GroupedFactor;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.Csv;
import io.ogive.workflow.internal.store.SavedFit;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Responses drawn from a saved or a stated model, on some regressors. Close it to free the rows. */
public final class Simulation implements AutoCloseable {
    private final NewData data;
    private final SimulatedColumns simulated;
    private final List<String> unset;
    private final List<String> caveats = new ArrayList<>();

    /** Takes values that replace some of the estimates, and either data or a number of standard normal rows. */
    public static Simulation of(
            SavedFit saved, Map<String, Double> changes, @Nullable DataSource source, int rows, long seed) {
        refuseLoadings(changes);
        String panel = saved.design().panel();
        if (source == null && panel != null) {
            throw new BadInputException("--rows cannot make the units of " + panel + "; give a data file in its place");
        }
        Map<String, Double> values = new LinkedHashMap<>(saved.estimates().values());
        values.putAll(changes);
        // Regressors that are drawn keep no collinearity, and describe no row of the user's.
        Map<String, Alias> aliases = source == null ? Map.of() : saved.fit().aliases();
        Simulation simulation = new Simulation(
                regressors(saved.schema().texts(), source, panel, rows, seed),
                saved.schema(),
                saved.classes(),
                new PointEstimates(values, aliases, absorbed(saved.fit()), Group.KNOWN),
                seed);
        List<String> dropped = saved.collinear().stream()
                .filter(name -> !values.containsKey(name))
                .toList();
        if (!dropped.isEmpty()) {
            simulation.caveats.add("the fit dropped " + Wording.list(dropped) + " as collinear, so "
                    + (aliases.isEmpty() ? "the draws follow the fit" : "responses are drawn")
                    + " only in rows in which that is still so");
        }
        return simulation;
    }

    /** The same for equations that were never fitted. A mixture has as many classes as shares. */
    public static Simulation of(
            List<String> equations, Map<String, Double> values, @Nullable DataSource source, int rows, long seed) {
        refuseLoadings(values);
        long classes = ids(values).filter(ParameterId.Share.class::isInstance).count();
        return new Simulation(
                regressors(equations, source, null, rows, seed),
                null,
                (int) classes,
                PointEstimates.stated(values),
                seed);
    }

    /** Random effects are left out, so that every level is new and has its own drawn. */
    private static List<LevelEffects> absorbed(Fit fit) {
        return fit.levelEffects().stream()
                .filter(effects -> GroupedFactor.isAbsorbed(effects, fit))
                .toList();
    }

    private static void refuseLoadings(Map<String, Double> values) {
        if (ids(values).anyMatch(ParameterId.Loading.class::isInstance)) {
            throw new BadInputException("a simulation reads no loadings; set the sigma and rho that they imply");
        }
    }

    private static Stream<ParameterId> ids(Map<String, Double> values) {
        return ParameterNames.read(List.copyOf(values.keySet()), List.of()).stream();
    }

    private static NewData regressors(
            List<String> equations, @Nullable DataSource source, @Nullable String panel, int rows, long seed) {
        return source == null
                ? NewData.standardNormal(equations, rows, seed)
                : NewData.read(equations, source, null, panel);
    }

    private Simulation(NewData rows, @Nullable ModelSchema schema, int classes, PointEstimates estimates, long seed) {
        Map<String, Double> values = estimates.values();
        try {
            data = schema == null ? rows.stated(values.keySet()) : rows.saved(schema);
            simulated = new SimulatedColumns(data, classes, estimates, seed);
            Set<String> stated = new HashSet<>();
            ids(values).forEach(id -> stated.add(id.withinClass().name()));
            unset = schema != null
                    ? List.of()
                    : data.coefficients().stream()
                            .filter(name -> !stated.contains(name))
                            .toList();
        } catch (RuntimeException | Error failure) {
            rows.close();
            throw failure;
        }
    }

    /** The coefficients of a stated model that have no value, and are 0. */
    public List<String> unset() {
        return unset;
    }

    public List<String> warnings() {
        return Stream.concat(simulated.warnings().stream(), caveats.stream()).toList();
    }

    public void writeCsv(Writer out) throws IOException {
        Csv.write(out, simulated.columns(), data.rows(), cell -> {
            String text = simulated.text(cell);
            return text == null ? Csv.number(cell) : Csv.text(text);
        });
    }

    @Override
    public void close() {
        data.close();
    }
}
