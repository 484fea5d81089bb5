package io.ogive.input;

import io.ogive.kernel.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The names in a file's first line. A column may have an empty one, as row names do in files from R and pandas. */
record Header(Path file, List<String> names) {
    /** The slot of a column that is not in use. */
    static final int SKIPPED = -1;

    /** The columns that have a name. */
    List<String> named() {
        List<String> named = new ArrayList<>(names);
        named.removeAll(List.of(""));
        return named;
    }

    /** For each of the file's columns, its place among those to read, or {@link #SKIPPED}. */
    int[] slots(List<String> wanted) {
        int[] slots = new int[names.size()];
        Arrays.fill(slots, SKIPPED);
        for (int c = 0; c < wanted.size(); c++) {
            slots[position(wanted.get(c))] = c;
        }
        return slots;
    }

    /** The place of a column that is to be read. */
    int position(String name) {
        requireKnown(name);
        int first = names.indexOf(name);
        int last = names.lastIndexOf(name);
        if (first != last) {
            throw new BadInputException(
                    file + " has a duplicate column: " + name + " names columns " + (first + 1) + " and " + (last + 1));
        }
        return first;
    }

    void requireKnown(String name) {
        if (!names.contains(name)) {
            refuseOtherLayouts();
            List<String> spellings = new ArrayList<>();
            for (String known : named()) {
                spellings.add(new Expr.Name(known).toString());
            }
            throw new BadInputException("unknown column " + name + " in " + file + Wording.suggestion(name, spellings));
        }
    }

    /** Names the cause when a column is not found because the file is not what it should be. */
    void refuseOtherLayouts() {
        String line = String.join(",", names);
        if (line.indexOf('\0') >= 0 || line.indexOf('\uFFFD') >= 0) {
            throw new BadInputException(file + " is not UTF-8 text; save it as CSV in UTF-8");
        }
        for (String separator : List.of(";semicolons", "\ttabs", "|vertical bars")) {
            if (line.chars().filter(c -> c == separator.charAt(0)).count() >= names.size()) {
                throw new BadInputException(file + " seems to be separated by " + separator.substring(1)
                        + "; save it with commas between cells and points for decimals");
            }
        }
        if (names.stream().allMatch(name -> !Double.isNaN(Cells.decimal(name.toCharArray(), 0, name.length())))) {
            throw new BadInputException(file + " has no header: its first line must name the columns");
        }
    }
}
