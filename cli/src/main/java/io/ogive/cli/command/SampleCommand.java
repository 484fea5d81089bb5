package io.ogive.cli.command;

import io.ogive.Posterior;
import io.ogive.Precision;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.cli.output.CheckpointFile;
import io.ogive.cli.output.Console;
import io.ogive.cli.output.Destination;
import io.ogive.cli.output.SamplingWatcher;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.report.JsonReport;
import io.ogive.workflow.internal.report.SideBySide;
import io.ogive.workflow.internal.report.TextReport;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.AnalysisRequest;
import io.ogive.workflow.internal.run.KernelWarmUp;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** {@code ogive sample}: posterior draws. */
final class SampleCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "sample",
                "Draw from a model's posterior.",
                "ogive sample examples/fair.csv 'probit(affairs > 0) ~ age + rating' --draws 2000",
                Operand.ESTIMATION,
                Reading.after(
                        Option.JSON,
                        Option.FORMAT,
                        Option.REPORT,
                        Option.DRAWS,
                        Option.WARMUP,
                        Option.CHAINS,
                        Option.CONSTRAIN,
                        Option.PRIOR,
                        Option.SAMPLER,
                        Option.PRECISION,
                        Option.WEIGHTS,
                        Option.SAVE_DRAWS,
                        Option.CHECKPOINT,
                        Option.CHECKPOINT_EVERY,
                        Option.SEED,
                        Option.THREADS,
                        Option.KERNEL));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        Sampling options = options(arguments);
        TableFormat format = arguments.format();
        CheckpointFile checkpoint = checkpoint(arguments);
        Destination draws = arguments.destination(Option.SAVE_DRAWS);
        Sampling saved = checkpoint == null ? options : options.checkpoints(checkpoint);
        AnalysisRequest request = new AnalysisRequest(arguments.formulas(), arguments.design(), null, false);
        SamplingWatcher listener = new SamplingWatcher(console, draws, checkpoint);
        EstimationWatcher watcher = new EstimationWatcher(arguments, console, listener::close);
        Analysis<Posterior> sampled;
        try (watcher;
                listener) {
            KernelWarmUp.begin(request, options, arguments.path(0));
            sampled = request.sample(watcher.data(), saved.listener(listener), watcher);
        }
        Analysis<Posterior> analysis = sampled.withWarnings(console.warnings());
        console.out()
                .write(
                        arguments.has(Option.JSON)
                                ? JsonReport.posterior(analysis, options)
                                : format == TableFormat.TEXT
                                        ? TextReport.posterior(analysis, options)
                                        : SideBySide.of(format, analysis));
        // A file that cannot be written should not cost the estimates.
        console.out().flush();
        watcher.writeReport(page -> page.posterior(analysis, options));
        return Exit.DONE;
    }

    private static @Nullable CheckpointFile checkpoint(Arguments arguments) {
        double seconds = arguments.seconds(Option.CHECKPOINT_EVERY, CheckpointFile.DEFAULT_SECONDS);
        Destination destination = arguments.destination(Option.CHECKPOINT, Option.SAVE_DRAWS);
        if (destination == null) {
            if (arguments.has(Option.CHECKPOINT_EVERY)) {
                throw new BadInputException("--checkpoint-every needs --checkpoint FILE, which says where to save");
            }
            return null;
        }
        return new CheckpointFile(destination, seconds);
    }

    private static Sampling options(Arguments arguments) {
        Sampling defaults = Sampling.defaults();
        return defaults.draws(arguments.count(Option.DRAWS, 1, defaults.draws()))
                .warmup(arguments.count(Option.WARMUP, 0, defaults.warmup()))
                .chains(arguments.count(Option.CHAINS, 1, defaults.chains()))
                .prior(PriorParser.parse(arguments.repeated(Option.PRIOR)))
                .sampler(arguments.choice(Option.SAMPLER, Sampler.values(), defaults.sampler()))
                .precision(arguments.choice(Option.PRECISION, Precision.values(), defaults.precision()))
                .seed(arguments.seed(defaults.seed()))
                .threads(arguments.threads())
                .memory(arguments.memory())
                .kernel(arguments.kernel());
    }
}
