package io.ogive.internal.mixture;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.Counters;
import io.ogive.kernel.internal.Gauss;
import java.util.Arrays;

/**
 * Seeded starts. The first spread the classes along the axes in which classes often differ. In the others each class is
 * the pooled fit plus the error that a fit to a handful of rows would have, which works for any model in any units.
 */
final class Starts {
    /** Keeps these random numbers apart from the others of a fit. */
    private static final long PURPOSE = -5;

    /** The sizes of that handful, in rows for each parameter, by turns. */
    private static final double[] ROWS_PER_PARAMETER = {1, 2.5, 0.5};

    private static final int MOST_AXES = 4;
    private static final int MOST_HALVINGS = 20;

    private final MixtureProblem problem;
    private final MixtureLayout layout;
    private final Component.Pooled pooled;
    private final Cholesky information;
    private final long key;

    Starts(MixtureProblem problem, long seed) {
        this.problem = problem;
        layout = problem.layout;
        pooled = problem.component.pooled();
        int[] own = Vectors.range(0, layout.own());
        Cholesky factor = Cholesky.of(pooled.information().select(own, own));
        information = factor == null ? Cholesky.require(Matrix.identity(layout.own())) : factor;
        key = Counters.key(seed, PURPOSE);
    }

    double[] get(int start) {
        double[] theta = new double[layout.size()];
        for (int k = 0; k < layout.classes(); k++) {
            double[] move = layout.classes() == 1 ? new double[layout.perClass()] : move(start, k);
            double[] own = Vectors.plus(pooled.theta(), 1, move);
            for (int i = 1; i <= MOST_HALVINGS && !problem.component.isFeasible(own); i++) {
                own = Vectors.plus(pooled.theta(), i < MOST_HALVINGS ? Math.scalb(1.0, -i) : 0, move);
            }
            theta = layout.withClass(theta, k, own);
        }
        return theta;
    }

    private double[] move(int start, int type) {
        if (start < Math.min(MOST_AXES, pooled.axes().size())) {
            return Vectors.times(
                    Gauss.quantile((type + 0.5) / layout.classes()),
                    pooled.axes().get(start));
        }
        long stream = Counters.key(Counters.key(key, start), type);
        double[] normals = new double[layout.own()];
        Arrays.setAll(normals, p -> Gauss.quantile(Counters.uniform(stream, Counters.tag(p))));
        double rows = ROWS_PER_PARAMETER[start % ROWS_PER_PARAMETER.length] * layout.own();
        return Arrays.copyOf(Vectors.times(1 / Math.sqrt(rows), information.solveFactor(normals)), layout.perClass());
    }
}
