package io.ogive.workflow.internal.posterior;

import io.ogive.Column;
import io.ogive.Group;
import io.ogive.input.source.DataSource;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.RowStatistic;
import io.ogive.workflow.internal.postfit.RowPredictions;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/**
 * Each row's predictions at the draws of a posterior, as their mean, standard deviation and 95% interval. They are worked
 * out for a batch of rows at a time, so read all columns in step. Close it to free the rows.
 */
public final class PosteriorPredictions implements AutoCloseable {
    /** The draws of a batch take 64 MB, unless one row's take more. */
    private static final int BATCH_VALUES = 1 << 23;

    private static final int MOST_READ = 1_024;

    private final ThinnedDraws draws;
    private final Group group;
    private final RowPredictions first;
    private final List<String> names;
    private final int batchRows;

    /** By prediction and row, the batches that the last read reached. */
    private final Map<Long, DrawSummary[][]> batches = new HashMap<>();

    /** Takes the most draws to use. Intervals are given whether or not they are asked for. */
    public PosteriorPredictions(
            SavedPosterior saved, DataSource source, Group group, RowPredictions.Additions additions, int most) {
        if (additions.with().contains(RowStatistic.SCORES)) {
            throw new BadInputException(
                    "scores are those of a fit at its maximum, and do not apply to " + saved.title());
        }
        Set<RowStatistic> with = new HashSet<>(additions.with());
        with.remove(RowStatistic.INTERVALS);
        ThinnedDraws.refuseKnownGroups(saved, group);
        draws = new ThinnedDraws(saved, most);
        this.group = group;
        first = new RowPredictions(
                draws.asFit(0),
                source,
                group,
                new RowPredictions.Additions(with, additions.keep(), additions.options()));
        names = List.copyOf(first.columns().keySet());
        batchRows = Math.max(1, BATCH_VALUES / names.size() / draws.size());
    }

    private long rows() {
        return first.rows();
    }

    /** Those at the first draw, whose warnings and kept columns hold for all. */
    public RowPredictions outline() {
        return first;
    }

    /** Says which draws were used. */
    public String note() {
        return "Posterior means, standard deviations and central 95% credible intervals, from " + draws.description()
                + ".";
    }

    public Map<String, Column> columns() {
        Map<String, Column> columns = new LinkedHashMap<>();
        for (int c = 0; c < names.size(); c++) {
            String name = names.get(c);
            columns.put(name, column(c, DrawSummary::mean));
            columns.put("sd(" + name + ")", column(c, DrawSummary::sd));
            columns.put("lower(" + name + ")", column(c, DrawSummary::lower));
            columns.put("upper(" + name + ")", column(c, DrawSummary::upper));
        }
        return columns;
    }

    public void writeCsv(Writer out) throws IOException {
        first.writeCsv(out, columns());
    }

    private Column column(int prediction, ToDoubleFunction<DrawSummary> part) {
        return new Column() {
            @Override
            public long size() {
                return rows();
            }

            @Override
            public void read(long from, int count, double[] into) {
                batches.keySet().removeIf(batch -> batch < from / batchRows);
                for (int i = 0; i < count; i++) {
                    DrawSummary[][] batch =
                            batches.computeIfAbsent((from + i) / batchRows, PosteriorPredictions.this::summarize);
                    into[i] = part.applyAsDouble(batch[prediction][(int) ((from + i) % batchRows)]);
                }
            }
        };
    }

    private DrawSummary[][] summarize(long batch) {
        long from = batch * batchRows;
        int rows = (int) Math.min(batchRows, rows() - from);
        double[][][] values = new double[names.size()][rows][draws.size()];
        double[] cells = new double[MOST_READ];
        for (int s = 0; s < draws.size(); s++) {
            Call.stopIfInterrupted();
            Map<String, Column> columns = first.columnsAt(draws.estimates(s, group));
            for (int start = 0; start < rows; start += MOST_READ) {
                int count = Math.min(MOST_READ, rows - start);
                for (int c = 0; c < values.length; c++) {
                    Objects.requireNonNull(columns.get(names.get(c))).read(from + start, count, cells);
                    for (int i = 0; i < count; i++) {
                        values[c][start + i][s] = cells[i];
                    }
                }
            }
        }
        return Arrays.stream(values)
                .map(byRow -> Arrays.stream(byRow).map(DrawSummary::of).toArray(DrawSummary[]::new))
                .toArray(DrawSummary[][]::new);
    }

    @Override
    public void close() {
        first.close();
    }
}
