package io.ogive.internal.inference;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Measures how an approximate log-likelihood falls short of the true one. */
public interface Approximation {
    /** At a feasible point. An effort of 1 is a quick check, and 2 simulates twice as much. */
    Bias bias(double[] theta, double effort);

    /** The score's error at feasible points near each other, on a few rows and with common random numbers; none if that is too costly. */
    List<double[]> scoreErrors(List<double[]> points);

    /**
     * The same in other coordinates.
     *
     * @param toInner from those to these
     * @param chainRule given a point in those, from a score by these to one by those
     */
    default Approximation under(
            UnaryOperator<double[]> toInner, Function<double[], UnaryOperator<double[]>> chainRule) {
        Approximation inner = this;
        return new Approximation() {
            @Override
            public Bias bias(double[] theta, double effort) {
                return inner.bias(toInner.apply(theta), effort).map(chainRule.apply(theta));
            }

            @Override
            public List<double[]> scoreErrors(List<double[]> points) {
                List<double[]> errors =
                        inner.scoreErrors(points.stream().map(toInner).toList());
                return IntStream.range(0, errors.size())
                        .mapToObj(p -> chainRule.apply(points.get(p)).apply(errors.get(p)))
                        .toList();
            }
        };
    }
}
