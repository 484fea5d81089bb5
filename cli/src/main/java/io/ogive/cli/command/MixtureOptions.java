package io.ogive.cli.command;

import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.run.MixtureRequest;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code --classes K} or {@code --classes A..B}, and the options that need it. */
final class MixtureOptions {
    private static final List<Option> NEED_CLASSES =
            List.of(Option.PANEL, Option.COMMON_VARIANCE, Option.STARTS, Option.CLASS_PROBABILITIES);

    private MixtureOptions() {}

    /** Null without {@code --classes}. A range asks for a comparison even if its ends are equal. */
    static @Nullable MixtureRequest of(Arguments arguments) {
        String text = arguments.text(Option.CLASSES);
        if (text == null) {
            for (Option option : NEED_CLASSES) {
                if (arguments.has(option)) {
                    throw new BadInputException(option.flag() + " is for finite mixtures, and needs --classes K"
                            + (option == Option.PANEL
                                    ? "; for errors that allow for dependent rows, use --cluster"
                                    : ""));
                }
            }
            return null;
        }
        Matcher parts = Pattern.compile("([+-]?[0-9]+)(?:\\.\\.([+-]?[0-9]+))?").matcher(text);
        if (!parts.matches()) {
            throw arguments.refusal(Option.CLASSES, "a whole number, or a range such as 1..5");
        }
        boolean compares = parts.group(2) != null;
        int fewest = (int) arguments.whole(Option.CLASSES, parts.group(1), 1, Integer.MAX_VALUE);
        int most = compares ? (int) arguments.whole(Option.CLASSES, parts.group(2), 1, Integer.MAX_VALUE) : fewest;
        if (most < fewest) {
            throw arguments.refusal(Option.CLASSES, "a range from fewer to more, such as " + most + ".." + fewest);
        }
        if (arguments.has(Option.START) && fewest < most) {
            throw new BadInputException("--start is for one number of classes, and cannot start a range");
        }
        return new MixtureRequest(
                fewest, most, compares, arguments.has(Option.COMMON_VARIANCE), arguments.count(Option.STARTS, 1, 0));
    }
}
