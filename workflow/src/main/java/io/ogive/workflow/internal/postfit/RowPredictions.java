package io.ogive.workflow.internal.postfit;

import io.ogive.Column;
import io.ogive.Fitting;
import io.ogive.Group;
import io.ogive.input.Wording;
import io.ogive.input.predict.FurtherPredictions;
import io.ogive.input.predict.KeptColumns;
import io.ogive.input.predict.NewData;
import io.ogive.input.predict.PointEstimates;
import io.ogive.input.predict.Responses;
import io.ogive.input.predict.Scenario;
import io.ogive.input.source.DataSource;
import io.ogive.internal.plan.GroupedFactor;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.RowStatistic;
import io.ogive.workflow.internal.format.Csv;
import io.ogive.workflow.internal.store.SavedFit;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A saved fit's predictions for the rows of some data, which are worked out as they are read. Close it to free the rows. */
public final class RowPredictions implements AutoCloseable {
    private static final String LINE = "line";
    private static final int CHUNK_ROWS = 1_024;

    private final NewData data;
    private final Map<String, Column> columns;
    private final List<String> warnings = new ArrayList<>();

    private final Map<String, LongFunction<String>> kept;

    /** For each standard error, the rows read so far that have the prediction but not that. */
    private final Map<String, Long> withoutError = new LinkedHashMap<>();

    /**
     * What to give beyond the predictions.
     *
     * @param keep the columns of the data to carry through
     * @param options of which the threads and memory count, for the scores
     */
    public record Additions(Set<RowStatistic> with, List<String> keep, Fitting options) {
        public static final Additions NONE = new Additions(Set.of(), List.of(), Fitting.defaults());
    }

    public RowPredictions(SavedFit saved, DataSource source, Group group) {
        this(saved, source, group, Additions.NONE);
    }

    /** Scores and kept columns open the source again. */
    public RowPredictions(SavedFit saved, DataSource source, Group group, Additions additions) {
        boolean intervals = additions.with.contains(RowStatistic.INTERVALS);
        if (intervals) {
            requireIntervals(saved, group);
        }
        data = NewData.read(saved.schema().texts(), source, null, null, group).saved(saved.schema());
        try {
            PointEstimates estimates = saved.estimates(group);
            Scenario scenario = data.observed();
            Map<String, Column> predicted = scenario.predictedColumns(saved.classes(), estimates, warnings::add);
            FurtherPredictions further = new FurtherPredictions(
                    data, scenario, saved.classes(), estimates, intervals ? saved.fit() : null, warnings::add);
            columns = new LinkedHashMap<>(intervals ? further.withIntervals(predicted) : predicted);
            for (RowStatistic statistic : additions.with.stream().sorted().toList()) {
                Map<String, Column> more = switch (statistic) {
                    case INTERVALS -> Map.of();
                    case RESIDUALS -> further.residuals();
                    case MILLS -> further.mills();
                    case JOINT -> further.joint();
                    case LEVELS -> further.levels();
                    case SCORES -> RowScores.of(saved, source, additions.options);
                };
                more.forEach(columns::putIfAbsent);
            }
            for (String name : additions.keep) {
                if (name.equals(LINE) || columns.containsKey(name)) {
                    throw new BadInputException(
                            "the column " + name + " cannot be kept, since the predictions have one of that name");
                }
            }
            kept = KeptColumns.read(source, additions.keep, data.rows());
            warnings.addAll(scenario.warnings());
            warnings.addAll(caveats(saved));
            for (int e = 0; e < saved.schema().equations().size(); e++) {
                String name = saved.schema().equations().get(e).name();
                warnOfGaps(name, scenario.gaps(e));
                warnings.addAll(scenario.unseenLevels(e, estimates));
                if (!saved.fit().aliases().isEmpty()) {
                    warnOfUndetermined(name, scenario.undetermined(e, columns));
                }
            }
        } catch (RuntimeException | Error failure) {
            data.close();
            throw failure;
        }
    }

    /** An interval without the error of a level's own effect would be far too narrow. */
    private static void requireIntervals(SavedFit saved, Group group) {
        if (!GroupedFactor.absorbedIn(saved.fit()).isEmpty()) {
            throw new BadInputException(
                    "intervals do not apply to a fit with absorbed effects, whose own errors it does"
                            + " not estimate; put the factor among the terms");
        }
        if (group == Group.KNOWN && !saved.fit().levelEffects().isEmpty()) {
            throw new BadInputException("intervals do not apply to known random effects, whose own errors they would"
                    + " leave out; choose the typical or the average group (--group)");
        }
    }

