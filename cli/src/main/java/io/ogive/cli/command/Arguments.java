package io.ogive.cli.command;

import io.ogive.Fitting;
import io.ogive.Group;
import io.ogive.MemoryBudget;
import io.ogive.cli.output.Console;
import io.ogive.cli.output.Destination;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.source.DataSource;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.posterior.ThinnedDraws;
import io.ogive.workflow.internal.store.SavedFit;
import io.ogive.workflow.internal.store.SavedModel;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** The values that one command was given. A value that cannot be used is a {@link BadInputException}. */
final class Arguments {
    private final ParseResult parsed;
    private @Nullable MemoryBudget memory;

    Arguments(ParseResult parsed) {
        this.parsed = parsed;
    }

    Path path(int operand) {
        return path(parsed.matchedPositionalValue(operand, ""));
    }

    static Path path(String text) {
        try {
            return Path.of(text);
        } catch (InvalidPathException failure) {
            throw new BadInputException("'" + text + "' is not a file name: " + failure.getReason());
        }
    }

    List<String> repeated(int operand) {
        return parsed.matchedPositionalValue(operand, List.of());
    }

    /** The values of an option that {@linkplain Option#repeats repeats}. */
    List<String> repeated(Option option) {
        return parsed.matchedOptionValue(option.flag(), List.of());
    }

    /**
     * The file that an option asks for, which is refused if it cannot be written or would replace the data.
     *
     * @param others the options whose files it must not replace either
     */
    @Nullable
    Destination destination(Option option, Option... others) {
        String text = text(option);
        if (text == null) {
            return null;
        }
        Destination destination = Destination.of(option.flag(), path(text), option == Option.SAVE_DRAWS);
        Path data = path(0);
        // A redirected standard input is a file too.
        destination.requireApartFrom(data.toString().equals("-") ? Path.of("/dev/stdin") : data, "the data file");
        for (Option other : others) {
            String name = text(other);
            if (name != null && !(other == Option.START && name.equals("zero"))) {
                List<Path> files = other == Option.START
                        ? List.of(path(name))
                        : Destination.of(other.flag(), path(name), true).names();
                files.forEach(file -> destination.requireApartFrom(file, "the file of " + other.flag()));
            }
        }
        return destination;
    }

    /** Refuses options whose output would have no place. */
    TableFormat format() {
        TableFormat format = choice(Option.FORMAT, TableFormat.values(), TableFormat.TEXT);
        if (has(Option.FORMAT) && has(Option.JSON)) {
            throw new BadInputException("--format and --json cannot be used together: each decides what is printed");
        }
        if (format != TableFormat.TEXT && has(Option.TRACE)) {
            throw new BadInputException("--trace has no place in a table of --format " + EnumNames.of(format)
                    + "; use it with the text or --json");
        }
        return format;
    }

    /** Those of a command that estimates a model. */
    Formulas formulas() {
        return Formulas.of(repeated(1)).constrain(repeated(Option.CONSTRAIN));
    }

    DataSource data(Path file) {
        return DataSource.of(file, Reading.options(this));
    }

    double seconds(Option option, double fallback) {
        String text = text(option);
        if (text == null) {
            return fallback;
        }
        double value = number(text);
        if (!(value >= 0)) {
            throw refusal(option, Double.isNaN(value) ? "a number of seconds" : "at least 0");
        }
        return value;
    }

