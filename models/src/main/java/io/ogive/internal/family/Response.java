package io.ogive.internal.family;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A response family: the cell of the latent variable that a row's values describe, the derivatives of its likelihood, and its
 * predictions. A normal latent variable inherits the last two from {@link KnownBoundsResponse} or {@link CategoricalResponse}.
 */
public interface Response {
    /** The code of a row that shows nothing. */
    int NO_CELL = -1;

    Column NO_LOWER = Column.constant(Double.NEGATIVE_INFINITY);
    Column NO_UPPER = Column.constant(Double.POSITIVE_INFINITY);

    /** Whether the data give the latent variable its units. If not, it has those of its error, and is not rescaled. */
    boolean hasUnits();

    /** Whether σ is a parameter where this is a given equation of a system. If not, it is 1. */
    default boolean estimatesSd(int equation) {
        return hasUnits();
    }

    /** Whether all equations of the system are on one scale, as the utilities of a choice are. */
    default boolean sharesScale() {
        return false;
    }

    /** Whether a code is a level between two cut points, of which the first is 0 and the others are parameters. */
    default boolean isCategorical() {
        return false;
    }

    /** The model's name in output, such as "tobit". */
    String kind();

    /** The columns that {@link #classify} reads. */
    List<Column> inputs();

    /** The rule for these data, for one that must see the response before it can classify a row. */
    default Response surveyed(String name, long rows, Column condition, @Nullable Column weights) {
        return this;
    }

    /** The values that {@link #surveyed} found, in ascending order. */
    default double[] levels() {
        return new double[0];
    }

    /** The same rule with the levels of a larger table, which no survey then changes. */
    default Response withLevels(String name, double[] ascending) {
        return this;
    }

    /** The number of codes. */
    int codes();

    /**
     * Describes one row.
     *
     * @param input the row's value in each of {@link #inputs}
     * @param slots takes the row's value for each {@link Slot} that is not {@link #constant}
     * @return the row's code, or {@link #NO_CELL}
     * @throws BadInputException with words that follow the equation's name, and to which the caller adds the row
     */
    int classify(double[] input, double[] slots);

    /** The value that a slot has in every row, or NaN if it varies. */
    default double constant(Slot slot) {
        return switch (slot) {
            case BOUND -> isCategorical() || sharesScale() ? 0 : Double.NaN;
            case WIDTH, OFFSET -> 0;
            case CENSOR_LOWER, TRUNCATE_LOWER -> Double.NEGATIVE_INFINITY;
            case CENSOR_UPPER, TRUNCATE_UPPER -> Double.POSITIVE_INFINITY;
        };
    }

    /** Whether every row shows its value, with no limit of any kind. */
    default boolean isLinear() {
        return false;
    }

    /** Whether the rule has limits at which a value piles up, even if they are infinite. */
    default boolean isCensored() {
        return false;
    }

    default boolean isTruncated() {
        return !Double.isInfinite(constant(Slot.TRUNCATE_LOWER)) || !Double.isInfinite(constant(Slot.TRUNCATE_UPPER));
    }

    /** What to call the rows of a code when they are counted. */
    String label(int code);

    /** Refuses data whose counts of rows by code leave nothing to estimate. */
    void check(String name, long[] counts);

    /** Whether the rule is a probit's. */
    default boolean isBinary() {
        return false;
    }

    /** Whether the intercept is reported as the first of the cut points. */
    default boolean reportsCuts() {
        return false;
    }

    default Cell cell(int code) {
        return code == NO_CELL ? Cell.ABSENT : Cell.ofCode(code);
    }

    /** Fills the rows' log-likelihoods and their derivatives, where this is the only equation. */
    void differentiate(EquationRows rows, boolean withInformation);

    /** The number of outcomes that a row could show; 0 if the data do not say, so that there is no expected information. */
    default int outcomes() {
        return 0;
    }

    /**
     * Fills the log probability of an outcome, and the information that each row would have on average had it shown that.
     *
     * @return false if no row can show it
     */
    default boolean suppose(int outcome, EquationRows rows) {
        return false;
    }

    /** The E-step of a latent variable that is not normal. Normal ones share theirs, and have none. */
    default @Nullable Completion completion() {
        return null;
    }

    default boolean isNormal() {
        return completion() == null;
    }

    /** The expected complete-data log-likelihood of a single equation. */
    interface Completion {
        /** Fills its terms, given the index at the E-step. With no draws the expectation is exact. */
        void differentiateCompleted(EquationRows rows, MemorySegment origin, int draws, long key);
    }

    /** A rough index for a latent variable that is not normal, given the mean of the bounds. */
    default double typicalIndex(double meanBound) {
        return 0;
    }

    /** The lower and upper limits of censoring, then those of truncation. */
    default List<Column> limits() {
        return List.of(NO_LOWER, NO_UPPER, NO_LOWER, NO_UPPER);
    }

    /** The names of so many levels, given the labels under which a fit counted its rows; none unless it is categorical. */
    default List<String> levelNames(int count, List<String> counted) {
        return List.of();
    }

    /** What {@link #predict} gives. */
    default List<Outcome> predictions(String equation, List<String> levels) {
        return List.of(new Outcome("mean", equation, ""));
    }

    /** A probability or mean of some subject, perhaps given a condition of its own. */
    record Outcome(String function, String subject, String given) {
        /** Such as {@code mean(y|uncensored & d=1)}, for a further condition that may be empty. */
        public String name(String also) {
            String both = given.isEmpty() || also.isEmpty() ? given + also : given + " & " + also;
            return function + "(" + subject + (both.isEmpty() ? "" : "|" + both) + ")";
        }
    }

    /** Sets a column for each of the {@link #predictions}, and the log probability of any condition of its own. */
    void predict(LatentRows rows, double[][] values, double[][] logConditions);

    /** A draw of the latent variable without truncation, from whichever of two random numbers suits it. */
    default double draw(double index, double sd, double normal, double uniform) {
        return index + sd * normal;
    }

    /** The response that a latent value shows, given its censoring limits and the cut points around each level. */
    default double observe(double latent, double lower, double upper, double[] cuts) {
        return Math.clamp(latent, lower, upper);
    }
}
