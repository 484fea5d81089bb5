package io.ogive.cli;

import io.ogive.Posterior;
import io.ogive.Prior;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.input.Request;
import java.io.IOException;
import java.util.List;

/** {@code ogive sample}: posterior draws. */
final class SampleCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "sample",
                "Draw from a model's posterior by Gibbs sampling.",
                "ogive sample examples/fair.csv 'probit(affairs > 0) ~ age + rating' --draws 2000",
                Job.OPERANDS,
                List.of(
                        Option.JSON,
                        Option.DRAWS,
                        Option.WARMUP,
                        Option.CHAINS,
                        Option.PRIOR,
                        Option.SAMPLER,
                        Option.SEED,
                        Option.THREADS,
                        Option.KERNEL));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        Sampling options = options(arguments);
        double sweeps = options.chains() * ((double) options.warmup() + options.draws());
        Job<Posterior> job = Job.run(
                Request.of(arguments.repeated(1)),
                arguments,
                console,
                sweeps,
                data -> data.model().sample(options));
        if (arguments.has(Option.JSON)) {
            JsonReport.posterior(job, options, console);
        } else {
            console.out().write(TextReport.posterior(job, options));
        }
        return Exit.DONE;
    }

    private static Sampling options(Arguments arguments) {
        Sampling defaults = Sampling.defaults();
        return defaults.draws(arguments.count(Option.DRAWS, 1, defaults.draws()))
                .warmup(arguments.count(Option.WARMUP, 0, defaults.warmup()))
                .chains(arguments.count(Option.CHAINS, 1, defaults.chains()))
                .prior(arguments.choice(Option.PRIOR, new Prior[] {Prior.flat()}, defaults.prior()))
                .sampler(arguments.choice(Option.SAMPLER, Sampler.values(), defaults.sampler()))
                .seed(arguments.seed(defaults.seed()))
                .threads(arguments.threads())
                .kernel(arguments.kernel());
    }
}
