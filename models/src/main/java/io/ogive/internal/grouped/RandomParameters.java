package io.ogive.internal.grouped;

import io.ogive.Status;
import io.ogive.internal.inference.Aliases;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The pooled model's reported parameters, and then each term's standard deviations and correlations, in the user's units. */
public final class RandomParameters implements Parameterization {
    /** Beside a pinned error, an effect this large leaves next to no level with two outcomes. */
    private static final double ENDLESS_SD = 100;

    /** A diagonal element of Λ counts as zero where it raises the log-likelihood by about this at most. */
    private static final double NO_GAIN = 1e-4;

    /** The information is a difference of terms this many times its size, so a smaller σ is as good as zero. */
    private static final double MOST_PRECISION_RATIO = 1e11;

    private final RandomDesign design;
    private final Parameterization pooled;
    private final int first;
    private final List<Entry> entries;
    private final List<Pair> pairs = new ArrayList<>();

    /** A standard deviation if both components are one, or else a correlation. */
    private record Pair(RandomFactor factor, RandomFactor.Term term, int a, int b) {}

    public RandomParameters(RandomDesign design, Parameterization pooled) {
        this.design = design;
        this.pooled = pooled;
        entries = new ArrayList<>(pooled.entries());
        first = entries.size();
        for (RandomFactor factor : design.factors()) {
            for (RandomFactor.Term term : factor.terms) {
                int end = term.from() + term.size();
                for (int a = term.from(); a < end; a++) {
                    add(new Pair(factor, term, a, a));
                }
                for (int a = term.from(); a < end; a++) {
                    for (int b = a + 1; b < end; b++) {
                        add(new Pair(factor, term, a, b));
                    }
                }
            }
        }
    }

