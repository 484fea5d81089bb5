package io.ogive.workflow.internal.run;

import io.ogive.Fit;
import io.ogive.Result;
import io.ogive.input.LevelLabels;
import io.ogive.input.ModelSchema;
import io.ogive.input.RowDesign;
import io.ogive.input.Wording;
import io.ogive.input.predict.TermIndex;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        Labels labels,
        @Nullable ClassComparison comparison,
        Rows rows,
        List<String> warnings,
        Execution execution) {
    /**
     * What the formulas say that the result's names do not.
     *
     * @param responses those that are not bare columns, such as {@code log(wage)}, by equation
     * @param separated the {@link SeparatedLevels}
     * @param levels with the schema, those of each grouping factor whose levels are not plain numbers
     */
    public record Labels(
            Map<String, String> responses,
            List<String> separated,
            Map<String, LevelLabels> levels,
            List<FirstStage> firstStages) {
        public Labels(Map<String, String> responses, List<String> separated, Map<String, LevelLabels> levels) {
            this(responses, separated, levels, List.of());
        }

        public Labels(Map<String, String> responses, List<String> separated) {
            this(responses, separated, Map.of());
        }
    }

    /**
     * The rows read, and those that were not used, by reason.
     *
     * @param incomplete those that lack only some responses, whether they were kept or dropped
     */
    public record Rows(long read, Map<String, Long> dropped, long incomplete) {}

    /**
     * How it ran.
     *
     * @param fitSeconds everything after the data were read
     * @param correctsBias whether the estimates were corrected for the bias that absorbed effects give them
     */
    public record Execution(long seed, int threads, double readSeconds, double fitSeconds, boolean correctsBias) {
        public Execution(long seed, int threads, double readSeconds, double fitSeconds) {
            this(seed, threads, readSeconds, fitSeconds, false);
        }
    }

    public Analysis {
        warnings = List.copyOf(new LinkedHashSet<>(warnings));
    }

    /** Why a fit cannot be trusted, with any separated levels. */
    public Optional<String> problem() {
        Optional<String> problem = result instanceof Fit fit ? fit.problem() : Optional.empty();
        List<String> levels = labels.separated();
        if (levels.isEmpty()) {
            return problem;
        }
        String named = Wording.list(levels);
        return problem.map(text -> text + ". The linear predictor runs to infinity in the rows with " + named
                + "; merge such a level with another, or leave out its rows");
    }

    /** Those of its instrumented regressors. Without a schema, its labels have them. */
    public List<FirstStage> firstStages() {
        ModelSchema known = schema;
        return known == null ? labels.firstStages() : FirstStage.of(result, () -> TermIndex.of(known, result));
    }

    /** The same with other warnings, for a caller that has more to report. */
    public Analysis<R> withWarnings(List<String> all) {
        return new Analysis<>(result, design, schema, labels, comparison, rows, all, execution);
    }
}
