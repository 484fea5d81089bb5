package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The interval in which a number lies, as a factor with R's labels. A number outside them all is undefined. */
public final class Cut extends Transform {
    private static final int MOST_DIGITS = 17;

    final BitSet textCodes = new BitSet();

    private final double[] breaks;
    private final List<Long> keys;

    /** Takes the cell of each interval's label. */
    Cut(Expr expr, Value operand, double[] breaks, double[] cells, boolean right, boolean closed) {
        super(
                expr,
                Kind.CATEGORY,
                x -> {
                    int interval = interval(breaks, x, right, closed);
                    return interval < 0 || interval >= cells.length ? Double.NaN : cells[interval];
                },
                operand);
        this.breaks = breaks;
        Arrays.stream(cells).filter(Cells::isText).mapToInt(Cells::code).forEach(textCodes::set);
        keys = Arrays.stream(cells).mapToObj(Cells::key).toList();
    }

    private static int interval(double[] breaks, double x, boolean right, boolean closed) {
        // Adding zero makes -0 and 0 one number.
        int found = Arrays.binarySearch(breaks, x + 0.0);
        if (found < 0) {
            return -found - 2;
        }
        int interval = right ? found - 1 : found;
        return closed ? Math.clamp(interval, 0, breaks.length - 2) : interval;
    }

    /** Such as {@code (0,10]}, with as many more digits as tell the breaks apart. */
    static List<String> labels(double[] breaks, int digits, boolean right, boolean closed) {
        // R pads Inf to the width of -Inf where it has both.
        String infinity = Double.isInfinite(breaks[0]) ? " Inf" : "Inf";
        List<String> ends = Arrays.stream(breaks)
                .mapToObj(end -> Double.isFinite(end) ? significant(end, digits) : end < 0 ? "-Inf" : infinity)
                .toList();
        if (Set.copyOf(ends).size() < ends.size() && digits < MOST_DIGITS) {
            return labels(breaks, digits + 1, right, closed);
        }
        List<String> labels = new ArrayList<>();
        for (int i = 1; i < ends.size(); i++) {
            labels.add((!right || (closed && i == 1) ? "[" : "(") + ends.get(i - 1) + "," + ends.get(i)
                    + (right || (closed && i == ends.size() - 1) ? "]" : ")"));
        }
        return labels;
    }

    /** As C's %g. */
    private static String significant(double number, int digits) {
        BigDecimal rounded = new BigDecimal(number)
                .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                .stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= -4 && exponent < digits
                ? rounded.toPlainString()
                : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString()
                        + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    @Override
    void arrange(List<Double> levels) {
        levels.sort(Comparator.comparingInt(cell -> keys.indexOf(Cells.key(cell))));
    }

    @Override
    String failure(long row) {
        double x = operand.at(row);
        double last = breaks[breaks.length - 1];
        return super.failure(row)
                + (x == breaks[0] || x == last
                        ? ", on the open end of its breaks; add include.lowest=TRUE"
                        : ", outside its breaks, which run from " + Wording.number(breaks[0]) + " to "
                                + Wording.number(last));
    }
}
