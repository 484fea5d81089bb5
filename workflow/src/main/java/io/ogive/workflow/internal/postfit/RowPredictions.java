package io.ogive.workflow.internal.postfit;

import io.ogive.Column;
import io.ogive.Group;
import io.ogive.input.Wording;
import io.ogive.input.predict.NewData;
import io.ogive.input.predict.PointEstimates;
import io.ogive.input.predict.Responses;
import io.ogive.input.predict.Scenario;
import io.ogive.input.source.DataSource;
import io.ogive.workflow.internal.format.Csv;
import io.ogive.workflow.internal.store.SavedFit;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** A saved fit's predictions for the rows of some data, which are worked out as they are read. Close it to free the rows. */
public final class RowPredictions implements AutoCloseable {
    private final NewData data;
    private final Scenario scenario;
    private final Map<String, Column> columns;
    private final List<String> warnings = new ArrayList<>();

    public RowPredictions(SavedFit saved, DataSource source, Group group) {
        data = NewData.read(saved.schema().texts(), source, null, null, group).saved(saved.schema());
        try {
            PointEstimates estimates = saved.estimates(group);
            scenario = data.observed();
            columns = scenario.predictedColumns(saved.classes(), estimates, warnings::add);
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

    /** The first column is each row's line in the file. */
    public void writeCsv(Writer out) throws IOException {
        writeCsv(out, columns);
    }

    /** The same columns at other values of the parameters of a model without classes. */
    public Map<String, Column> columnsAt(PointEstimates estimates) {
        return scenario.predictedColumns(0, estimates, _ -> {});
    }

    /** Writes other predictions for the same rows. */
    public void writeCsv(Writer out, Map<String, Column> predictions) throws IOException {
        Map<String, Column> all = new LinkedHashMap<>(Map.of("line", data.lines()));
        all.putAll(predictions);
        Csv.write(out, all, rows(), Csv::number);
    }

    @Override
    public void close() {
        data.close();
    }
}
