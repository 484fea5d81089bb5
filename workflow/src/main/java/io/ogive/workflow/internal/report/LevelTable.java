package io.ogive.workflow.internal.report;

import io.ogive.LevelEffects;
import io.ogive.input.LevelLabels;
import io.ogive.workflow.LevelEffect;
import io.ogive.workflow.internal.format.Csv;
import io.ogive.workflow.internal.run.Analysis;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The effect of every level, under its label. The analysis must have described its data. */
public final class LevelTable {
    private LevelTable() {}

    /** Plain numbers ascend, and other levels are in the order of their first rows. */
    public static Stream<LevelEffect> rows(Analysis<?> analysis) {
        return analysis.result().levelEffects().stream()
                .flatMap(effects -> rows(effects, analysis.labels().levels().get(effects.factor())));
    }

    private static Stream<LevelEffect> rows(LevelEffects effects, @Nullable LevelLabels labels) {
        if (labels == null) {
            return IntStream.range(0, effects.size()).mapToObj(i -> row(effects, i, Csv.number(effects.level(i))));
        }
        return IntStream.range(0, labels.keys().length)
                .filter(level -> effects.indexOf(labels.keys()[level]) >= 0)
                .mapToObj(level -> row(effects, effects.indexOf(labels.keys()[level]), labels.label(level)));
    }

    private static LevelEffect row(LevelEffects effects, int index, String label) {
        return new LevelEffect(
                effects.equation(),
                effects.term(),
                effects.factor(),
                label,
                effects.estimate(index),
                effects.standardError(index));
    }

    public static void writeCsv(Analysis<?> analysis, Writer out) throws IOException {
        out.write("equation,term,factor,level,estimate,se\n");
        try {
            rows(analysis).forEachOrdered(row -> write(row, out));
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
    }

    private static void write(LevelEffect row, Writer out) {
        try {
            out.write(String.join(
                            ",",
                            Csv.text(row.equation()),
                            Csv.text(row.term()),
                            Csv.text(row.factor()),
                            Csv.text(row.level()),
                            Csv.number(row.estimate()),
                            Csv.number(row.standardError()))
                    + "\n");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
