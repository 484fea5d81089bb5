package io.ogive;

import io.ogive.internal.family.OrdinalResponse;
import java.util.List;

/**
 * Ordered probit: P(y ≤ level k) = Φ(cut k - x'β). The levels are the distinct values of y in the rows used, in
 * ascending order. The cut points replace an intercept.
 *
 * {@snippet :
 * Fit fit = OrderedProbit.of(rating, x).fit();
 * }
 */
public final class OrderedProbit extends Equation {
    private final Column y;
    private final Regressors x;

    private OrderedProbit(Column y, Regressors x, List<String> labels) {
        super(x.explain(new OrdinalResponse(y, labels)));
        this.y = y;
        this.x = x;
    }

    /** Takes {@code x[row][column]}. */
    public static OrderedProbit of(double[] y, double[][] x) {
        return of(Column.of(y), Regressors.of(x));
    }

    public static OrderedProbit of(Column y, Regressors x) {
        return new OrderedProbit(y, x, List.of());
    }

    /** Names for the values 0, 1, 2 and so on, used in counts and messages. */
    public OrderedProbit labels(List<String> labels) {
        return new OrderedProbit(y, x, List.copyOf(labels));
    }
}
