package io.ogive.cli;

import io.ogive.input.ReadOptions;
import io.ogive.kernel.BadInputException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The options of every command that reads a data file. */
final class Reading {
    /** A command lists {@link Option#THREADS} itself. */
    static final List<Option> OPTIONS =
            List.of(Option.DELIMITER, Option.DECIMAL, Option.ENCODING, Option.SKIP, Option.MISSING, Option.SHEET);

    private Reading() {}

    /** A command's own options, and then those for reading. */
    static List<Option> after(Option... own) {
        List<Option> all = new ArrayList<>(List.of(own));
        all.addAll(OPTIONS);
        return List.copyOf(all);
    }

    static ReadOptions options(Arguments arguments) {
        return new ReadOptions(
                arguments.threads(),
                mark(arguments, Option.DELIMITER, "one character, or tab"),
                mark(arguments, Option.DECIMAL, "point or comma"),
                encoding(arguments.text(Option.ENCODING)),
                arguments.has(Option.SKIP) ? arguments.count(Option.SKIP, 0, 0) : null,
                arguments.repeated(Option.MISSING),
                arguments.text(Option.SHEET),
                ReadOptions.Progress.NONE);
    }

    private static @Nullable Character mark(Arguments arguments, Option option, String rule) {
        String text = arguments.text(option);
        if (text == null) {
            return null;
        }
        String mark = switch (text.toLowerCase(Locale.ROOT)) {
            case "tab", "\\t" -> "\t";
            case "comma" -> ",";
            case "semicolon" -> ";";
            case "space" -> " ";
            case "point", "dot" -> ".";
            default -> text;
        };
        if (mark.length() != 1) {
            throw new BadInputException(option.flag() + " must be " + rule + ", but is '" + text + "'");
        }
        return mark.charAt(0);
    }

    private static @Nullable Charset encoding(@Nullable String name) {
        try {
            return name == null ? null : Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new BadInputException("--encoding must name an encoding, such as utf-8, windows-1252, macroman or"
                    + " shift_jis, but is '" + name + "'");
        }
    }
}
