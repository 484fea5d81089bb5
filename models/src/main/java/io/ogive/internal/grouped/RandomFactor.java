package io.ogive.internal.grouped;

import io.ogive.LevelEffects;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The random effects of one factor in all equations. A level's effects are b = Λu for a standard normal u and a lower triangular
 * Λ, whose elements are parameters of either sign. The likelihood is then smooth where a variance is zero (Bates et al. 2015).
 */
public final class RandomFactor {
    /**
     * One effect of each level, which multiplies (z - centre)/scale.
     *
     * @param z that column by row, with zeros where the equation does not apply; null for an intercept
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Component(
            int equation, ParameterId.Coefficient id, double @Nullable [] z, double centre, double scale) {
        /** What it multiplies in some rows. */
        double[] valuesIn(int[] rows) {
            double[] values = new double[rows.length];
            for (int i = 0; i < rows.length; i++) {
                values[i] = z == null ? 1 : z[rows[i]];
            }
            return values;
        }
    }

    /** Adjacent components that are correlated, and the position in θ of their triangle of Λ, row after row. */
    public record Term(int from, int size, int position) {}

    /** An element of Λ, and its position in θ. */
    record Element(int row, int column, int position) {}

    public final Grouping grouping;
    public final List<Component> components;
    public final List<Term> terms = new ArrayList<>();
    final List<Element> elements = new ArrayList<>();

    /** From a level's internal effects to the user's. */
    final Matrix toUser;

    /** Takes the components of each term, and the position in θ at which the factor's parameters start. */
    RandomFactor(Grouping grouping, List<List<Component>> byTerm, int position, PackedData data) {
        this.grouping = grouping;
        components = byTerm.stream().flatMap(List::stream).toList();
        toUser = new Matrix(size(), size());
        int from = 0;
        for (List<Component> term : byTerm) {
            terms.add(new Term(from, term.size(), position + elements.size()));
            for (int a = from, intercept = from; a < from + term.size(); a++) {
                for (int b = from; b <= a; b++) {
                    elements.add(new Element(a, b, position + elements.size()));
                }
                Component own = components.get(a);
                intercept = own.z == null ? a : intercept;
                toUser.set(a, a, data.design(own.equation).responseUnit() / own.scale);
                toUser.add(intercept, a, -own.centre * toUser.get(a, a));
            }
            from += term.size();
        }
    }

    /** The effects of one level. */
    public int size() {
        return components.size();
    }

    /** Λ. */
    public Matrix root(double[] theta) {
        Matrix root = new Matrix(size(), size());
        elements.forEach(element -> root.set(element.row, element.column, theta[element.position]));
        return root;
    }

    /** Sets a term's part of θ from its covariance, which must be positive definite. */
    public static void setCovariance(Term term, Matrix covariance, double[] theta) {
        Cholesky factor = Cholesky.require(covariance);
        for (int a = 0, p = term.position; a < term.size; a++) {
            for (int b = 0; b <= a; b++) {
                theta[p++] = factor.get(b, a);
            }
        }
    }

    /** The user's units of a component in one internal unit. */
    public double unit(int component) {
        return toUser.get(component, component);
    }

    /** What multiplies a component in a row. */
    double value(int component, int row) {
        double[] z = components.get(component).z;
        return z == null ? 1 : z[row];
    }

    /**
     * The levels' effects in the user's units.
     *
     * @param map from the given coordinates to internal effects
     * @param means those coordinates, level after level
     * @param covariances their matrices, level after level
     */
    public List<LevelEffects> effects(Matrix map, double[] means, double[] covariances) {
        int d = size();
        double[][] weights = toUser.times(map).toRows();
        List<LevelEffects> all = new ArrayList<>();
        for (int c = 0; c < d; c++) {
            double[] estimates = new double[grouping.size()];
            double[] errors = new double[grouping.size()];
            for (int level = 0; level < estimates.length; level++) {
                double variance = 0;
                for (int a = 0; a < d; a++) {
                    estimates[level] += weights[c][a] * means[level * d + a];
                    for (int b = 0; b < d; b++) {
                        variance += weights[c][a] * weights[c][b] * covariances[(level * d + a) * d + b];
                    }
                }
                errors[level] = Math.sqrt(Math.max(0, variance));
            }
            ParameterId.Coefficient id = components.get(c).id;
            all.add(grouping.effects(id.equation(), id.term(), estimates, errors));
        }
        return all;
    }
}
