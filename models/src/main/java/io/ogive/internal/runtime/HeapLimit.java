package io.ogive.internal.runtime;

import io.ogive.kernel.BadInputException;
import java.util.Locale;

/**
 * Refuses a job whose arrays cannot fit in the heap, before it works for hours and then fails. Each size is a lower bound,
 * so no job is refused that could have run.
 */
public final class HeapLimit {
    /** The diagnostics sort all draws of one parameter in one array. */
    private static final long MOST_DRAWS = Integer.MAX_VALUE - 8;

    /** One parameter's draws sorted, split, folded, sorted again and as two sets of normal scores. */
    private static final int DIAGNOSTIC_COPIES = 6;

    /** An array's header and the reference to it. */
    private static final int ARRAY_BYTES = 20;

    /** Of the order of the regressors. Least squares on 1,200 of them ran in the room of 14, and not in that of 9. */
    private static final int MATRICES = 6;

    private static final double MIB = 1 << 20;
    private static final double GIB = 1 << 30;

    private HeapLimit() {}

    /** For the draws that a sampling run keeps, and their diagnostics. */
    public static void requireDraws(int chains, int draws, int parameters) {
        double bytes = (double) chains * (parameters + DIAGNOSTIC_COPIES) * (ARRAY_BYTES + 8.0 * draws);
        String job = String.format(Locale.ROOT, "%,d chains of %,d draws of %,d parameters", chains, draws, parameters);
        if ((long) chains * draws > MOST_DRAWS) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s need at least %s of memory, and whatever the heap or --memory, a run keeps at most %,d draws."
                            + " Take fewer draws or chains",
                    job,
                    size(bytes),
                    MOST_DRAWS));
        }
        require(bytes, 2 * bytes, job, "Take fewer draws or chains");
    }

    /** For the cross-products, the information matrix and their factors. */
    public static void requireColumns(int columns) {
        double bytes = MATRICES * 8.0 * columns * columns;
        if (bytes > Runtime.getRuntime().maxMemory()) {
            String job = String.format(Locale.ROOT, "the matrices of %,d regressors", columns);
            require(bytes, 4 * bytes, job, "Use fewer terms or levels");
        }
    }

    /** For a factor's level in each row, in the source's order and in the packed one. */
    public static void requireGroupedRows(long rows) {
        double bytes = 2.0 * Integer.BYTES * rows;
        if (bytes > Runtime.getRuntime().maxMemory()) {
            require(bytes, 8 * bytes, String.format(Locale.ROOT, "the levels of %,d rows", rows), "Use fewer rows");
        }
    }

    /** The advised heap exceeds the bound, since a generational collector keeps lasting arrays in two thirds of it. */
    private static void require(double bytes, double heap, String job, String remedy) {
        long limit = Runtime.getRuntime().maxMemory();
        if (bytes > limit) {
            long advised = (long) Math.ceil(heap / GIB);
            throw new BadInputException(job + " need at least " + size(bytes) + " of memory, but the heap's limit is "
                    + size((double) limit) + ". " + remedy + ", or raise the limit with -Xmx" + advised
                    + "g (on the command line, in OGIVE_OPTS). The budget of --memory is for the rows alone,"
                    + " so a lower one leaves more of the machine to the heap");
        }
    }

    private static String size(double bytes) {
        return bytes < GIB
                ? String.format(Locale.ROOT, "%,.0f MiB", bytes / MIB)
                : String.format(Locale.ROOT, "%,.1f GiB", bytes / GIB);
    }
}
