package io.ogive.cli;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Mixture;
import io.ogive.MixtureFit;
import io.ogive.Status;
import io.ogive.input.prepare.Prepared;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What {@code fit --classes} adds to a fit: its options, the comparison, and the file of class probabilities. */
final class MixtureRun {
    /** About how many passes over the data the starts and the search take. */
    static final double TYPICAL_PASSES = 1_000;

    private static final List<Option> NEED_CLASSES =
            List.of(Option.PANEL, Option.COMMON_VARIANCE, Option.STARTS, Option.CLASS_PROBABILITIES);

    private final Arguments arguments;
    private final ClassRange range;
    private final int starts;
    private final @Nullable ProbabilitiesFile file;

    private @Nullable Comparison comparison;
    private @Nullable LongFunction<String> unitNames;

    private MixtureRun(Arguments arguments, ClassRange range) {
        this.arguments = arguments;
        this.range = range;
        starts = arguments.count(Option.STARTS, 1, 1);
        if (arguments.has(Option.START) && range.fewest() < range.most()) {
            throw new BadInputException("--start is for one number of classes, and cannot start a range");
        }
        Destination destination = arguments.destination(Option.CLASS_PROBABILITIES);
        file = destination == null ? null : new ProbabilitiesFile(destination, arguments);
    }

    /** Checks the options, before the data are read. Null without {@code --classes}. */
    static @Nullable MixtureRun of(Arguments arguments) {
        String classes = arguments.text(Option.CLASSES);
        if (classes != null) {
            return new MixtureRun(arguments, ClassRange.parse(classes));
        }
        for (Option option : NEED_CLASSES) {
            if (arguments.has(option)) {
                throw new BadInputException(option.flag() + " is for finite mixtures, and needs --classes K"
                        + (option == Option.PANEL ? "; for errors that allow for dependent rows, use --cluster" : ""));
            }
        }
        return null;
    }

    /** The fit to report. */
    Fit fit(Prepared data, Fitting options) {
        Mixture mixture = data.mixture(range.fewest(), options);
        if (arguments.has(Option.COMMON_VARIANCE)) {
            mixture = mixture.commonVariance();
        }
        if (arguments.has(Option.STARTS)) {
            mixture = mixture.starts(starts);
        }
        if (file != null) {
            mixture = mixture.keepProbabilities();
            unitNames = data.unitNames();
        }
        if (!range.compares()) {
            return mixture.fit(options);
        }
        comparison = new Comparison(mixture.fitUpTo(range.most(), options), range.most());
        return comparison.chosen();
    }

    /** After {@link #fit}, and only for a range. */
    @Nullable
    Comparison comparison() {
        return comparison;
    }

    /** A file cannot carry the notice that a table has, so a fit that cannot be trusted writes none. */
    void warn(Fit fit, Console console) {
        if (comparison != null) {
            console.warn(comparison.warnings());
        }
        if (file != null && fit.status() != Status.OK) {
            console.warn(List.of(file.name() + " is not written, since the fit cannot be trusted"));
        }
    }

    void saveProbabilities(Fit fit) {
        if (file != null && fit.status() == Status.OK) {
            String heading = Objects.requireNonNullElse(arguments.text(Option.PANEL), "line");
            file.write((MixtureFit) fit, heading, Objects.requireNonNull(unitNames));
        }
    }
}