    /** What holds for all of a fit's predictions, whatever the rows. */
    public static List<String> caveats(SavedFit saved) {
        return Stream.concat(Responses.scaleNotes(saved.schema().texts()).stream(), collinearity(saved).stream())
                .toList();
    }

    private static Optional<String> collinearity(SavedFit saved) {
        return saved.collinear().isEmpty()
                ? Optional.empty()
                : Optional.of("the fit dropped " + Wording.list(saved.collinear())
                        + " as collinear, so the predictions hold only for rows in which that is still so");
    }

    private void warnOfGaps(String equation, Map<String, Long> gaps) {
        long lost = gaps.values().stream().mapToLong(Long::longValue).sum();
        StringJoiner reasons = new StringJoiner("; ", " (", ")");
        gaps.forEach((reason, count) -> reasons.add(reason + ": " + count));
        if (lost > 0) {
            warnings.add(equation + " cannot be predicted in " + lost + " of " + rows() + " rows, which are left empty"
                    + reasons);
        }
    }

    private void warnOfUndetermined(String equation, long count) {
        if (count > 0) {
            warnings.add(equation + " is not estimable in " + count + " of " + rows() + " rows, which are left empty:"
                    + " they break a collinearity of the fitted rows, as an empty cell of an interaction does");
        }
    }

    public long rows() {
        return data.rows();
    }

    public Map<String, Column> columns() {
        return columns;
    }

    /** Without the fit's own {@linkplain SavedFit#caveats caveats}. */
    public List<String> warnings() {
        return warnings;
    }

    /** The cells of each kept column, by row. They outlive {@link #close}. */
    public Map<String, LongFunction<String>> kept() {
        return kept;
    }

    /** The next rows of all the {@link #columns}, which share their work when they are read together. Read each row once. */
    public double[][] read(long from, int count) {
        Map<String, double[]> cells = new LinkedHashMap<>();
        columns.forEach((name, column) -> {
            double[] values = new double[count];
            column.read(from, count, values);
            cells.put(name, values);
        });
        cells.forEach((name, values) -> {
            double[] errors = cells.get("se(" + name + ")");
            for (int i = 0; errors != null && i < count; i++) {
                if (Double.isNaN(errors[i]) && !Double.isNaN(values[i])) {
                    withoutError.merge(name, 1L, Long::sum);
                }
            }
        });
        return cells.values().toArray(double[][]::new);
    }

    /** What only the {@link #read reading} of the rows showed. */
    public List<String> laterWarnings() {
        List<String> counts = withoutError.entrySet().stream()
                .map(entry -> entry.getKey() + " in " + entry.getValue())
                .toList();
        return counts.isEmpty()
                ? List.of()
                : List.of(
                        "some of the " + rows() + " rows have no interval, since the prediction cannot be told from its"
                                + " bound or the fit does not give its variance: " + Wording.list(counts));
    }

    /** The first column is each row's line in the file, and the kept ones follow it. */
    public void writeCsv(Writer out) throws IOException {
        out.write(Stream.of(Set.of(LINE), kept.keySet(), columns.keySet())
                .flatMap(Set::stream)
                .map(Csv::text)
                .collect(Collectors.joining(",", "", "\n")));
        double[] lines = new double[CHUNK_ROWS];
        StringBuilder text = new StringBuilder();
        for (long from = 0; from < rows(); from += CHUNK_ROWS) {
            int count = (int) Math.min(CHUNK_ROWS, rows() - from);
            data.lines().read(from, count, lines);
            double[][] cells = read(from, count);
            text.setLength(0);
            for (int i = 0; i < count; i++) {
                text.append(Csv.number(lines[i]));
                for (LongFunction<String> column : kept.values()) {
                    text.append(',').append(Csv.text(column.apply(from + i)));
                }
                for (double[] column : cells) {
                    text.append(',').append(Csv.number(column[i]));
                }
                text.append('\n');
            }
            out.append(text);
        }
    }

    @Override
    public void close() {
        data.close();
    }
}
