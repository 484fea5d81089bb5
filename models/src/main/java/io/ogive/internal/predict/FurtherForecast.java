package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.Result;
import io.ogive.internal.data.ChoiceSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.family.Response;
import io.ogive.internal.inference.DeltaMethod;
import io.ogive.internal.linalg.CovarianceForm;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.predict.Quantities.Quantity;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.normal.Scratch;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What stands behind {@code FurtherColumns}, which documents it. One thread reads its columns. */
public final class FurtherForecast {
    /** A reader takes up to so many chunks of one column before it turns to the next. */
    private static final int CACHED_CHUNKS = 4;

    private final FittedEquations model;
    private final double[] theta;
    private final long rows;
    private final Boxes boxes;
    private final Scratch scratch = new Scratch(Machine.of(Kernel.AUTO, false).loops(), Arena.ofAuto());

    /** Null where no intervals are wanted. */
    private final @Nullable CovarianceForm covariance;

    public FurtherForecast(ModelSpec spec, int classes, Estimates estimates, @Nullable Result uncertain) {
        model = new FittedEquations(spec, classes, estimates);
        theta = estimates.values;
        rows = spec.rows();
        boxes = new Boxes(rows);
        covariance = uncertain == null ? null : DeltaMethod.formOf(uncertain);
    }

    public Map<String, Column> linear(String equation) {
        List<Branch> branches = model.branches(model.equation(equation));
        Quantities linear = new Quantities(Quantities.RowArguments.of(new ResponseOutcomes(branches, ""))) {
            @Override
            List<Quantity> evaluate(double[] parameters, double[][] eta, double[][] sides) {
                double[] sum = new double[eta[0].length];
                for (int b = 0; b < branches.size(); b++) {
                    sum = Vectors.plus(sum, branches.get(b).weight(parameters), eta[b]);
                }
                return List.of(new Quantity(sum, null));
            }

            @Override
            double[] recentre(double[][] eta, double[][] sides) {
                double[] origin = eta[0];
                for (int b = 0; b < branches.size(); b++) {
                    eta[b] = Vectors.plus(eta[b], -1, origin);
                }
                return origin;
            }
        };
        linear.names.add("linear(" + equation + ")");
        return columns(linear);
    }

    public Map<String, Column> outcomes(String equation, @Nullable String probit, int level) {
        return columns(new BoundedOutcomes(branches(equation, probit, level), condition(probit, level), boxes));
    }

    public Map<String, Column> mills(String equation) {
        return whereFinite(
                equation, columns(new MillsRatios(new LatentMoments(model, model.equation(equation)), boxes)));
    }

    public Map<String, Column> joint(List<String> equations) {
        LatentMoments latents = new LatentMoments(
                model, equations.stream().mapToInt(model::equation).toArray());
        return columns(new JointLevels(latents, scratch));
    }

    public Map<String, Column> level(
            String equation, String subject, double factor, double less, @Nullable String probit, int level) {
        if (model.fitted(0, model.equation(equation)).sigma == Estimates.ABSENT) {
            throw new BadInputException("it needs sigma(" + equation + "), which the fit does not estimate");
        }
        String name = new Response.Outcome("level", subject, "").name(condition(probit, level));
        return whereFinite(
                equation, columns(new Antilogs(name, latents(equation, probit), level, factor, less, boxes)));
    }

    public Map<String, Column> residuals(String equation, @Nullable String probit, int level) {
        FittedEquation fitted = model.fitted(0, model.equation(equation));
        String condition = condition(probit, level);
        Map<String, Column> columns = new LinkedHashMap<>();
        Target outcomes = new ResponseOutcomes(branches(equation, probit, level), condition);
        Column plain = new Computed(rows, (from, n) -> RowResiduals.ofResponse(fitted, outcomes, from, n, boxes));
        if (RowResiduals.showsNumber(fitted.response)) {
            columns.put(new Response.Outcome("residual", equation, "").name(condition), plain);
        }
        String generalised = new Response.Outcome("generalised", equation, "").name(condition);
        if (model.classes == 1 && fitted.response.isLinear()) {
            columns.put(generalised, plain);
        } else if (model.classes == 1) {
            LatentMoments latents = latents(equation, probit);
            columns.put(
                    generalised,
                    new Computed(rows, (from, n) -> RowResiduals.generalised(latents, level, from, n, boxes)));
        }
        return whereFinite(equation, columns);
    }

