package io.ogive.workflow.internal.report;

import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.Numbers;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a table shows its numbers.
 *
 * @param digits the decimals of every estimate and error; if empty they follow the error
 * @param stars an estimate has a star for each of these that its p-value is under
 */
public record TableStyle(OptionalInt digits, List<Double> stars) {
    public static final TableStyle DEFAULT = new TableStyle(OptionalInt.empty(), List.of(0.05, 0.01, 0.001));

    private static final int MOST_DIGITS = 15;

    public TableStyle {
        if (digits.orElse(0) < 0 || digits.orElse(0) > MOST_DIGITS) {
            throw new BadInputException(
                    "a table's digits must be from 0 to " + MOST_DIGITS + ", not " + digits.getAsInt());
        }
        if (!stars.stream().allMatch(level -> level > 0 && level < 1)
                || stars.stream().distinct().count() < stars.size()) {
            throw new BadInputException(
                    "the levels of the stars must be different p-values between 0 and 1, such as 0.1, 0.05 and 0.01");
        }
        stars = stars.stream().sorted(Comparator.reverseOrder()).toList();
    }

    String number(double value, double error) {
        return digits.isPresent() ? Numbers.fixed(value, digits.getAsInt()) : Numbers.brief(value, error);
    }

    int stars(double p) {
        return (int) stars.stream().filter(level -> p < level).count();
    }

    /** A sentence after a space, or nothing. */
    String legend() {
        return stars.isEmpty()
                ? ""
                : IntStream.range(0, stars.size())
                        .mapToObj(i -> "*".repeat(i + 1) + " p < "
                                + BigDecimal.valueOf(stars.get(i))
                                        .stripTrailingZeros()
                                        .toPlainString())
                        .collect(Collectors.joining(", ", " ", "."));
    }
}