    private void add(Pair pair) {
        pairs.add(pair);
        ParameterId.Coefficient a = pair.factor.components.get(pair.a).id();
        ParameterId.Coefficient b = pair.factor.components.get(pair.b).id();
        String name = pair.factor.grouping.name;
        entries.add(new Entry(
                pair.a == pair.b ? new ParameterId.GroupSd(a, name) : new ParameterId.GroupCorrelation(a, b, name),
                1,
                false));
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public double[] values(double[] theta) {
        double[] values = Arrays.copyOf(pooled.values(design.pooled(theta)), entries.size());
        for (int k = 0; k < pairs.size(); k++) {
            Pair pair = pairs.get(k);
            double[][] rows = userRoot(pair, theta);
            values[first + k] = pair.a == pair.b ? length(rows[pair.a]) : cosine(rows[pair.a], rows[pair.b]);
        }
        return values;
    }

    /** The rows of a root of the covariance in the user's units. */
    private static double[][] userRoot(Pair pair, double[] theta) {
        return pair.factor.toUser.times(pair.factor.root(theta)).toRows();
    }

    private static double length(double[] x) {
        return Math.sqrt(Vectors.dot(x, x));
    }

    /** An effect that does not vary is taken as uncorrelated. */
    private static double cosine(double[] x, double[] y) {
        double lengths = length(x) * length(y);
        return lengths == 0 ? 0 : Math.clamp(Vectors.dot(x, y) / lengths, -1, 1);
    }

    @Override
    public Matrix jacobian(double[] theta) {
        Matrix own = pooled.jacobian(design.pooled(theta));
        Matrix jacobian = new Matrix(entries.size(), theta.length);
        for (int p = 0; p < first; p++) {
            jacobian.setColumn(p, Arrays.copyOf(own.column(p), entries.size()));
        }
        for (int k = 0; k < pairs.size(); k++) {
            Pair pair = pairs.get(k);
            double[][] rows = userRoot(pair, theta);
            double[] x = rows[pair.a];
            double[] y = rows[pair.b];
            double lengths = length(x) * length(y);
            for (RandomFactor.Element element : lengths == 0 ? List.<RandomFactor.Element>of() : pair.factor.elements) {
                double dx = pair.factor.toUser.get(pair.a, element.row());
                double dy = pair.factor.toUser.get(pair.b, element.row());
                int c = element.column();
                double relative = dx * x[c] / Vectors.dot(x, x);
                jacobian.set(
                        first + k,
                        element.position(),
                        pair.a == pair.b
                                ? relative * length(x)
                                : (dx * y[c] + dy * x[c]) / lengths
                                        - cosine(x, y) * (relative + dy * y[c] / Vectors.dot(y, y)));
            }
        }
        return jacobian;
    }

    /** Sets Λ from reported values, for each term whose standard deviations are all given. A correlation that is NaN is zero. */
    void setInternal(double[] values, double[] theta) {
        for (int k = 0; k < pairs.size(); ) {
            Pair head = pairs.get(k);
            int[] own = Vectors.range(head.a, head.a + head.term.size());
            double[] sds = Arrays.copyOfRange(values, first + k, first + k + own.length);
            Matrix correlation = Matrix.identity(own.length);
            for (k += own.length; k < pairs.size() && pairs.get(k).a != pairs.get(k).b; k++) {
                double value = Double.isNaN(values[first + k]) ? 0 : values[first + k];
                correlation.setSymmetric(pairs.get(k).a - head.a, pairs.get(k).b - head.a, value);
            }
            Matrix internal = head.factor
                    .toUser
                    .select(own, own)
                    .solve(Matrix.identity(own.length))
                    .sandwich(correlation.scaled(sds));
            // A search cannot leave a singular covariance, where the score is zero.
            if (Cholesky.of(internal.plusDiagonal(-1e-8)) != null) {
                RandomFactor.setCovariance(head.term, internal, theta);
            }
        }
    }

    @Override
    public List<Integer> atEdge(double[] theta) {
        Set<Integer> edge = new TreeSet<>(pooled.atEdge(design.pooled(theta)));
        for (int k = 0; k < pairs.size(); k++) {
            Pair pair = pairs.get(k);
            double sd = pair.a == pair.b ? length(pair.factor.root(theta).toRows()[pair.a]) : 0;
            int sigma = design.data()
                    .layout
                    .logSdPosition(pair.factor.components.get(pair.a).equation());
            if (sd > ENDLESS_SD * ceiling(pair)) {
                edge.add(first + k);
            } else if (sigma >= 0 && precisionRatio(sd, pair, theta) > MOST_PRECISION_RATIO) {
                edge.add(sigma);
            }
        }
        return List.copyOf(edge);
    }

    /** A measured response bounds its effects unless it is nearly all censored. */
    private double ceiling(Pair pair) {
        int j = pair.factor.components.get(pair.a).equation();
        return design.data().design(j).response().hasUnits() ? ENDLESS_SD : 1;
    }

    /**
     * The boundary at which some term's covariance is singular, if θ lies on one. For G levels of n rows the log-likelihood is at
     * least as steep as G(nλ²/σ²)² about a maximum at λ = 0, which says how near to zero a search must come.
     */
    Optional<Verdict> singular(double[] theta) {
        Set<Integer> involved = new TreeSet<>();
        List<String> causes = new ArrayList<>();
        for (int k = 0; k < pairs.size(); k++) {
            Pair pair = pairs.get(k);
            double[] row = pair.factor.root(theta).toRows()[pair.a];
            if (pair.a != pair.b || !isZero(row[pair.a], pair, theta)) {
                continue;
            }
            boolean vanishes = isZero(length(userRoot(pair, theta)[pair.a]) / pair.factor.unit(pair.a), pair, theta);
            List<String> names = new ArrayList<>();
            for (int l = 0; l < pairs.size(); l++) {
                Pair other = pairs.get(l);
                if (other.term.equals(pair.term)
                        && (vanishes ? other.a == pair.a || other.b == pair.a : other.a != other.b)) {
                    involved.add(first + l);
                    names.add(entries.get(first + l).name());
                }
            }
            causes.add(
                    vanishes
                            ? entries.get(first + k).name() + " is zero"
                            : names.size() == 1
                                    ? names.getFirst() + " is ±1"
                                    : "the matrix of " + Warnings.list(names) + " is singular");
        }
        return causes.isEmpty()
                ? Optional.empty()
                : Optional.of(new Verdict(
                        Status.BOUNDARY,
                        "no interior maximum: the likelihood is highest at the boundary where "
                                + String.join(
                                        " and ", causes.stream().distinct().toList())
                                + ", so the data support fewer random effects",
                        List.copyOf(involved)));
    }

    private boolean isZero(double lambda, Pair pair, double[] theta) {
        return pair.factor.grouping.size() * Math.pow(precisionRatio(lambda, pair, theta), 2) < NO_GAIN;
    }

    /** nλ²/σ², which is what an average level's rows know of its effect over what the prior does. */
    private double precisionRatio(double lambda, Pair pair, double[] theta) {
        int j = pair.factor.components.get(pair.a).equation();
        double ratio = lambda / design.data().layout.sd(design.pooled(theta), j);
        return design.data().observations() / pair.factor.grouping.size() * ratio * ratio;
    }

    /** The position among the entries of a component's standard deviation. */
    public int sdEntry(RandomFactor factor, int component) {
        return ids().indexOf(
                        new ParameterId.GroupSd(factor.components.get(component).id(), factor.grouping.name));
    }

    @Override
    public Map<ParameterId, double[]> aliases() {
        Map<ParameterId, double[]> aliases = new LinkedHashMap<>();
        pooled.aliases().forEach((id, direction) -> aliases.put(id, Arrays.copyOf(direction, design.size())));
        return aliases;
    }

    @Override
    public Map<ParameterId, Aliases.Relation> relations() {
        return pooled.relations();
    }

    @Override
    public double[] centreAndSpread(ParameterId coefficient) {
        return pooled.centreAndSpread(coefficient);
    }
}