    /** Empties the rows whose absorbed effect is infinite, for which the index holds the mean effect instead. */
    private Map<String, Column> whereFinite(String equation, Map<String, Column> columns) {
        for (Column factor : model.fitted(0, model.equation(equation)).infinite) {
            columns.replaceAll((_, column) -> new Computed(rows, (from, n) -> {
                double[][] read = LatentMoments.read(List.of(factor, column), from, n);
                return Quantities.byRow(n, row -> read[0][row] == 0 ? read[1][row] : Double.NaN);
            }));
        }
        return columns;
    }

    private List<Branch> branches(String equation, @Nullable String probit, int level) {
        return probit == null
                ? model.branches(model.equation(equation))
                : model.branches(model.equation(equation), model.probit(probit), level);
    }

    private LatentMoments latents(String equation, @Nullable String probit) {
        return probit == null
                ? new LatentMoments(model, model.equation(equation))
                : new LatentMoments(model, model.equation(equation), model.probit(probit));
    }

    private static String condition(@Nullable String probit, int level) {
        return probit == null ? "" : probit + "=" + level;
    }

    private Map<String, Column> columns(Quantities quantities) {
        Chunked<List<Quantity>> values = cached((from, n) -> quantities.evaluate(
                theta, quantities.predictors(theta, from, n), quantities.arguments.readSides(from, n)));
        Chunked<double[][][]> intervals =
                covariance == null ? null : cached(new RowIntervals(quantities, theta, covariance)::at);
        Map<String, Column> columns = new LinkedHashMap<>();
        for (int o = 0; o < quantities.names.size(); o++) {
            int outcome = o;
            String name = quantities.names.get(o);
            columns.put(
                    name,
                    new Computed(
                            rows, (from, n) -> values.at(from, n).get(outcome).value()));
            for (int p = 0; intervals != null && p < RowIntervals.PARTS.size(); p++) {
                int part = p;
                columns.put(
                        label(part, name),
                        new Computed(rows, (from, n) -> intervals.at(from, n)[outcome][part]));
            }
        }
        return columns;
    }

    /** The standard errors and intervals of a choice's utilities and probabilities. */
    public static Map<String, Column> intervals(ChoiceSpec spec, Estimates estimates, Result uncertain) {
        Choices choices = new Choices(spec, estimates);
        Boxes boxes = new Boxes(choices.offers.size);
        Quantities both = new Quantities(Quantities.RowArguments.of(choices)) {
            @Override
            List<Quantity> evaluate(double[] theta, double[][] eta, double[][] sides) {
                return Stream.concat(
                                Arrays.stream(eta).map(utility -> new Quantity(utility, null)),
                                partition(choices.evaluate(theta, eta, sides, boxes)).stream())
                        .toList();
            }
        };
        RowIntervals intervals = new RowIntervals(both, estimates.values, DeltaMethod.formOf(uncertain));
        Map<Integer, double[][][]> chunks = new HashMap<>();
        int count = choices.offers.alternatives.size();
        List<String> functions = List.of("linear", "prob");
        Map<String, Column> columns = new LinkedHashMap<>();
        for (String function : functions) {
            int first = functions.indexOf(function) * count;
            for (int p = 0; p < RowIntervals.PARTS.size(); p++) {
                int part = p;
                columns.put(
                        label(part, function + "(" + spec.name() + ")"),
                        choices.offers.byRow((from, n) -> Arrays.stream(
                                        chunks.computeIfAbsent(from, _ -> intervals.at(from, n)), first, first + count)
                                .map(parts -> parts[part])
                                .toArray(double[][]::new)));
            }
        }
        return columns;
    }

    private static String label(int part, String prediction) {
        return RowIntervals.PARTS.get(part) + "(" + prediction + ")";
    }

    private interface Chunked<T> {
        T at(long from, int n);
    }

    private record Span(long from, int n) {}

    /** Many columns come of one computation, and are read in turn. */
    private static <T> Chunked<T> cached(Chunked<T> source) {
        SequencedMap<Span, T> recent = new LinkedHashMap<>();
        return (from, n) -> {
            T chunk = recent.computeIfAbsent(new Span(from, n), _ -> source.at(from, n));
            if (recent.size() > CACHED_CHUNKS) {
                recent.pollFirstEntry();
            }
            return chunk;
        };
    }
}
