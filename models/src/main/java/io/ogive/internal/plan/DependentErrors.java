package io.ogive.internal.plan;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Eigen;
import io.ogive.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** A few equations whose own correlation matrix is indefinite or nearly singular, for a message to name. */
public record DependentErrors(List<String> equations, double leastEigenvalue) {
    /** A matrix whose least eigenvalue is above this is not called singular. */
    private static final double SMALL = 0.05;

    /** An equation is left out if the least eigenvalue rises by no more than this without it. */
    private static final double SLACK = 1e-3;

    private static final int MOST_NAMES = 12;

    /** Takes parameters with their values, of which it reads the correlations that belong to no class. */
    public static Optional<DependentErrors> among(List<ParameterId> ids, double[] values) {
        Set<String> distinct = new LinkedHashSet<>();
        for (ParameterId id : ids) {
            if (id instanceof ParameterId.Rho(String first, String second)) {
                distinct.addAll(List.of(first, second));
            }
        }
        List<String> names = List.copyOf(distinct);
        Matrix matrix = new Matrix(names.size(), names.size()).times(Double.NaN);
        for (int i = 0; i < ids.size(); i++) {
            if (ids.get(i) instanceof ParameterId.Rho(String first, String second)) {
                matrix.setSymmetric(names.indexOf(first), names.indexOf(second), values[i]);
            }
        }
        return of(names, matrix);
    }

    /** Takes a matrix with NaN for each pair that has no correlation. Its diagonal is not read. */
    public static Optional<DependentErrors> of(List<String> names, Matrix correlation) {
        Matrix matrix = correlation.copy();
        IntStream.range(0, names.size()).forEach(j -> matrix.set(j, j, 1));
        double least = SMALL;
        int[] worst = {};
        for (List<Integer> clique : cliques(matrix)) {
            int[] members = clique.stream().mapToInt(Integer::intValue).toArray();
            Eigen eigen = new Eigen(matrix.select(members, members));
            if (eigen.values()[eigen.least()] < least) {
                least = eigen.values()[eigen.least()];
                double[] weights = eigen.vectors().column(eigen.least());
                worst = IntStream.range(0, members.length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(m -> -Math.abs(weights[m])))
                        .mapToInt(m -> members[m])
                        .toArray();
            }
        }
        // Equations join by their weights in the eigenvector, until they alone have an eigenvalue about as low.
        double limit = least < -SLACK ? 0 : 2 * Math.abs(least) + SLACK;
        for (int count = 2; count <= worst.length; count++) {
            int[] some = Arrays.copyOf(worst, count);
            if (Cholesky.of(matrix.select(some, some).plusDiagonal(-limit)) == null) {
                return Optional.of(new DependentErrors(
                        Arrays.stream(some).sorted().mapToObj(names::get).toList(), least));
            }
        }
        return Optional.empty();
    }

    /** Sets of equations with a correlation for each pair, grown greedily from each pair. */
    private static Set<List<Integer>> cliques(Matrix matrix) {
        if (matrix.rows > 0 && matrix.isFinite()) {
            return Set.of(IntStream.range(0, matrix.rows).boxed().toList());
        }
        Set<List<Integer>> cliques = new LinkedHashSet<>();
        for (int j = 0; j < matrix.rows; j++) {
            for (int i = 0; i < j; i++) {
                if (Double.isFinite(matrix.get(i, j))) {
                    cliques.add(grown(matrix, i, j));
                }
            }
        }
        return cliques;
    }

    private static List<Integer> grown(Matrix matrix, int first, int second) {
        List<Integer> clique = new ArrayList<>(List.of(first, second));
        for (int k = 0; k < matrix.rows; k++) {
            int next = k;
            if (k != first && k != second && clique.stream().allMatch(m -> Double.isFinite(matrix.get(m, next)))) {
                clique.add(k);
            }
        }
        return clique.stream().sorted().toList();
    }

    /** What ends a sentence that says "not positive definite": the equations, or nothing if none stand out. */
    public static String blame(Optional<DependentErrors> found) {
        return found.map(errors -> ": the matrix of " + errors.names() + " is singular or indefinite")
                .orElse("");
    }

    /** Where their correlations with each other stand among some parameters. */
    public List<Integer> correlationsIn(List<ParameterId> ids) {
        return IntStream.range(0, ids.size())
                .filter(i -> ids.get(i) instanceof ParameterId.Rho(String first, String second)
                        && equations.containsAll(List.of(first, second)))
                .boxed()
                .toList();
    }

    /** Such as "a, b and c". */
    public String names() {
        int listed = equations.size() > MOST_NAMES ? MOST_NAMES : equations.size() - 1;
        return String.join(", ", equations.subList(0, listed)) + " and "
                + (equations.size() > MOST_NAMES ? (equations.size() - listed) + " more" : equations.getLast());
    }
}
