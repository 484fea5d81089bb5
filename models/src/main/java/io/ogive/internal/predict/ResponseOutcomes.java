package io.ogive.internal.predict;

import io.ogive.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities and means of a response, averaged over the branches by which it can come about. A branch weighs its class's
 * share, times the probability of its selector's level and of any condition that the outcome itself has.
 */
final class ResponseOutcomes implements Target {
    private static final int NONE = -1;

    private final List<Branch> branches;
    private final FittedEquation first;
    private final List<Index> indexes = new ArrayList<>();
    private final List<String> names;

    /** For each branch, where its selector and the two log scales stand among the indexes. Its own mean is at its number. */
    private final int[] selector;

    private final int[] scale;
    private final int[] selectorScale;

    /** For each branch, what random effects add to its variance, to its selector's, and to their covariance. */
    private final EffectCovariance[] spread;

    private final EffectCovariance[] selectorSpread;
    private final EffectCovariance[] shared;

    /** The condition, such as {@code d=1} or nothing, goes into the names. */
    ResponseOutcomes(List<Branch> branches, String condition) {
        this.branches = branches;
        first = branches.getFirst().fitted();
        branches.forEach(branch -> indexes.add(branch.fitted().index));
        selector = include(branch -> branch.selector() == null ? null : branch.selector().index);
        scale = include(branch -> branch.fitted().scale);
        selectorScale = include(branch -> branch.selector() == null ? null : branch.selector().scale);
        spread = covariances(branch -> EffectCovariance.of(branch.fitted(), branch.fitted(), indexes));
        selectorSpread = covariances(branch ->
                EffectCovariance.of(Objects.requireNonNullElse(branch.selector(), first), branch.selector(), indexes));
        shared = covariances(branch -> EffectCovariance.of(branch.fitted(), branch.selector(), indexes));
        names = first.response.predictions(first.name, first.levels).stream()
                .map(outcome -> outcome.name(condition))
                .toList();
    }

    private EffectCovariance[] covariances(Function<Branch, EffectCovariance> part) {
        return branches.stream().map(part).toArray(EffectCovariance[]::new);
    }

