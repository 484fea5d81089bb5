package io.ogive.internal.predict;

import io.ogive.Column;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A target's outcomes as columns. They are usually read side by side, and one evaluation of a chunk then serves them all. */
final class OutcomeColumns {
    private final Target target;
    private final double[] theta;
    private final Boxes boxes;

    /** It is known by its arguments and not by its rows, since a caller may change a column between two reads. */
    private volatile @Nullable Evaluation last;

    @SuppressWarnings("ArrayRecordComponent")
    private record Evaluation(double[][] eta, double[][] sides, double[][] outcomes) {}

    OutcomeColumns(Target target, double[] theta, Boxes boxes) {
        this.target = target;
        this.theta = theta;
        this.boxes = boxes;
    }

    Map<String, Column> of(long rows) {
        Map<String, Column> columns = new LinkedHashMap<>();
        for (int o = 0; o < target.names().size(); o++) {
            int outcome = o;
            columns.put(target.names().get(o), new Computed(rows, (from, n) -> at(from, n)[outcome]));
        }
        return columns;
    }

    private double[][] at(long from, int n) {
        double[][] eta = target.predictors(theta, from, n);
        double[][] sides = target.readSides(from, n);
        Evaluation known = last;
        if (known == null || !Arrays.deepEquals(eta, known.eta) || !Arrays.deepEquals(sides, known.sides)) {
            known = new Evaluation(eta, sides, target.evaluate(theta, eta, sides, boxes));
            last = known;
        }
        return known.outcomes;
    }
}
