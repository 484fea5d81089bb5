package io.ogive.cli.command;

import io.ogive.Posterior;
import io.ogive.Precision;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.cli.output.CheckpointFile;
import io.ogive.cli.output.Console;
import io.ogive.cli.output.Destination;
import io.ogive.cli.output.OutputFiles;
import io.ogive.cli.output.SamplingWatcher;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.report.JsonReport;
import io.ogive.workflow.internal.report.LevelTable;
import io.ogive.workflow.internal.report.SideBySide;
import io.ogive.workflow.internal.report.TextReport;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.AnalysisRequest;
import io.ogive.workflow.internal.run.KernelWarmUp;
import io.ogive.workflow.internal.run.SamplerSettings;
import io.ogive.workflow.internal.store.PosteriorFile;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.io.IOException;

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
                        Option.MISSING_RESPONSES,
                        Option.SAVE,
                        Option.SAVE_DRAWS,
                        Option.LEVEL_EFFECTS,
                        Option.CHECKPOINT,
                        Option.CHECKPOINT_EVERY,
                        Option.SEED,
                        Option.THREADS,
                        Option.KERNEL));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        Sampling options = options(arguments);
        SamplerSettings settings = SamplerSettings.of(options);
        TableFormat format = arguments.format();
        double seconds = arguments.seconds(Option.CHECKPOINT_EVERY, CheckpointFile.DEFAULT_SECONDS);
        Destination state = arguments.destination(Option.CHECKPOINT, Option.SAVE_DRAWS);
        if (state == null && arguments.has(Option.CHECKPOINT_EVERY)) {
            throw new BadInputException("--checkpoint-every needs --checkpoint FILE, which says where to save");
        }
        Destination draws = arguments.destination(Option.SAVE_DRAWS);
        Destination model = arguments.destination(Option.SAVE, Option.SAVE_DRAWS, Option.CHECKPOINT);
        Destination levels = arguments.levelEffects();
        AnalysisRequest request =
                new AnalysisRequest(arguments.formulas(), arguments.design(), null, model != null || levels != null);
        Destination report = EstimationWatcher.report(arguments);
        try (OutputFiles files = new OutputFiles(console, state, model, draws, report, levels)) {
            CheckpointFile checkpoint = state == null ? null : new CheckpointFile(console, files, state, seconds);
            Sampling saved = checkpoint == null ? options : options.checkpoints(checkpoint);
            SamplingWatcher listener = new SamplingWatcher(console, files, draws, checkpoint);
            EstimationWatcher watcher = new EstimationWatcher(arguments, console, report, "Sampling", listener::close);
            String result;
            try (watcher;
                    listener) {
                KernelWarmUp.begin(request, options, arguments.path(0));
                Analysis<Posterior> sampled = request.sample(watcher.data(), saved.listener(listener), watcher);
                Analysis<Posterior> analysis = sampled.withWarnings(console.warnings());
                listener.writeDraws();
                if (model != null) {
                    SavedPosterior posterior = new SavedPosterior("the posterior", analysis, settings);
                    files.write(model, "the posterior", out -> out.write(PosteriorFile.json(posterior)));
                }
                if (levels != null) {
                    files.write(levels, "the effects of the levels", out -> LevelTable.writeCsv(analysis, out));
                }
                watcher.writeReport(files, page -> page.posterior(analysis, settings));
                result = result(arguments, format, analysis, settings);
            }
            files.thenPrint(out -> out.write(result));
        }
        return Exit.DONE;
    }

    private static String result(
            Arguments arguments, TableFormat format, Analysis<Posterior> analysis, SamplerSettings settings) {
        if (arguments.has(Option.JSON)) {
            return JsonReport.posterior(analysis, settings);
        }
        return format == TableFormat.TEXT ? TextReport.posterior(analysis, settings) : SideBySide.of(format, analysis);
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
