package io.ogive.cli;

import io.ogive.Posterior;
import io.ogive.Precision;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.input.prepare.Request;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code ogive sample}: posterior draws. */
final class SampleCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "sample",
                "Draw from a model's posterior.",
                "ogive sample examples/fair.csv 'probit(affairs > 0) ~ age + rating' --draws 2000",
                Job.OPERANDS,
                Reading.after(
                        Option.JSON,
                        Option.FORMAT,
                        Option.REPORT,
                        Option.DRAWS,
                        Option.WARMUP,
                        Option.CHAINS,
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
        Format format = Format.of(arguments);
        CheckpointFile checkpoint = checkpoint(arguments);
        Destination draws = draws(arguments, checkpoint);
        ReportFile page = new ReportFile(arguments);
        Sampling saved = checkpoint == null ? options : options.checkpoints(checkpoint);
        double sweeps = options.chains() * ((double) options.warmup() + options.draws());
        Job<Posterior> job = Job.run(
                Request.of(arguments.repeated(1)),
                arguments,
                console,
                sweeps,
                options.sampler() == Sampler.GIBBS,
                page.noting(data -> {
                    try (SamplingWatcher watcher = new SamplingWatcher(console, draws, checkpoint)) {
                        return data.sample(saved.listener(watcher));
                    }
                }));
        if (arguments.has(Option.JSON)) {
            JsonReport.posterior(job, options, console);
        } else if (format != Format.TEXT) {
            console.out().write(format.table(List.of(ModelColumn.ofPosterior(job))));
        } else {
            console.out().write(TextReport.posterior(job, options));
        }
        page.write(job, options, console);
        return Exit.DONE;
    }

    private static @Nullable CheckpointFile checkpoint(Arguments arguments) {
        double seconds = arguments.seconds(Option.CHECKPOINT_EVERY, CheckpointFile.DEFAULT_SECONDS);
        Destination destination = arguments.destination(Option.CHECKPOINT);
        if (destination == null) {
            if (arguments.has(Option.CHECKPOINT_EVERY)) {
                throw new BadInputException("--checkpoint-every needs --checkpoint FILE, which says where to save");
            }
            return null;
        }
        CheckpointFile checkpoint = new CheckpointFile(destination, seconds);
        checkpoint.requireApartFrom(arguments.path(0), "the data file");
        return checkpoint;
    }

    private static @Nullable Destination draws(Arguments arguments, @Nullable CheckpointFile checkpoint) {
        Destination draws = arguments.destination(Option.SAVE_DRAWS);
        if (draws != null) {
            draws.requireApartFrom(arguments.path(0), "the data file");
            if (checkpoint != null) {
                checkpoint.requireApartFrom(draws.target(), "the file of --save-draws");
            }
        }
        return draws;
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
