package io.ogive.internal.data;

import io.ogive.Errors;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.kernel.internal.normal.ExactBoxes;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * How rows go into blocks.
 *
 * @param byRow whether each row has its own codes, so that every block is full. Otherwise a block has one {@link Pattern}
 * @param repeatsRows whether a row is held as often as its weight says, so that each copy has latent values of its own
 */
public record Packing(boolean byRow, boolean repeatsRows) implements Serializable {
    public static final Packing BY_PATTERN = new Packing(false, false);

    /** Rows that are alike may then collapse to one with their weight. */
    public static final Packing BY_ROW = new Packing(true, false);

    /** Whether a model can be packed by row. A choice has few patterns, and each needs contrasts of its own. */
    public static boolean allowsByRow(ModelSpec spec) {
        return spec.equations().size() > 1
                && spec.panel() == null
                && !spec.isHeteroskedastic()
                && !spec.equations().getFirst().response().sharesScale();
    }

    /** Whether a fit takes expectation propagation for boxes that have no exact probability. */
    public static boolean propagates(Fitting options) {
        return options.method() == Method.AUTO && !options.errors().equals(Optional.of(Errors.SECM));
    }

    /** That of a fit, given a search of the table with {@link Packer#hasWideRow}. */
    public static Packing of(ModelSpec spec, Fitting options, BooleanSupplier hasWideRow) {
        boolean wide = propagates(options) && spec.limitedEquations() > ExactBoxes.LIMIT;
        return allowsByRow(spec) && (options.method() == Method.PAIRWISE || (wide && hasWideRow.getAsBoolean()))
                ? BY_ROW
                : BY_PATTERN;
    }
}
