package io.ogive.internal.inference;

import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/** Turns a direction in the internal θ into the reported parameters that it moves, for a message to name. */
final class InvolvedParameters {
    /** A parameter takes part in a direction if it moves by this share of the one that moves most. */
    private static final double NOTICEABLE = 0.01;

    private static final int MOST_NAMES = 8;

    private InvolvedParameters() {}

    /** How far a direction in θ moves each entry, in units that suit it. */
    static double[] changes(Parameterization names, double[] theta, double[] direction) {
        double[] values = names.values(theta);
        double[] change = names.jacobian(theta).times(direction);
        for (int i = 0; i < change.length; i++) {
            Entry entry = names.entries().get(i);
            double x = values[i];
            double unit = switch (entry.range()) {
                case REAL -> entry.unit();
                case POSITIVE -> x;
                case CORRELATION -> 1 - x * x;
                case PROBABILITY -> x * (1 - x);
            };
            change[i] = Math.abs(change[i]) / unit;
        }
        return change;
    }

    /** The entries that move noticeably, those that move most first. */
    static List<Integer> moving(Parameterization names, double[] change) {
        double[] slopesOnly = new double[change.length];
        for (int i = 0; i < change.length; i++) {
            boolean location = names.entries().get(i).location();
            slopesOnly[i] = location ? 0 : change[i];
        }
        // An intercept moves by a slope's change times a mean that may be huge, so it counts only if no slope moves.
        double largest = Vectors.maxAbs(slopesOnly);
        if (largest < 1e-12 * Vectors.maxAbs(change)) {
            largest = Vectors.maxAbs(change);
        }
        List<Integer> moving = new ArrayList<>();
        for (int i = 0; i < change.length; i++) {
            if (change[i] >= NOTICEABLE * largest) {
                moving.add(i);
            }
        }
        moving.sort((i, j) -> Double.compare(slopesOnly[j], slopesOnly[i]));
        return moving;
    }

    static String list(Parameterization names, List<Integer> entries) {
        List<String> shown = new ArrayList<>();
        for (int i : entries.subList(0, Math.min(entries.size(), MOST_NAMES))) {
            shown.add(names.entries().get(i).name());
        }
        return String.join(", ", shown)
                + (entries.size() > MOST_NAMES ? " and " + (entries.size() - MOST_NAMES) + " more" : "");
    }
}
