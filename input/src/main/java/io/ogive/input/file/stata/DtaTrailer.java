package io.ogive.input.file.stata;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ogive.input.file.stata.DtaLayout.Variable;
import io.ogive.kernel.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What follows the rows of a Stata file: the long strings (strLs) and the value labels. */
final class DtaTrailer {
    /** Codes from this one up stand for the missing values . and .a to .z. */
    private static final int FIRST_MISSING_LONG = 2_147_483_621;

    private static final int BINARY = 129;

    /** A long string is named by the variable and the observation that first held it. */
    private record Key(long variable, long observation) {}

    private record Span(long start, long length, boolean binary) {}

    private static final Key EMPTY = new Key(0, 0);

    private final Map<Long, Integer> splits = new HashMap<>();
    private final DtaLayout layout;
    private final DtaBytes in;
    private final int format;
    private final Map<Key, Span> strings = new HashMap<>();
    private final Map<String, Map<Integer, String>> labelSets = new HashMap<>();

    /** Keeps the label sets that are named, and where each long string is if any is wanted. */
    DtaTrailer(DtaBytes in, DtaLayout layout, Set<String> wantedSets, boolean wantsStrings) {
        this.in = in;
        this.layout = layout;
        format = layout.format;
        in.position = layout.dataEnd;
        if (layout.isTagged()) {
            in.expect("<strls>");
            while (in.accept("GSO")) {
                Key key = new Key(in.unsigned(4), in.unsigned(format == 117 ? 4 : 8));
                boolean binary = in.unsigned(1) == BINARY;
                long length = in.unsigned(4);
                long start = in.skip(length);
                if (wantsStrings) {
                    strings.put(key, new Span(start, length, binary));
                }
            }
            in.expect("</strls><value_labels>");
            while (in.accept("<lbl>")) {
                labelSet(layout.nameWidth(), wantedSets);
                in.expect("</lbl>");
            }
            in.expect("</value_labels></stata_dta>");
        } else {
            while (in.remaining() > 0) {
                labelSet(layout.nameWidth(), wantedSets);
            }
        }
    }

    private void labelSet(int nameWidth, Set<String> wanted) {
        in.skip(4);
        String name = in.text(nameWidth);
        in.skip(3);
        long count = in.unsigned(4);
        long textLength = in.unsigned(4);
        long offsets = in.skip(4 * count);
        long codes = in.skip(4 * count);
        long texts = in.skip(textLength);
        if (!wanted.contains(name)) {
            return;
        }
        Map<Integer, String> labels = new HashMap<>();
        long unread = textLength;
        for (long i = 0; i < count; i++) {
            long offset = in.unsignedAt(offsets + 4 * i, 4);
            if (offset >= textLength || unread < 0) {
                throw in.damaged("the value labels " + name + " point outside their own text");
            }
            String label = in.textAt(texts + offset, textLength - offset);
            unread -= label.length();
            int code = (int) in.unsignedAt(codes + 4 * i, 4);
            if (code < FIRST_MISSING_LONG) {
                labels.put(code, label);
            }
        }
        labelSets.put(name, labels);
    }

    /** A variable may name a set that the file does not hold, and then it has no labels. */
    Map<Integer, String> labels(String set) {
        return labelSets.getOrDefault(set, Map.of());
    }

    /** The long string that a variable's eight bytes in a row refer to. */
    String string(Variable variable, long position) {
        Key key = key(position, splits.computeIfAbsent(variable.offset(), _ -> split(variable)));
        Span span = strings.get(key);
        if (span == null) {
            return "";
        }
        String text = in.textAt(span.start(), span.length());
        if (span.binary() && text.getBytes(UTF_8).length < span.length() - 1) {
            throw new BadInputException(
                    "column " + variable.name() + " holds binary data, which is neither a number nor text");
        }
        return text;
    }

    /** How many bytes of a reference name the variable. In format 119 haven uses two, as in 118, and Stata three. */
    private int split(Variable variable) {
        int width = format == 117 ? 4 : format == 118 ? 2 : 3;
        for (int split : List.of(width, 2)) {
            boolean found = true;
            for (long row = 0; found && row < layout.rows; row++) {
                Key key = key(layout.dataStart + row * layout.rowWidth + variable.offset(), split);
                found = key.equals(EMPTY) || strings.containsKey(key);
            }
            if (found) {
                return split;
            }
        }
        throw in.damaged("column " + variable.name() + " refers to a long string that is not there");
    }

    private Key key(long position, int width) {
        return new Key(in.unsignedAt(position, width), in.unsignedAt(position + width, Long.BYTES - width));
    }
}
