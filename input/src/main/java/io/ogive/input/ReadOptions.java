package io.ogive.input;

import io.ogive.MemoryBudget;
import io.ogive.kernel.BadInputException;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to read a data file. What is null is found from the file, or refused if the file leaves it open.
 *
 * @param threads the most threads to use, which changes no result
 * @param delimiter what stands between the cells of a text file
 * @param decimal the decimal mark, a point or a comma
 * @param encoding that of a file which does not state its own
 * @param skip the lines above the header
 * @param missing spellings of a missing value, beyond the usual ones
 * @param notMissing those of the usual spellings that are values
 * @param sheet the name of a workbook's sheet, or its number from 1
 * @param memory the budget of the columns that are read, which a fit should share
 */
public record ReadOptions(
        int threads,
        @Nullable Character delimiter,
        @Nullable Character decimal,
        @Nullable Charset encoding,
        @Nullable Integer skip,
        List<String> missing,
        List<String> notMissing,
        @Nullable String sheet,
        MemoryBudget memory,
        Progress progress) {

    /** Hears how far a read has come. */
    @FunctionalInterface
    public interface Progress {
        Progress NONE = (_, _) -> {};

        /** Both are in bytes, or in any one unit. The total is negative if it is not known, as for a pipe. */
        void reached(long done, long total);
    }

    public ReadOptions {
        if (threads < 1) {
            throw new BadInputException("threads must be at least 1, but is " + threads);
        }
        if (delimiter != null
                && (delimiter > '~' || Character.isLetterOrDigit(delimiter) || "\"\r\n.+-".indexOf(delimiter) >= 0)) {
            throw new BadInputException("--delimiter cannot be '" + delimiter + "'; the usual ones are , ; | and tab");
        }
        if (decimal != null && decimal != '.' && decimal != ',') {
            throw new BadInputException("--decimal must be point or comma, but is '" + decimal + "'");
        }
        if (skip != null && skip < 0) {
            throw new BadInputException("--skip must be at least 0, but is " + skip);
        }
        for (String spelling : notMissing) {
            if (spelling.isBlank()) {
                throw new BadInputException(
                        "--not-missing needs some text, such as NA; an empty cell is always missing");
            }
            if (missing.contains(spelling)) {
                throw new BadInputException(spelling + " is given to both --missing and --not-missing");
            }
        }
        missing = List.copyOf(missing);
        notMissing = List.copyOf(notMissing);
    }

    /** Leaves everything else to be found from the file. */
    public static ReadOptions onThreads(int threads) {
        return new ReadOptions(
                threads, null, null, null, null, List.of(), List.of(), null, MemoryBudget.defaults(), Progress.NONE);
    }

    public ReadOptions threads(int count) {
        return new ReadOptions(count, delimiter, decimal, encoding, skip, missing, notMissing, sheet, memory, progress);
    }

    public ReadOptions delimiter(char mark) {
        return new ReadOptions(threads, mark, decimal, encoding, skip, missing, notMissing, sheet, memory, progress);
    }

    public ReadOptions decimal(char mark) {
        return new ReadOptions(threads, delimiter, mark, encoding, skip, missing, notMissing, sheet, memory, progress);
    }

    public ReadOptions encoding(Charset charset) {
        return new ReadOptions(
                threads, delimiter, decimal, charset, skip, missing, notMissing, sheet, memory, progress);
    }

    public ReadOptions skip(int lines) {
        return new ReadOptions(
                threads, delimiter, decimal, encoding, lines, missing, notMissing, sheet, memory, progress);
    }

    public ReadOptions missing(List<String> spellings) {
        return new ReadOptions(
                threads, delimiter, decimal, encoding, skip, spellings, notMissing, sheet, memory, progress);
    }

    public ReadOptions notMissing(List<String> spellings) {
        return new ReadOptions(
                threads, delimiter, decimal, encoding, skip, missing, spellings, sheet, memory, progress);
    }

    public ReadOptions sheet(String name) {
        return new ReadOptions(
                threads, delimiter, decimal, encoding, skip, missing, notMissing, name, memory, progress);
    }

    public ReadOptions memory(MemoryBudget budget) {
        return new ReadOptions(
                threads, delimiter, decimal, encoding, skip, missing, notMissing, sheet, budget, progress);
    }

    public ReadOptions progress(Progress listener) {
        return new ReadOptions(
                threads, delimiter, decimal, encoding, skip, missing, notMissing, sheet, memory, listener);
    }
}
