package io.ogive.internal.family;

import io.ogive.Column;
import java.util.List;

/**
 * Whether an alternative's utility was the largest of those on offer (Ruud 1991, equation 3.12).
 *
 * @param outcome each case's code
 */
public record ChoiceResponse(Column outcome) implements KnownBoundsResponse {
    public static final String KIND = "multinomial probit";

    public static final int PASSED_OVER = 0;
    public static final int CHOSEN = 1;
    public static final int CHOSEN_WITHOUT_BASE = 2;

    @Override
    public boolean hasUnits() {
        return false;
    }

    /** A utility is measured from the base's, and the first such difference has variance 1. */
    @Override
    public boolean estimatesSd(int equation) {
        return equation > 0;
    }

    @Override
    public boolean sharesScale() {
        return true;
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public List<Column> inputs() {
        return List.of(outcome);
    }

    @Override
    public int codes() {
        return CHOSEN_WITHOUT_BASE + 1;
    }

    @Override
    public int classify(double[] input, double[] slots) {
        return (int) input[0];
    }

    @Override
    public String label(int code) {
        return switch (code) {
            case PASSED_OVER -> "not chosen";
            case CHOSEN -> "chosen";
            default -> "chosen without the base on offer";
        };
    }

    /** The counts of one alternative say too little; {@link ChoiceCases} checks them all together. */
    @Override
    public void check(String name, long[] counts) {}

    @Override
    public Cell cell(int code) {
        return switch (code) {
            case NO_CELL -> Cell.ABSENT;
            case PASSED_OVER -> Cell.BELOW;
            case CHOSEN -> Cell.LARGEST_ABOVE;
            default -> Cell.LARGEST;
        };
    }
}
