package io.ogive.workflow.internal.run;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.Sampling;
import io.ogive.input.RowDesign;
import io.ogive.input.predict.Responses;
import io.ogive.input.predict.TermIndex;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.source.DataSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Equations and a row design, ready to be fitted or sampled on some data.
 *
 * @param describes whether the result needs its {@link Analysis#schema}, as one that is saved does
 */
public record AnalysisRequest(
        Formulas formulas, RowDesign design, @Nullable MixtureRequest mixture, boolean describes) {
    /** Follows a run, on the calling thread. */
    public interface Observer {
        Observer NONE = new Observer() {};

        /** The data are read, and nothing is bound to them yet. */
        default void read(ModelFrame frame) {}

        /** The frame is still open. */
        default void estimated(Result result) {}

        /** Also comes before a failure, which the warnings may explain. */
        default void warn(List<String> warnings) {}
    }

    private record Estimate<R>(R result, @Nullable ClassComparison comparison) {}

    public AnalysisRequest {
        if (mixture != null) {
            formulas.requireMixable();
        }
    }

    public Analysis<Fit> fit(DataSource data, Fitting options, Observer observer) {
        return run(data, options.seed(), options.threads(), options.correctBias(), observer, frame -> {
            if (mixture == null) {
                return new Estimate<>(frame.fit(options), null);
            }
            ClassComparison fits =
                    new ClassComparison(mixture.fit(frame, options, design.namesUnits()), mixture.most());
            return new Estimate<>(fits.chosen(), mixture.compares() ? fits : null);
        });
    }

    public Analysis<Posterior> sample(DataSource data, Sampling options, Observer observer) {
        return run(
                data,
                options.seed(),
                options.threads(),
                false,
                observer,
                frame -> new Estimate<>(frame.sample(options), null));
    }

    private <R extends Result> Analysis<R> run(
            DataSource data,
            long seed,
            int threads,
            boolean correctsBias,
            Observer observer,
            Function<ModelFrame, Estimate<R>> estimator) {
        long start = System.nanoTime();
        try (ModelFrame frame = formulas.read(data, design)) {
            long read = System.nanoTime();
            if (describes) {
                frame.keepSchema();
            }
            observer.read(frame);
            Estimate<R> estimate;
            try {
                estimate = estimator.apply(frame);
                observer.estimated(estimate.result());
            } finally {
                observer.warn(frame.warnings());
            }
            long end = System.nanoTime();
            List<String> warnings = new ArrayList<>(frame.warnings());
            R estimated = estimate.result();
            List<FirstStage> stages =
                    FirstStage.of(estimated, () -> new TermIndex(frame.texts(), frame.factors(), estimated));
            R result = FirstStage.warn(estimated, stages);
            warnings.addAll(result.warnings());
            if (estimate.comparison() != null) {
                warnings.addAll(estimate.comparison().warnings());
            }
            observer.warn(warnings);
            return new Analysis<>(
                    result,
                    frame.design(),
                    frame.schema(),
                    new Analysis.Labels(
                            Responses.transformed(frame.texts()),
                            SeparatedLevels.of(estimate.result(), frame.factors()),
                            frame.levels(),
                            stages),
                    estimate.comparison(),
                    new Analysis.Rows(frame.rowsRead(), frame.dropped(), frame.incomplete()),
                    warnings,
                    new Analysis.Execution(
                            seed, threads, (double) (read - start) / 1e9, (double) (end - read) / 1e9, correctsBias));
        }
    }
}
