package io.ogive.cli.command;

import io.ogive.MemoryBudget;
import io.ogive.input.ReadOptions;
import io.ogive.kernel.BadInputException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The options of every command that reads a data file. */
final class Reading {
    /** A command lists {@link Option#THREADS} itself. */
    static final List<Option> OPTIONS = List.of(
            Option.DELIMITER,
            Option.DECIMAL,
            Option.ENCODING,
            Option.SKIP,
            Option.MISSING,
            Option.NOT_MISSING,
            Option.SHEET,
            Option.MEMORY,
            Option.TEMP_DIR);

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
                arguments.repeated(Option.NOT_MISSING),
                arguments.text(Option.SHEET),
                arguments.memory(),
                ReadOptions.Progress.NONE);
    }

    static MemoryBudget budget(Arguments arguments) {
        String size = arguments.text(Option.MEMORY);
        String folder = arguments.text(Option.TEMP_DIR);
        MemoryBudget budget = size == null ? MemoryBudget.defaults() : MemoryBudget.of(bytes(size));
        return folder == null ? budget : budget.folder(Arguments.path(folder));
    }

    /** Units are powers of 1,024. A bare number other than 0 is refused, since it is seldom meant as bytes. */
    static long bytes(String size) {
        if (size.equals("0")) {
            return 0;
        }
        Matcher parts =
                Pattern.compile("(\\d+(?:\\.\\d*)?|\\.\\d+) ?([kmgt])(?:i?b)?").matcher(size.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new BadInputException(
                    "--memory must be a size with a unit, such as 500m or 1.5g, but is '" + size + "'");
        }
        return (long) Math.scalb(Double.parseDouble(parts.group(1)), 10 * (1 + "kmgt".indexOf(parts.group(2))));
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
            throw arguments.refusal(option, rule);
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
