package io.ogive.internal.predict;

import static io.ogive.internal.predict.Estimates.ABSENT;

import io.ogive.Column;
import io.ogive.internal.data.ChoiceSpec;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.normal.ExactBoxes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The probability that a case chooses each alternative, which is zero for one not on offer. Its rows are cases, and its indexes
 * the alternatives' utilities. Errors are measured from the base's, whose own is therefore zero.
 */
final class Choices implements Target {
    private static final int SIMULATED_CASES = 32;

    /** A simulated integral costs at least as much as this many rows of one dimension. */
    private static final int SIMULATED_COST = 200;

    final Offers offers;

    private final String name;
    private final int count;
    private final List<Index> utilities = new ArrayList<>();
    private final List<Column> offered;
    private final int[] sigmas;
    private final int[][] correlations;

    Choices(ChoiceSpec spec, Estimates estimates) {
        name = spec.name();
        List<String> counted = estimates.counted(name);
        offers = new Offers(spec, counted.isEmpty() ? spec.rows().names() : counted);
        count = offers.alternatives.size();
        offered = offers.byCase(Column.constant(1));
        Column offset = spec.generic().offset();
        List<Column> offsets = offset == null ? null : offers.byCase(offset);
        for (int j = 0; j < count; j++) {
            utilities.add(new Index(offsets == null ? null : offsets.get(j)));
        }
        addTerms(spec.byCase(), false, estimates);
        // Generic regressors are collinear in the differences of utilities, which one utility cannot check.
        utilities.forEach(utility -> utility.relate(estimates));
        addTerms(spec.generic(), true, estimates);
        sigmas = new int[count];
        correlations = new int[count][count];
        for (int j = 0; j < count; j++) {
            sigmas[j] = j < 2 ? ABSENT : estimates.positive(estimates.require(new ParameterId.Sigma(name + label(j))));
            for (int i = 1; i < j; i++) {
                ParameterId pair = new ParameterId.Rho(name + label(i), name + label(j));
                correlations[i][j] = estimates.correlation(estimates.find(pair));
            }
        }
        estimates.refuseUnused();
        // Building the errors refuses correlations that are not positive definite.
        errors(estimates.values);
    }

    private void addTerms(EquationSpec terms, boolean generic, Estimates estimates) {
        for (int t = 0; t < terms.terms().size(); t++) {
            List<Column> columns = offers.byCase(terms.regressors().get(t));
            for (int j = generic ? 0 : 1; j < count; j++) {
                ParameterId coefficient =
                        new ParameterId.Coefficient(name, terms.terms().get(t) + (generic ? "" : label(j)));
                utilities.get(j).add(columns.get(j), coefficient, estimates);
            }
        }
    }

    private String label(int alternative) {
        return "[" + offers.alternatives.get(alternative) + "]";
    }

    double sd(double[] theta, int j) {
        return j == 0 ? 0 : j == 1 ? 1 : theta[sigmas[j]];
    }

    /** Those of every alternative but the base. */
    CorrelatedNormals errors(double[] theta) {
        List<String> names =
                IntStream.range(1, count).mapToObj(j -> name + label(j)).toList();
        return new CorrelatedNormals(names, (i, j) -> {
            int position = correlations[i + 1][j + 1];
            return position == ABSENT ? Double.NaN : theta[position];
        });
    }

    private double covariance(double[] theta, int i, int j) {
        if (i == j || i == 0 || j == 0) {
            return sd(theta, i) * sd(theta, j);
        }
        int position = correlations[Math.min(i, j)][Math.max(i, j)];
        if (position == ABSENT) {
            throw new BadInputException("a case offers both " + offers.alternatives.get(i) + " and "
                    + offers.alternatives.get(j) + ", but the model has no correlation between them");
        }
        return sd(theta, i) * sd(theta, j) * theta[position];
    }

    @Override
    public List<String> names() {
        return offers.alternatives.stream()
                .map(alternative -> "prob(" + name + "=" + alternative + ")")
                .toList();
    }

    @Override
    public List<Index> indexes() {
        return utilities;
    }

    @Override
    public List<Shape> shapes(double[] theta) {
        List<Shape> shapes = new ArrayList<>();
        for (int j = 2; j < count; j++) {
            shapes.add(new Shape(sigmas[j], theta[sigmas[j]]));
            for (int i = 1; i < j; i++) {
                if (correlations[i][j] != ABSENT) {
                    shapes.add(new Shape(correlations[i][j], 1 - Math.abs(theta[correlations[i][j]])));
                }
            }
        }
        return shapes;
    }

