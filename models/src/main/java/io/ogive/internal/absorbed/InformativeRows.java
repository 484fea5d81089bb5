package io.ogive.internal.absorbed;

import io.ogive.Column;
import io.ogive.LevelEffects;
import io.ogive.Warning;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.IntervalResponse;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import io.ogive.internal.grouped.FactorColumn;
import io.ogive.internal.plan.Warnings;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Leaves out the levels whose rows all lie on one side of their bounds. Such a level's effect is infinite, and its rows then say
 * nothing of any other parameter. Leaving them out may do the same to a level of another factor, so it is repeated.
 */
final class InformativeRows {
    private static final int CHUNK_ROWS = 4_096;
    private static final byte ABOVE = 1;
    private static final byte BELOW = 2;
    private static final byte BOTH = ABOVE | BELOW;

    /** The equation, with a condition that leaves those rows out. */
    final EquationSpec equation;

    private final ModelSpec spec;
    private final List<FactorColumn> factors;

    /** The side of each row in use, and 0 for any other. */
    private final byte[] sides;

    private final int[] droppedLevels;
    private int droppedRows;

    /** By factor and code, the {@link LevelEffects#infinity} of each level; empty until a factor has been searched. */
    private final int[][] ranks;

    private int steps;

    InformativeRows(ModelSpec spec, List<FactorColumn> factors) {
        this.spec = spec;
        this.factors = factors;
        EquationSpec given = spec.equations().getFirst();
        droppedLevels = new int[factors.size()];
        ranks = new int[factors.size()][0];
        sides = new byte[given.response().isLinear() ? 0 : (int) spec.rows()];
        equation = sides.length == 0 ? given : narrowed(given);
    }

    private EquationSpec narrowed(EquationSpec given) {
        Column condition = given.condition();
        int codes = 0;
        // An ordered response that loses its last level has a new one, whose rows are then open above.
        for (Response response = surveyed(given, condition);
                response.codes() != codes;
                response = surveyed(given, condition)) {
            codes = response.codes();
            if (classify(response, condition) != BOTH || !dropRepeatedly()) {
                break;
            }
            condition = new InUse(sides);
            if (!anyInUse()) {
                throw new BadInputException(given.name() + " never varies within a level of "
                        + String.join(" or ", names()) + (factors.size() > 1 ? " that the others leave" : "")
                        + ", so the absorbed effects predict every row, and there is nothing to estimate from");
            }
        }
        return given.withCondition(condition);
    }

    private Response surveyed(EquationSpec given, Column condition) {
        return given.response().surveyed(given.name(), sides.length, condition, spec.weights());
    }

    /** Fills the sides, and returns those that occur, or 0 if a row is faulty, which packing will say. */
    private int classify(Response response, Column condition) {
        List<Column> columns = response.inputs();
        double[][] inputs = new double[columns.size()][CHUNK_ROWS];
        double[] applies = new double[CHUNK_ROWS];
        double[] weights = new double[CHUNK_ROWS];
        byte[] byCode = new byte[response.codes() + 1];
        for (int code = 0; code < response.codes(); code++) {
            Cell cell = response.cell(code);
            byCode[code - Response.NO_CELL] = cell == Cell.ABOVE ? ABOVE : cell == Cell.BELOW ? BELOW : BOTH;
        }
        Column weight = Objects.requireNonNullElse(spec.weights(), Column.constant(1));
        int seen = 0;
        for (int from = 0; from < sides.length; from += CHUNK_ROWS) {
            Call.stopIfInterrupted();
            int count = Math.min(CHUNK_ROWS, sides.length - from);
            condition.read(from, count, applies);
            weight.read(from, count, weights);
            for (int i = 0; i < inputs.length; i++) {
                columns.get(i).read(from, count, inputs[i]);
            }
            try {
                seen |= response.isBinary() && spec.weights() == null
                        ? classifyBinary(inputs[0], applies, from, count)
                        : classify(response, inputs, applies, weights, byCode, from, count);
            } catch (BadInputException _) {
                return 0;
            }
        }
        return seen;
    }

    private int classify(
            Response response, double[][] inputs, double[] applies, double[] weights, byte[] byCode, int from, int n) {
        double[] input = new double[inputs.length];
        double[] slots = new double[Slot.ALL.length];
        int seen = 0;
        for (int row = 0; row < n; row++) {
            for (int i = 0; i < input.length; i++) {
                input[i] = inputs[i][row];
            }
            if (Double.isNaN(applies[row]) || !(weights[row] >= 0)) {
                throw new BadInputException("a condition or a weight is unusable");
            }
            boolean used = applies[row] != 0 && weights[row] != 0;
            sides[from + row] = used ? byCode[response.classify(input, slots) - Response.NO_CELL] : 0;
            seen |= sides[from + row];
        }
        return seen;
    }

