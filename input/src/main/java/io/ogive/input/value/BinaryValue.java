package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.table.Cells;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** A value read as 0/1, yes/no or true/false. Anything else is undefined. */
public final class BinaryValue extends Value {
    private static final Pattern AFFIRMATIVE = Pattern.compile("(?i)y|yes|t|true|ja|oui|si|success");
    private static final Pattern NEGATIVE = Pattern.compile("(?i)n|f|false|nein|(no|un).*");

    final Value operand;
    private final BitSet decided = new BitSet();
    private final BitSet yes = new BitSet();

    public BinaryValue(Value operand) {
        super(operand.expr, Kind.LOGICAL, operand.table, List.of(operand));
        this.operand = operand;
    }

    @Override
    public boolean isComplete() {
        return operand instanceof StoredColumn stored && stored.profile.binary();
    }

    @Override
    public void read(long from, int count, double[] into) {
        operand.read(from, count, into);
        if (isComplete()) {
            return;
        }
        for (int i = 0; i < count; i++) {
            double cell = into[i];
            if (cell != 0 && cell != 1) {
                into[i] = Cells.isText(cell) ? meaning(Cells.code(cell)) : Double.NaN;
            }
        }
    }

    private double meaning(int code) {
        if (!decided.get(code)) {
            switch (table.cells.text(code).toLowerCase(Locale.ROOT)) {
                case "yes", "true" -> yes.set(code);
                case "no", "false" -> yes.clear(code);
                default -> {
                    return Double.NaN;
                }
            }
            decided.set(code);
        }
        return yes.get(code) ? 1 : 0;
    }

    @Override
    String failure(long row) {
        String value = table.cells.show(operand.at(row));
        return expr + " is not binary: it must be 0/1, yes/no, true/false or a condition such as " + suggestion()
                + ", but it is " + value;
    }

    /** A condition that holds for the higher values, or for a yes, so that following it flips no signs. */
    private String suggestion() {
        TreeSet<Double> numbers = new TreeSet<>();
        BitSet codes = new BitSet();
        operand.scan((_, cell) -> {
            if (Cells.isText(cell)) {
                codes.set(Cells.code(cell));
            } else if (!Double.isNaN(cell) && numbers.add(cell + 0.0) && numbers.size() > 3) {
                // The two least and the greatest decide.
                numbers.remove(numbers.lower(numbers.last()));
            }
        });
        if (!codes.isEmpty() && !numbers.contains(1.0)) {
            // Failing a yes, the last level, which is R's success where there are two.
            String success = codes.stream()
                    .mapToObj(table.cells::text)
                    .max(Comparator.comparing(
                                    (String text) -> AFFIRMATIVE.matcher(text).matches())
                            .thenComparing(text -> !NEGATIVE.matcher(text).matches())
                            .thenComparing(String.CASE_INSENSITIVE_ORDER))
                    .orElseThrow();
            return expr + " == " + Wording.literal(success);
        }
        if (!codes.isEmpty()
                || (numbers.size() == 3 && numbers.first() < 0 && numbers.contains(0.0) && numbers.last() == 1)) {
            return expr + " == 1";
        }
        if (numbers.size() == 2) {
            return expr + " == " + Wording.number(numbers.last());
        }
        return expr + " > " + Wording.number(numbers.size() == 1 ? 0 : Math.max(0, numbers.first()));
    }
}
