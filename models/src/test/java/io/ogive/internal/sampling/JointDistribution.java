package io.ogive.internal.sampling;

import io.ogive.MemoryBudget;
import io.ogive.NoPosteriorException;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.internal.data.Packing;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Geweke's (2004) joint-distribution test, with independent replications as in Gandy and Scott (2020). Parameters come
 * from the prior and data from the model, so the parameters are a draw from the posterior. A right sampler that starts
 * there changes the mean of no function of the parameters and the data, however slowly it mixes. The functions are each
 * parameter, its square and the log-likelihood. Leaving out a data set for what it holds changes no posterior.
 *
 * @param options {@link Sampler#AUTO} stands for its Gibbs sampler, which reflects the parameters and packs a system by row
 * @param prior the prior that the sampler is told of
 * @param weight the weight that the sampler is told each row has
 * @param afterMove applied to each draw
 */
record JointDistribution(
        Scenario scenario, Sampling options, PriorSpec prior, double weight, UnaryOperator<double[]> afterMove) {

    JointDistribution(Scenario scenario, Sampling options) {
        this(scenario, options, Truth.PRIOR, 1, theta -> theta);
    }

    @Override
    public String toString() {
        return scenario + " by " + options.sampler() + " in precision " + options.precision();
    }

    /** For each function, its mean change in standard errors. It is NaN if the chains do not move. */
    Map<String, Double> scores(int replications) {
        Random random = new Random(scenario.name().hashCode());
        List<Map<String, Double>> changes = new ArrayList<>();
        for (int tried = 0; changes.size() < replications; tried++) {
            if (tried > 100 + 4 * changes.size()) {
                throw new AssertionError("only " + changes.size() + " of " + tried + " data sets could be used");
            }
            Map<String, Double> change = replicate(new Truth(random));
            if (change != null) {
                changes.add(change);
            }
        }
        Map<String, Double> scores = new LinkedHashMap<>();
        for (String name : changes.getFirst().keySet()) {
            double[] values = changes.stream()
                    .mapToDouble(change -> change.getOrDefault(name, Double.NaN))
                    .toArray();
            scores.put(name, Chains.mean(values) / Math.sqrt(Chains.variance(values) / replications));
        }
        return scores;
    }

    private @Nullable Map<String, Double> replicate(Truth truth) {
        Scenario.Drawn drawn;
        try {
            drawn = scenario.draw(truth, weight);
        } catch (BadInputException neverChosen) {
            return null;
        }
        // A sweep in floats leaves its rows unfit for the likelihood, so the functions have rows of their own.
        try (PackedData data = pack(drawn, false);
                PackedData swept = pack(drawn, isAuto() && Packing.allowsByRow(drawn.spec()))) {
            ModelPlan model = drawn.model().apply(data);
            List<Entry> entries = model.problem().parameterization().entries();
            if (entries.size() != truth.values.size()) {
                // A level is empty, or a column is collinear.
                return null;
            }
            double[] values = entries.stream()
                    .mapToDouble(entry -> Objects.requireNonNull(truth.values.get(entry.name()), entry.name()))
                    .toArray();
            return change(
                    model,
                    transition(drawn.model().apply(swept)),
                    model.problem().startAt(values),
                    truth.random);
        } catch (BadInputException | NoPosteriorException refused) {
            return null;
        }
    }

    private PackedData pack(Scenario.Drawn drawn, boolean byRow) {
        return PackedData.open(
                drawn.spec(), Kernel.SCALAR, 1, MemoryBudget.defaults(), 1, new Packing(byRow, isGibbs()), _ -> {});
    }

    private boolean isGibbs() {
        return options.sampler() == Sampler.GIBBS || isAuto();
    }

    private boolean isAuto() {
        return options.sampler() == Sampler.AUTO;
    }

    /** Built from the data alone. */
    private Transition transition(ModelPlan model) {
        PosteriorDensity posterior = new PosteriorDensity(
                Objects.requireNonNull(model.problem().likelihood()),
                new LinearPrior(prior, model),
                new CovariancePrior(prior, model),
                model.constraints());
        return isGibbs()
                ? new GibbsTransition(
                        model,
                        posterior,
                        options.chains(1),
                        SweepSchedule.fixed(isAuto() ? 3 : 1),
                        model.problem().start(),
                        0)
                : CollapsedSamplers.choose(
                        options.sampler(), model, posterior, new Mode(model, posterior).approximate());
    }

    private Map<String, Double> change(ModelPlan model, Transition transition, double[] truth, Random random) {
        // A sweep moves less than a move of the others does, so an error takes more of them to show.
        int between = switch (options.sampler()) {
            case GIBBS -> 6;
            case HAMILTONIAN -> 1;
            default -> 2;
        };
        int kept = 4;
        double[] before = functions(model, truth);
        double[] sum = new double[before.length];
        ChainState chain = new ChainState(0, random.nextLong(), truth.length, truth.length, 0, kept * between);
        chain.theta = truth;
        transition.start(List.of(chain));
        for (int move = 1; move <= kept * between; move++) {
            transition.advance(List.of(chain));
            chain.done++;
            chain.theta = afterMove.apply(chain.theta);
            if (move % between == 0) {
                sum = Vectors.plus(sum, 1.0 / kept, Vectors.minus(functions(model, chain.theta), before));
            }
        }
        Map<String, Double> change = new LinkedHashMap<>();
        for (int p = 0; p < truth.length; p++) {
            String name = model.problem().parameterization().entries().get(p).name();
            change.put(name, sum[2 * p]);
            change.put(name + " squared", sum[2 * p + 1]);
        }
        change.put("log-likelihood", sum[sum.length - 1]);
        return change;
    }

    private static double[] functions(ModelPlan model, double[] theta) {
        Parameterization names = model.problem().parameterization();
        double[] values = names.values(theta);
        double[] functions = new double[2 * values.length + 1];
        for (int p = 0; p < values.length; p++) {
            boolean sd = names.entries().get(p).range() == ParameterId.Range.POSITIVE;
            functions[2 * p] = sd ? Math.log(values[p]) : values[p];
            functions[2 * p + 1] = functions[2 * p] * functions[2 * p];
        }
        functions[2 * values.length] =
                Objects.requireNonNull(model.problem().likelihood()).evaluate(theta, Curvature.NONE).logLikelihood;
        return functions;
    }
}