    /** The same for the commonest large job, in a loop that a new JVM compiles far sooner. */
    private int classifyBinary(double[] y, double[] applies, int from, int n) {
        int seen = 0;
        for (int row = 0; row < n; row++) {
            boolean used = applies[row] != 0;
            if (used && (y[row] * (y[row] - 1) != 0 || Double.isNaN(applies[row]))) {
                throw new BadInputException("a condition or a response is unusable");
            }
            sides[from + row] = (byte) (used ? BELOW - (int) y[row] : 0);
            seen |= sides[from + row];
        }
        return seen;
    }

    /** Returns whether any row went. */
    private boolean dropRepeatedly() {
        int before = droppedRows;
        for (int f = 0, settled = 0; settled < factors.size(); f = (f + 1) % factors.size()) {
            settled = drop(f) ? 1 : settled + 1;
        }
        return droppedRows > before;
    }

    private boolean drop(int f) {
        Call.stopIfInterrupted();
        FactorColumn factor = factors.get(f);
        byte[] seen = new byte[factor.size()];
        for (int from = 0; from < sides.length; from += CHUNK_ROWS) {
            collect(factor.codes, seen, from, Math.min(sides.length, from + CHUNK_ROWS));
        }
        int before = droppedLevels[f];
        ranks[f] = ranks[f].length == 0 ? new int[seen.length] : ranks[f];
        steps++;
        for (int level = 0; level < seen.length; level++) {
            // A row without a level stays, to be refused.
            seen[level] = factor.isMissing(level) ? BOTH : seen[level];
            droppedLevels[f] += seen[level] == ABOVE || seen[level] == BELOW ? 1 : 0;
            ranks[f][level] += seen[level] == ABOVE ? steps : seen[level] == BELOW ? -steps : 0;
        }
        for (int from = 0; from < sides.length && droppedLevels[f] > before; from += CHUNK_ROWS) {
            clear(factor.codes, seen, from, Math.min(sides.length, from + CHUNK_ROWS));
        }
        return droppedLevels[f] > before;
    }

    private void collect(int[] codes, byte[] seen, int from, int to) {
        for (int row = from; row < to; row++) {
            seen[codes[row]] |= sides[row];
        }
    }

    private void clear(int[] codes, byte[] seen, int from, int to) {
        for (int row = from; row < to; row++) {
            if (seen[codes[row]] != BOTH && sides[row] != 0) {
                sides[row] = 0;
                droppedRows++;
            }
        }
    }

    private boolean anyInUse() {
        for (byte side : sides) {
            if (side != 0) {
                return true;
            }
        }
        return false;
    }

    private List<String> names() {
        return factors.stream().map(factor -> factor.name).toList();
    }

    /** Adds to each factor's effects the levels that were dropped, but not for an interval, whose mean has no finite limit. */
    List<LevelEffects> withDropped(List<LevelEffects> effects) {
        List<LevelEffects> all = new ArrayList<>(effects);
        for (int f = 0; f < all.size(); f++) {
            if (droppedLevels[f] > 0 && !(equation.response() instanceof IntervalResponse)) {
                FactorColumn factor = factors.get(f);
                int[] own = ranks[f];
                int[] codes = Arrays.stream(factor.ascending())
                        .filter(code -> own[code] != 0)
                        .toArray();
                all.set(
                        f,
                        all.get(f)
                                .withInfinite(
                                        Arrays.stream(codes)
                                                .mapToDouble(factor::value)
                                                .toArray(),
                                        Arrays.stream(codes)
                                                .mapToDouble(code -> own[code])
                                                .toArray()));
            }
        }
        return List.copyOf(all);
    }

    Optional<Warning> warning() {
        List<String> parts = new ArrayList<>();
        for (int f = 0; f < droppedLevels.length; f++) {
            if (droppedLevels[f] > 0) {
                parts.add(counted(droppedLevels[f], "level") + " of " + factors.get(f).name);
            }
        }
        return parts.isEmpty()
                ? Optional.empty()
                : Optional.of(Warnings.of(
                        Warning.Code.ROWS_DROPPED,
                        "dropped " + String.join(" and ", parts) + " (" + counted(droppedRows, "row")
                                + ") with no information: " + equation.name()
                                + " is on the same side of its bound in all the rows of such a level"));
    }

    private static String counted(int count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record InUse(byte[] sides) implements Column {
        @Override
        public long size() {
            return sides.length;
        }

        @Override
        public void read(long from, int count, double[] into) {
            for (int i = 0; i < count; i++) {
                into[i] = Math.min(1, sides[(int) from + i]);
            }
        }
    }
}