    private int[] include(Function<Branch, @Nullable Index> part) {
        int[] positions = new int[branches.size()];
        for (int b = 0; b < positions.length; b++) {
            Index index = part.apply(branches.get(b));
            if (index != null && !indexes.contains(index)) {
                indexes.add(index);
            }
            positions[b] = indexes.indexOf(index);
        }
        return positions;
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public List<Index> indexes() {
        return indexes;
    }

    @Override
    public double[] units(int index, double[] theta, double[][] eta) {
        double[] units = new double[eta[0].length];
        for (int b = 0; b < selector.length; b++) {
            if (index == b || spread[b].uses(index)) {
                return sds(b, theta, eta, units);
            }
            if (index == selector[b] || selectorSpread[b].uses(index)) {
                return selectorSds(b, theta, eta, units);
            }
        }
        return sds(1, eta, NONE, units);
    }

    /** Of a branch's latent variable, with any random effects that are not known. */
    private double[] sds(int b, double[] theta, double[][] eta, double[] into) {
        return widened(sds(branches.get(b).fitted().sd(theta), eta, scale[b], into), spread[b], theta, eta);
    }

    private double[] selectorSds(int b, double[] theta, double[][] eta, double[] into) {
        return widened(sds(1, eta, selectorScale[b], into), selectorSpread[b], theta, eta);
    }

    private static double[] widened(double[] sds, EffectCovariance added, double[] theta, double[][] eta) {
        for (int row = 0; !added.isEmpty() && row < sds.length; row++) {
            sds[row] = Math.sqrt(sds[row] * sds[row] + added.at(theta, eta, row));
        }
        return sds;
    }

    /** Of the error alone. */
    private static double[] sds(double sd, double[][] eta, int logScale, double[] into) {
        for (int row = 0; row < into.length; row++) {
            into[row] = logScale == NONE ? sd : sd * StrictMath.exp(eta[logScale][row]);
        }
        return into;
    }

    @Override
    public List<Shape> shapes(double[] theta) {
        Map<Integer, Shape> shapes = new LinkedHashMap<>();
        for (Branch branch : branches) {
            FittedEquation fitted = branch.fitted();
            for (int position : List.of(branch.share(), fitted.sigma, fitted.lambda, branch.rho())) {
                if (position != Estimates.ABSENT) {
                    double size = Math.abs(theta[position]);
                    shapes.put(
                            position, new Shape(position, position == branch.rho() ? 1 - size : size == 0 ? 1 : size));
                }
            }
            double[] cuts = fitted.cuts(theta);
            for (int c = 1; c <= fitted.cuts.size(); c++) {
                double gap = Math.min(cuts[c] - cuts[c - 1], cuts[c + 1] - cuts[c]);
                // Under het(), σ is 1 only at z = 0, and the cut points alone show the scale of the rows.
                double most = fitted.scale == null || cuts[c] == 0 ? 1 : Double.isFinite(gap) ? gap : Math.abs(cuts[c]);
                shapes.put(fitted.cuts.get(c - 1), new Shape(fitted.cuts.get(c - 1), Math.min(most, gap)));
            }
        }
        Stream.of(spread, selectorSpread, shared)
                .flatMap(Arrays::stream)
                .flatMapToInt(EffectCovariance::correlations)
                .forEach(position -> shapes.put(position, new Shape(position, 1)));
        return List.copyOf(shapes.values());
    }

    @Override
    public List<Column> sides() {
        return first.response.limits();
    }

    @Override
    public void centre(double[][] eta, double[][] sides) {
        double[] origin = eta[0].clone();
        for (int row = 0; first.isMeasured() && row < origin.length; row++) {
            for (int b = 0; b < branches.size(); b++) {
                eta[b][row] -= origin[row];
            }
            for (double[] side : sides) {
                side[row] -= origin[row];
            }
        }
    }

    @Override
    public double[][] evaluate(double[] theta, double[][] eta, double[][] sides, Boxes boxes) {
        return new Evaluator(new PredictionRows(eta[0].length, boxes)).evaluate(theta, eta, sides);
    }

    @Override
    public Expansion expand(
            double[] theta, List<Shape> shapes, double[][] eta, double[][] sides, Boxes boxes, boolean forSlopes) {
        Expansion closed = null;
        if (branches.size() == 1 && selector[0] == NONE) {
            double[] sd = sds(0, theta, eta, new double[eta[0].length]);
            LatentVariance variance = new LatentVariance(first, scale[0], spread[0], shapes, theta, eta, sd);
            closed = NormalExpansion.of(first, theta, eta[0], variance, sides, eta.length + shapes.size(), boxes);
        }
        return closed == null ? Target.super.expand(theta, shapes, eta, sides, boxes, forSlopes) : closed;
    }

    /** Room to evaluate the outcomes again and again. One thread owns an instance. */
    final class Evaluator {
        private final PredictionRows rows;
        private final double[] cuts = new double[first.levels.size() + 1];

        /** By branch, outcome and row. */
        private final double[][][] values = new double[branches.size()][names.size()][];

        private final double[][][] logWeights = new double[branches.size()][names.size()][];
        private final double[][] averages = new double[names.size()][];

        Evaluator(PredictionRows rows) {
            this.rows = rows;
        }

        /** By outcome and row. The result lasts until the next call. */
        double[][] evaluate(double[] theta, double[][] eta, double[][] sides) {
            rows.reset();
            for (int b = 0; b < values.length; b++) {
                Branch branch = branches.get(b);
                FittedEquation fitted = branch.fitted();
                rows.set(
                        eta[b],
                        sds(b, theta, eta, rows.take()),
                        sides,
                        fitted.cuts(theta, cuts),
                        floor(b, theta, eta),
                        correlations(b, theta, eta));
                if (values.length == 1) {
                    fitted.response.predict(rows, values[0], logWeights[0]);
                    return values[0];
                }
                for (int o = 0; o < names.size(); o++) {
                    logWeights[b][o] = rows.take();
                    Arrays.fill(logWeights[b][o], 0);
                }
                fitted.response.predict(rows, values[b], logWeights[b]);
                double logShare = StrictMath.log(branch.weight(theta));
                for (double[] logWeight : logWeights[b]) {
                    for (int row = 0; row < logWeight.length; row++) {
                        logWeight[row] += logShare + rows.logLevel(row);
                    }
                }
            }
            for (int o = 0; o < averages.length; o++) {
                averages[o] = rows.take();
                for (int row = 0; row < rows.size(); row++) {
                    averages[o][row] = average(o, row);
                }
            }
            return averages;
        }

        /** The selector's error, standardised and turned, lies above this where the probit shows the branch's level. */
        private double @Nullable [] floor(int b, double[] theta, double[][] eta) {
            if (selector[b] == NONE) {
                return null;
            }
            double[] floor = selectorSds(b, theta, eta, rows.take());
            double sign = branches.get(b).level() == 1 ? -1 : 1;
            for (int row = 0; row < floor.length; row++) {
                floor[row] = sign * eta[selector[b]][row] / floor[row];
            }
            return floor;
        }

        /** Of the latent variable with the selector's, turned like the floor. Random effects make it differ by row. */
        private double[] correlations(int b, double[] theta, double[][] eta) {
            Branch branch = branches.get(b);
            double[] rho = rows.take();
            Arrays.fill(rho, branch.correlation(theta));
            if (selector[b] == NONE || (spread[b].isEmpty() && selectorSpread[b].isEmpty())) {
                return rho;
            }
            double[] error = sds(branch.fitted().sd(theta), eta, scale[b], rows.take());
            double[] selectorError = sds(1, eta, selectorScale[b], rows.take());
            double[] total = sds(b, theta, eta, rows.take());
            double[] selectorTotal = selectorSds(b, theta, eta, rows.take());
            double sign = branch.level() == 1 ? 1 : -1;
            for (int row = 0; row < rho.length; row++) {
                rho[row] = (rho[row] * error[row] * selectorError[row] + sign * shared[b].at(theta, eta, row))
                        / (total[row] * selectorTotal[row]);
            }
            return rho;
        }

        private double average(int outcome, int row) {
            double largest = Double.NEGATIVE_INFINITY;
            for (double[][] logWeight : logWeights) {
                largest = Math.max(largest, logWeight[outcome][row]);
            }
            double total = 0;
            double sum = 0;
            for (int b = 0; b < values.length; b++) {
                double log = logWeights[b][outcome][row];
                double weight = log == largest ? 1 : StrictMath.exp(log - largest);
                total += weight;
                sum += weight * values[b][outcome][row];
            }
            return sum / total;
        }
    }
}
