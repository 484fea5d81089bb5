package io.ogive.internal.sampling;

import io.ogive.DrawListener;
import io.ogive.Marginal;
import io.ogive.Posterior;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.Warning;
import io.ogive.internal.inference.Aliases;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.model.Problem;
import io.ogive.internal.runtime.Call;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Advances the chains together, tells the listener of each draw, saves and resumes checkpoints, and summarises the draws. */
final class ChainRunner {
    private final Transition transition;
    private final ModelPlan model;
    private final Sampling options;
    private final List<Warning> ofRun;
    private final Parameterization names;
    private final DrawListener listener;
    private final @Nullable Checkpoint checkpoint;
    private final List<ChainState> chains = new ArrayList<>();

    /** The next draw that the listener is to hear. */
    private int heardChain;

    private int heardDraw;

    /** Takes the digest of the rows, and the warnings of the run, to which a resumed one may add. */
    ChainRunner(
            Transition transition,
            ModelPlan model,
            Sampling options,
            PriorSpec prior,
            Digest rows,
            List<Warning> ofRun) {
        this.model = model;
        this.options = options;
        this.ofRun = ofRun;
        this.transition = transition;
        names = model.problem().parameterization();
        checkpoint = options.checkpoints()
                .map(store -> new Checkpoint(
                        store, Fingerprint.of(model, prior, options, transition.sampler(), rows), model, ofRun))
                .orElse(null);
        listener = options.listener();
        for (int c = 0; c < options.chains(); c++) {
            chains.add(new ChainState(
                    c,
                    options.seed(),
                    names.entries().size(),
                    model.constraints().size,
                    options.warmup(),
                    options.draws()));
        }
    }

    /** Takes what gives a chain its first point. */
    Posterior sample(Function<ChainState, double[]> starts, List<Warning> ofData) {
        int skipped = options.sampler() == Sampler.AUTO ? Math.max(0, options.warmup() - transition.enoughWarmup()) : 0;
        return summarize(run(starts, skipped), skipped, ofData);
    }

    /** Returns the draws by parameter, chain and draw, given the iterations of warm-up that a new chain leaves out. */
    private double[][][] run(Function<ChainState, double[]> starts, int skipped) {
        if (checkpoint != null) {
            checkpoint.restore(chains, transition);
        }
        listener.begin(names.names());
        report();
        List<ChainState> fresh =
                chains.stream().filter(chain -> chain.done == 0).toList();
        for (ChainState chain : fresh) {
            chain.theta = starts.apply(chain);
            chain.done = skipped;
        }
        transition.start(fresh);
        List<ChainState> running = new ArrayList<>(chains);
        running.removeIf(ChainState::isFinished);
        while (!running.isEmpty()) {
            Call.stopIfInterrupted();
            transition.advance(running);
            running.forEach(this::record);
            running.removeIf(ChainState::isFinished);
            // The checkpoint comes first, so that a listener's failure does not cost a finished run.
            if (checkpoint != null && (running.isEmpty() || checkpoint.isDue())) {
                checkpoint.save(chains, transition);
            }
            report();
            listener.progress(done(), chains.size() * chains.getFirst().length);
        }
        double[][][] draws = new double[names.entries().size()][chains.size()][];
        for (ChainState chain : chains) {
            for (int p = 0; p < draws.length; p++) {
                draws[p][chain.index] = chain.draws[p];
            }
        }
        return draws;
    }

    private long done() {
        long sum = 0;
        for (ChainState chain : chains) {
            sum += chain.done;
        }
        return sum;
    }

    private void record(ChainState chain) {
        chain.done++;
        if (chain.kept() > 0) {
            double[] values = names.values(chain.theta);
            for (int p = 0; p < values.length; p++) {
                chain.draws[p][chain.kept() - 1] = values[p];
            }
        }
    }

    /** A listener hears every draw once and by chain, also those from before a checkpoint. */
    private void report() {
        for (; heardChain < chains.size(); heardChain++, heardDraw = 0) {
            ChainState chain = chains.get(heardChain);
            for (; heardDraw < chain.kept(); heardDraw++) {
                double[] values = new double[chain.draws.length];
                for (int p = 0; p < values.length; p++) {
                    values[p] = chain.draws[p][heardDraw];
                }
                listener.draw(heardChain, heardDraw, values);
            }
            if (!chain.isFinished()) {
                return;
            }
        }
    }

    private Posterior summarize(double[][][] draws, int skippedWarmup, List<Warning> ofData) {
        Problem problem = model.problem();
        List<Marginal> marginals = new ArrayList<>();
        List<Marginal> moving = new ArrayList<>();
        for (int p = 0; p < draws.length; p++) {
            String name = problem.parameterization().entries().get(p).name();
            if (problem.parameterization().isFixed(p)) {
                double value = draws[p][0][0];
                double none = Double.NaN;
                marginals.add(new Marginal(name, value, none, none, value, none, none, none, none, none));
            } else {
                marginals.add(Diagnostics.summarize(name, draws[p]));
                moving.add(marginals.getLast());
            }
        }
        List<Warning> warnings = new ArrayList<>(ofData);
        warnings.addAll(ofRun);
        warnings.addAll(Diagnostics.warnings(moving, options.chains()));
        return new PosteriorResult(
                List.copyOf(marginals),
                draws,
                transition.sampler(),
                skippedWarmup,
                problem.sampleDesign().observations(),
                List.copyOf(problem.equations()),
                List.copyOf(warnings),
                problem.backend(),
                model.constraints().size,
                problem.constraints(),
                Aliases.byName(problem.parameterization()),
                transition.levelEffects());
    }
}