    /** 1 where each alternative is on offer. */
    @Override
    public List<Column> sides() {
        return offered;
    }

    @Override
    public double[][] evaluate(double[] theta, double[][] eta, double[][] sides, Boxes boxes) {
        double[][] probabilities = new double[count][eta[0].length];
        contests(eta, sides, probabilities).forEach((set, cases) -> {
            int[] members = members(set);
            for (int j : members) {
                int[] rivals = Arrays.stream(members).filter(k -> k != j).toArray();
                double[] log = beats(j, rivals, cases, theta, eta, boxes);
                for (int i = 0; i < log.length; i++) {
                    probabilities[j][cases.get(i)] = StrictMath.exp(log[i]);
                }
            }
        });
        return probabilities;
    }

    @Override
    public Expansion expand(
            double[] theta, List<Shape> shapes, double[][] eta, double[][] sides, Boxes boxes, boolean forSlopes) {
        return new ChoiceExpansion(this, theta, shapes, eta, sides, boxes, forSlopes);
    }

    /** A simulated case is so much work that a few hundred are worth sharing among threads. */
    @Override
    public int chunkRows() {
        return isSimulated() ? SIMULATED_CASES : Boxes.ROWS;
    }

    @Override
    public Boxes boxes(long rows) {
        return new Boxes(rows * count * (isSimulated() ? SIMULATED_COST : 1));
    }

    private boolean isSimulated() {
        return count - 1 > ExactBoxes.LIMIT;
    }

    /**
     * The cases that have something to choose, by the set of their alternatives as bits. It writes the probabilities of the other
     * cases, which are NaN if a utility is.
     */
    Map<Long, List<Integer>> contests(double[][] eta, double[][] sides, double[][] probabilities) {
        Map<Long, List<Integer>> bySet = new LinkedHashMap<>();
        for (int c = 0; c < eta[0].length; c++) {
            long set = 0;
            boolean complete = true;
            for (int j = 0; j < count; j++) {
                set |= (long) sides[j][c] << j;
                complete &= !Double.isNaN(eta[j][c]);
            }
            for (int j = 0; j < count; j++) {
                probabilities[j][c] = complete ? sides[j][c] : Double.NaN;
            }
            if (complete && Long.bitCount(set) > 1) {
                bySet.computeIfAbsent(set, _ -> new ArrayList<>()).add(c);
            }
        }
        return bySet;
    }

    int[] members(long set) {
        return IntStream.range(0, count).filter(j -> (set >> j & 1) == 1).toArray();
    }

    /** The covariance of e_j - e_k among rivals k. */
    double[][] leadCovariance(double[] theta, int j, int[] rivals) {
        double[][] leads = new double[rivals.length][rivals.length];
        for (int a = 0; a < rivals.length; a++) {
            for (int b = 0; b <= a; b++) {
                leads[a][b] = covariance(theta, j, j)
                        - covariance(theta, j, rivals[a])
                        - covariance(theta, j, rivals[b])
                        + covariance(theta, rivals[a], rivals[b]);
                leads[b][a] = leads[a][b];
            }
        }
        return leads;
    }

    /** The log probability that e_j - e_k exceeds v_k - v_j for every rival k. */
    private double[] beats(int j, int[] rivals, List<Integer> cases, double[] theta, double[][] eta, Boxes boxes) {
        int size = rivals.length;
        double[][] leads = leadCovariance(theta, j, rivals);
        double[][] correlation = new double[size][size];
        double[][] lower = new double[size][cases.size()];
        double[] sd = new double[size];
        Arrays.setAll(sd, a -> Math.sqrt(leads[a][a]));
        for (int a = 0; a < size; a++) {
            for (int b = 0; b < size; b++) {
                correlation[a][b] = a == b ? 1 : leads[a][b] / (sd[a] * sd[b]);
            }
            for (int i = 0; i < cases.size(); i++) {
                lower[a][i] = (eta[rivals[a]][cases.get(i)] - eta[j][cases.get(i)]) / sd[a];
            }
        }
        return boxes.orthant(lower, correlation, cases.size()).log();
    }
}
