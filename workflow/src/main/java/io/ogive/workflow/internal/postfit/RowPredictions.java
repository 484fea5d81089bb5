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
import java.util.stream.Stream;

/** A saved fit's predictions for the rows of some data, which are worked out as they are read. Close it to free the rows. */
public final class RowPredictions implements AutoCloseable {
    private final NewData data;
    private final Scenario scenario;
    private final List<RowStatistic> statistics;
    private final Map<String, Column> columns;
    private final List<String> warnings = new ArrayList<>();
    private final Map<String, LongFunction<String>> kept;
    private final MissingErrors missingErrors = new MissingErrors();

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
        statistics = additions.with.stream().sorted().toList();
        data = NewData.read(saved.schema().texts(), source, null, null, group).saved(saved.schema());
        try {
            PointEstimates estimates = saved.estimates(group);
            scenario = data.observed();
            Map<String, Column> predicted = scenario.predictedColumns(saved.classes(), estimates, warnings::add);
            FurtherPredictions further = new FurtherPredictions(
                    data, scenario, saved.classes(), estimates, intervals ? saved.fit() : null, warnings::add);
            columns = new LinkedHashMap<>(intervals ? further.withIntervals(predicted) : predicted);
            for (RowStatistic statistic : statistics) {
                Map<String, Column> more = statistic == RowStatistic.SCORES
                        ? RowScores.of(saved, source, additions.options)
                        : ofEstimates(statistic, further);
                more.forEach(columns::putIfAbsent);
            }
            missingErrors.watch(columns);
            for (String name : additions.keep) {
                if (name.equals("line") || columns.containsKey(name)) {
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

    /** The further columns that need nothing of a fit but its estimates. */
    private static Map<String, Column> ofEstimates(RowStatistic statistic, FurtherPredictions further) {
        return switch (statistic) {
            case INTERVALS, SCORES -> Map.of();
            case RESIDUALS -> further.residuals();
            case MILLS -> further.mills();
            case JOINT -> further.joint();
            case LEVELS -> further.levels();
        };
    }

    /** The same columns, but for intervals and scores, at other values of the parameters of a model without classes. */
    public Map<String, Column> columnsAt(PointEstimates estimates) {
        Map<String, Column> moved = new LinkedHashMap<>(scenario.predictedColumns(0, estimates, _ -> {}));
        FurtherPredictions further = new FurtherPredictions(data, scenario, 0, estimates, null, _ -> {});
        statistics.forEach(statistic -> ofEstimates(statistic, further).forEach(moved::putIfAbsent));
        return moved;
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

    /** What only the reading of the columns showed. */
    public List<String> laterWarnings() {
        return missingErrors.warnings();
    }

    /** The first column is each row's line in the file, and the kept ones follow it. */
    public void writeCsv(Writer out) throws IOException {
        writeCsv(out, columns);
    }

    /** The same with other predictions for these rows. */
    public void writeCsv(Writer out, Map<String, Column> predictions) throws IOException {
        Map<String, Column> all = new LinkedHashMap<>(Map.of("line", data.lines()));
        all.putAll(predictions);
        Csv.write(out, all, kept, rows(), Csv::number);
    }

    @Override
    public void close() {
        data.close();
    }
}