    /** NaN unless it is a decimal number. Java's own parser would also take 1f and Infinity. */
    static double number(String text) {
        try {
            return new BigDecimal(text).doubleValue();
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }

    boolean has(Option option) {
        return parsed.hasMatchedOption(option.flag());
    }

    int count(Option option, int least, int fallback) {
        return (int) whole(option, least, Integer.MAX_VALUE, fallback);
    }

    long seed(long fallback) {
        return whole(Option.SEED, Long.MIN_VALUE, Long.MAX_VALUE, fallback);
    }

    int threads() {
        return count(Option.THREADS, 1, Runtime.getRuntime().availableProcessors());
    }

    /** One budget for the whole command, so that it bounds the table and the model together. */
    MemoryBudget memory() {
        if (memory == null) {
            memory = Reading.budget(this);
        }
        return memory;
    }

    /** The default options of a fit, on the threads, memory and kernel that were asked for. */
    Fitting fitting() {
        return Fitting.defaults().threads(threads()).memory(memory()).kernel(kernel());
    }

    RowDesign design() {
        boolean sampling = has(Option.PWEIGHTS);
        if (sampling && has(Option.WEIGHTS)) {
            throw new BadInputException("--weights and --pweights cannot be used together: the first counts repeated"
                    + " rows, and the second undoes unequal probabilities of being sampled");
        }
        List<String> clusters = repeated(Option.CLUSTER);
        if (clusters.contains("")) {
            throw new BadInputException("--cluster must be the name of a column, but is ''");
        }
        if (clusters.size() > 2) {
            throw new BadInputException(
                    "--cluster is given " + clusters.size() + " times, but errors are clustered at most two ways");
        }
        return new RowDesign(
                column(sampling ? Option.PWEIGHTS : Option.WEIGHTS),
                sampling,
                clusters.isEmpty() ? null : clusters.getFirst(),
                column(Option.PANEL),
                has(Option.CLASS_PROBABILITIES),
                choice(Option.MISSING_RESPONSES, new String[] {"drop", "keep"}, "drop")
                        .equals("keep"),
                clusters.size() == 2 ? clusters.getLast() : null);
    }

    private @Nullable String column(Option option) {
        String name = text(option);
        if (name != null && name.isEmpty()) {
            throw refusal(option, "the name of a column");
        }
        return name;
    }

    /** The file of {@code --level-effects}, or null. */
    @Nullable
    Destination levelEffects() {
        if (has(Option.LEVEL_EFFECTS) && !formulas().isGrouped()) {
            throw new BadInputException("--level-effects needs a term such as (1 | g) or absorb(g)");
        }
        return destination(
                Option.LEVEL_EFFECTS, Option.START, Option.SAVE, Option.REPORT, Option.SAVE_DRAWS, Option.CHECKPOINT);
    }

    /** Takes the default. */
    Group group(SavedModel saved, Group fallback, Console console) {
        if (has(Option.GROUP) && saved.analysis().result().levelEffects().isEmpty()) {
            console.warn(List.of("--group is ignored, since the model has no random or absorbed effects"));
        }
        return choice(Option.GROUP, Group.values(), fallback);
    }

    /** The most draws of a posterior at which to predict. */
    int usedDraws(SavedModel saved) {
        if (has(Option.USE_DRAWS) && saved instanceof SavedFit) {
            throw new BadInputException(
                    "--use-draws needs a posterior from sample --save, but is given " + saved.title());
        }
        return count(Option.USE_DRAWS, 2, ThinnedDraws.DEFAULT);
    }

    Kernel kernel() {
        return choice(Option.KERNEL, Kernel.values(), Kernel.AUTO);
    }

    <T> T choice(Option option, T[] choices, T fallback) {
        String text = text(option);
        if (text == null) {
            return fallback;
        }
        for (T choice : choices) {
            if (EnumNames.of(choice).equalsIgnoreCase(text)) {
                return choice;
            }
        }
        throw refusal(option, (choices.length > 1 ? "one of " : "") + EnumNames.list(choices));
    }

    private long whole(Option option, long least, long most, long fallback) {
        String text = text(option);
        return text == null ? fallback : whole(option, text, least, most);
    }

    /** Takes an option's value, or a part of it. */
    long whole(Option option, String text, long least, long most) {
        BigInteger value;
        try {
            value = new BigInteger(text);
        } catch (NumberFormatException notWhole) {
            throw refusal(option, "a whole number");
        }
        if (value.compareTo(BigInteger.valueOf(least)) < 0) {
            throw refusal(option, "at least " + least);
        }
        if (value.compareTo(BigInteger.valueOf(most)) > 0) {
            throw refusal(option, "at most " + most);
        }
        return value.longValue();
    }

    @Nullable
    String text(Option option) {
        return has(option) ? parsed.matchedOptionValue(option.flag(), "") : null;
    }

    BadInputException refusal(Option option, String rule) {
        return new BadInputException(option.flag() + " must be " + rule + ", but is '" + text(option) + "'");
    }
}
