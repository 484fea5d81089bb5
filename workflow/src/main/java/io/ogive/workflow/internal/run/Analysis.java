package io.ogive.workflow.internal.run;

import io.ogive.Result;
import io.ogive.input.ModelSchema;
import io.ogive.input.RowDesign;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A fit or a posterior, with how the data were read for it.
 *
 * @param schema null unless it was asked for, since its fingerprint takes a pass over the rows
 * @param comparison null unless the fit was chosen from several numbers of classes
 * @param warnings those of reading the data, of the result, and of the comparison
 */
public record Analysis<R extends Result>(
        R result,
        RowDesign design,
        @Nullable ModelSchema schema,
        @Nullable ClassComparison comparison,
        Rows rows,
        List<String> warnings,
        Execution execution) {
    /** The rows read, and those that were not used, by reason. */
    public record Rows(long read, Map<String, Long> dropped) {}

    /**
     * How it ran.
     *
     * @param fitSeconds everything after the data were read
     */
    public record Execution(long seed, int threads, double readSeconds, double fitSeconds) {}

    public Analysis {
        warnings = List.copyOf(new LinkedHashSet<>(warnings));
    }

    /** The same with other warnings, for a caller that has more to report. */
    public Analysis<R> withWarnings(List<String> all) {
        return new Analysis<>(result, design, schema, comparison, rows, all, execution);
    }
}
