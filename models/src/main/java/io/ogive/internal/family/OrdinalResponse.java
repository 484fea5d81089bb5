package io.ogive.internal.family;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which of several ranges, with unknown cut points, the latent variable lies in. The levels are the values in use. */
public final class OrdinalResponse implements CategoricalResponse {
    /** Past this a response is better taken as measured, and is more likely a mistake. */
    public static final int MOST_LEVELS = 500;

    private static final int CHUNK_ROWS = 4_096;

    private static final String COUNTED = "at ";

    private final Column value;
    private final List<String> labels;
    private final double[] levels;

    /** The label of the value i is {@code labels.get(i)}; a value with none stands for itself. */
    public OrdinalResponse(Column value, List<String> labels) {
        this(value, labels, new double[0]);
    }

    private OrdinalResponse(Column value, List<String> labels, double[] levels) {
        this.value = value;
        this.labels = labels;
        this.levels = levels;
    }

    /** A level that nothing names is known by its rank, marked so that it cannot pass for a value. */
    @Override
    public List<String> levelNames(int count, List<String> counted) {
        if (counted.size() == count) {
            return counted.stream()
                    .map(label -> label.replaceFirst("^" + COUNTED, ""))
                    .toList();
        }
        return labels.size() == count
                ? labels
                : IntStream.rangeClosed(1, count).mapToObj(rank -> "#" + rank).toList();
    }

    @Override
    public Response surveyed(String name, long rows, Column condition, @Nullable Column weights) {
        if (levels.length > 0) {
            return this;
        }
        double[] values = new double[CHUNK_ROWS];
        double[] applies = new double[CHUNK_ROWS];
        double[] weight = new double[CHUNK_ROWS];
        double[] found = new double[MOST_LEVELS];
        int count = 0;
        for (long from = 0; from < rows; from += CHUNK_ROWS) {
            int length = (int) Math.min(CHUNK_ROWS, rows - from);
            value.read(from, length, values);
            condition.read(from, length, applies);
            (weights == null ? Column.constant(1) : weights).read(from, length, weight);
            for (int row = 0; row < length; row++) {
                int rank = rank(found, count, values[row]);
                boolean known = rank < count && found[rank] == values[row];
                if (known || applies[row] == 0 || weight[row] == 0 || !Double.isFinite(values[row])) {
                    continue;
                }
                if (count == MOST_LEVELS) {
                    throw tooMany(name);
                }
                System.arraycopy(found, rank, found, rank + 1, count++ - rank);
                found[rank] = values[row];
            }
        }
        return new OrdinalResponse(value, labels, Arrays.copyOf(found, count));
    }

    private static BadInputException tooMany(String name) {
        return new BadInputException(
                name + " has more than " + MOST_LEVELS + " levels, too many for an ordered response");
    }

    @Override
    public double[] levels() {
        return levels.clone();
    }

    @Override
    public OrdinalResponse withLevels(String name, double[] ascending) {
        if (ascending.length > MOST_LEVELS) {
            throw tooMany(name);
        }
        return new OrdinalResponse(value, labels, ascending);
    }

    /** How many of the sorted values are below x. */
    private static int rank(double[] sorted, int length, double x) {
        int low = 0;
        for (int step = Integer.highestOneBit(length); step > 0; step >>= 1) {
            low += low + step <= length && sorted[low + step - 1] < x ? step : 0;
        }
        return low;
    }

    @Override
    public String kind() {
        return "ordered probit";
    }

    @Override
    public List<Column> inputs() {
        return List.of(value);
    }

    @Override
    public int codes() {
        return levels.length;
    }

    @Override
    public int classify(double[] input, double[] slots) {
        return rank(levels, levels.length, Values.requireUsable(input[0]));
    }

    @Override
    public String label(int code) {
        double level = levels[code];
        boolean labelled = level == Math.rint(level) && level >= 0 && level < labels.size();
        return COUNTED + (labelled ? labels.get((int) level) : Values.show(level));
    }

    @Override
    public void check(String name, long[] counts) {
        if (levels.length < 2) {
            throw new BadInputException(name + " has one level, with every row " + label(0)
                    + ", but an ordered response needs two or more");
        }
    }

    @Override
    public boolean reportsCuts() {
        return true;
    }
}
