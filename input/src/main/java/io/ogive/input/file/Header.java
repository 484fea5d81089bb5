package io.ogive.input.file;

import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import io.ogive.kernel.BadInputException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The names of a file's columns. A column may have an empty one, as row names do in files from R and pandas. A name
 * finds its column in any letter case, and an exact match wins.
 *
 * @param advice ends the message about an unknown column
 * @param rowLabels the positions of the columns that the file marks as labels of its rows, such as a pandas index
 */
public record Header(Path file, List<String> names, String advice, Set<Integer> rowLabels) {
    /** The slot of a column that is not in use. */
    public static final int SKIPPED = -1;

    public static final int MOST_COLUMNS = 100_000;

    private static final int MOST_SHOWN = 60;

    /** What pandas, Dask and readr call row labels that had no name. The names survive a copy to another format. */
    private static final Pattern ROW_LABELS =
            Pattern.compile("__index_level_\\d+__|__null_dask_index__|Unnamed: 0(\\.\\d+)*|\\.\\.\\.1");

    public Header {
        if (names.size() > MOST_COLUMNS) {
            throw new BadInputException(file + " has more than " + MOST_COLUMNS + " columns");
        }
    }

    public Header(Path file, List<String> names) {
        this(file, names, "");
    }

    public Header(Path file, List<String> names, String advice) {
        this(file, names, advice, Set.of());
    }

    /** The columns for which a dot stands: those that have a name and are not row labels. */
    public List<String> named() {
        List<String> named = new ArrayList<>();
        for (int c = 0; c < names.size(); c++) {
            String name = names.get(c);
            if (!name.isEmpty()
                    && !rowLabels.contains(c)
                    && !ROW_LABELS.matcher(name).matches()) {
                named.add(name);
            }
        }
        return named;
    }

    /** The {@link #named} columns from one to another, in the file's order. */
    public List<String> range(String from, String to) {
        int first = position(from);
        int last = position(to);
        if (first > last) {
            throw new BadInputException("the range " + from + ":" + to + " runs backwards: " + from + " is column "
                    + (first + 1) + " of " + file + ", and " + to + " is column " + (last + 1));
        }
        List<String> range = new ArrayList<>(names.subList(first, last + 1));
        Set<String> named = new HashSet<>(named());
        range.removeIf(
                name -> !named.contains(name) && !name.equals(names.get(first)) && !name.equals(names.get(last)));
        for (String name : range) {
            if (name.contains("`")) {
                throw new BadInputException("the range " + from + ":" + to + " covers the column " + name
                        + ", whose backtick no equation can spell; rename it");
            }
        }
        return range;
    }

    /** The same columns, under the spellings that a model uses, so that a dot knows which are taken. */
    public Header spelledAs(Collection<String> used) {
        List<String> spelled = new ArrayList<>(names);
        for (String name : used) {
            List<Integer> positions = matches(name);
            if (positions.size() == 1 && !names.get(positions.getFirst()).equals(name)) {
                String former = spelled.set(positions.getFirst(), name);
                if (used.contains(former)) {
                    throw twoSpellings(former, name);
                }
            }
        }
        return new Header(file, spelled, advice, rowLabels);
    }

    /** For each of the file's columns, its index among those to read, or {@link #SKIPPED}. */
    public int[] slots(List<String> wanted) {
        int[] slots = new int[names.size()];
        Arrays.fill(slots, SKIPPED);
        for (int c = 0; c < wanted.size(); c++) {
            int position = position(wanted.get(c));
            if (slots[position] != SKIPPED) {
                throw twoSpellings(wanted.get(slots[position]), wanted.get(c));
            }
            slots[position] = c;
        }
        return slots;
    }

    private BadInputException twoSpellings(String one, String other) {
        return new BadInputException(one + " and " + other + " are one column of " + file + "; spell it one way");
    }

    /** The index of a column that is to be read. */
    public int position(String name) {
        requireKnown(name);
        if (name.indexOf('\uFFFD') >= 0) {
            throw undecodedName(name);
        }
        List<Integer> positions = matches(name);
        if (positions.size() > 1) {
            throw new BadInputException(file + " has a duplicate column: " + name + " names columns "
                    + (positions.getFirst() + 1) + " and " + (positions.getLast() + 1));
        }
        return positions.getFirst();
    }

    public boolean has(String name) {
        return !matches(name).isEmpty();
    }

    private List<Integer> matches(String name) {
        List<Integer> exact = new ArrayList<>();
        List<Integer> alike = new ArrayList<>();
        String composed = Cells.composed(name);
        for (int c = 0; c < names.size(); c++) {
            String known = names.get(c);
            if (known.equals(name) || known.equals(composed)) {
                exact.add(c);
            } else if (exact.isEmpty() && known.equalsIgnoreCase(composed)) {
                alike.add(c);
            }
        }
        return exact.isEmpty() ? alike : exact;
    }

    public void requireKnown(String name) {
        if (!has(name)) {
            refuseOtherLayouts(name);
            List<String> spellings = names.stream()
                    .filter(known -> !known.isEmpty())
                    .map(known -> new Expr.Name(shortened(known)).toString())
                    .toList();
            throw new BadInputException(
                    "unknown column " + name + " in " + file + Wording.suggestion(name, spellings) + advice);
        }
    }

    /** Names the cause when a column is not found because the file is not what it should be. */
    private void refuseOtherLayouts(String wanted) {
        NumberReader numbers = new NumberReader();
        boolean allNumbers = !names.isEmpty();
        for (String name : names) {
            if (name.indexOf('\0') >= 0) {
                throw new BadInputException(
                        file + " is neither text nor a known format; if it is text, give its --encoding");
            }
            if (name.indexOf('\uFFFD') >= 0 && wanted.chars().anyMatch(c -> c > '~')) {
                throw undecodedName(name);
            }
            allNumbers &= !Double.isNaN(numbers.formatted(name));
        }
        if (allNumbers) {
            throw new BadInputException(file + " has no header: its first line must name the columns");
        }
    }

    private BadInputException undecodedName(String name) {
        return new BadInputException("the header line of " + file + " has " + undecoded(name, null));
    }

    /** Describes text with bytes that could not be decoded, and the cure. */
    public static String undecoded(String text, @Nullable Charset encoding) {
        return "text that is not " + (encoding == null ? "UTF-8" : encoding.name()) + ", "
                + Wording.quoted(shortened(text)) + "; name the file's code page, as in --encoding windows-1252";
    }

    private static String shortened(String text) {
        return text.length() > MOST_SHOWN ? text.substring(0, MOST_SHOWN) + "..." : text;
    }
}
