package io.ogive.input.file.stata;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;

/**
 * What a Stata file says before its data. Formats 108 to 115 (Stata 6 to 12) are bare fields; 117 to 119 (Stata 13 on)
 * put much the same fields between tags. The source is StataCorp's {@code help dta}.
 */
public final class DtaLayout {
    enum Storage {
        BYTE,
        INT,
        LONG,
        FLOAT,
        DOUBLE,
        STR,
        STRL
    }

    /** The offset is from the start of a row, and the label set's name is empty if there is none. */
    record Variable(String name, Storage type, int width, long offset, String labelSet) {}

    public static final String OPENING = "<stata_dta>";

    private static final List<Integer> UNTAGGED_FORMATS = List.of(108, 110, 111, 113, 114, 115);

    /** Before format 111 a numeric type is one of these letters, and text is its width plus 127. */
    private static final String TYPE_LETTERS = "bilfd";

    private static final int[] NUMBER_WIDTHS = {1, 2, 4, 4, 8};
    private static final int MOST_VARIABLES = 120_000;
    private static final int MAP_ENTRIES = 14;

    final int format;
    final List<Variable> variables = new ArrayList<>();
    final long rows;
    final long rowWidth;

    /** The positions of the first row, and of what follows the last. */
    final long dataStart;

    final long dataEnd;

    private final DtaBytes in;

    DtaLayout(String file, DtaBytes in) {
        this.in = in;
        boolean tagged = in.accept(OPENING);
        format = tagged ? release() : (int) in.unsigned(1);
        if (tagged ? format < 117 || format > 119 : !UNTAGGED_FORMATS.contains(format)) {
            throw new BadInputException(file + " is in Stata's format " + format
                    + ", and only those of Stata 6 and later, 108 to 119, are read;"
                    + " in Stata, use it, drop any alias variables, and save it with: saveold FILE, version(14)");
        }
        in.unicode = format >= 118;
        byteOrder();
        long count = field("K", format == 119 ? 4 : 2);
        rows = field("N", format >= 118 ? 8 : 4);
        if (count > MOST_VARIABLES) {
            throw in.damaged("it claims " + count + " variables");
        }
        skipTitles();
        rowWidth = describe((int) count);
        skipCharacteristics();
        tag("<data>");
        if (rows < 0 || rows > in.remaining() / Math.max(1, rowWidth)) {
            throw in.damaged("it ends before the " + Long.toUnsignedString(rows) + " rows that it claims");
        }
        dataStart = in.skip(rows * rowWidth);
        tag("</data>");
        dataEnd = in.position;
    }

    boolean isTagged() {
        return format >= 117;
    }

    /** The bytes that hold the name of a variable or of a label set. */
    int nameWidth() {
        return format >= 118 ? 129 : format >= 110 ? 33 : 9;
    }

    /** Whether .a to .z exist. Before them only a whole type's highest value was missing. */
    boolean hasExtendedMissing() {
        return format >= 113;
    }

    private int release() {
        in.expect("<header><release>");
        String digits = in.text(3);
        if (!digits.matches("[0-9]{3}")) {
            throw in.damaged("it does not say its format");
        }
        return Integer.parseInt(digits);
    }

    private void byteOrder() {
        if (isTagged()) {
            in.expect("</release><byteorder>");
            in.bigEndian = in.accept("MSF");
            in.expect(in.bigEndian ? "</byteorder>" : "LSF</byteorder>");
        } else {
            in.bigEndian = in.unsigned(1) == 1;
            in.skip(2);
        }
    }

    private void skipTitles() {
        if (isTagged()) {
            in.expect("<label>");
            in.skip(in.unsigned(format >= 118 ? 2 : 1));
            in.expect("</label><timestamp>");
            in.skip(in.unsigned(1));
            in.expect("</timestamp></header>");
            // Sections follow one another, so the map, which some writers fill in wrongly, is not needed.
            section("map", MAP_ENTRIES * Long.BYTES);
        } else {
            in.skip(81 + 18);
        }
    }

    /** Lists the variables, and returns the width of a row. */
    private long describe(int count) {
        int typeWidth = isTagged() ? 2 : 1;
        long nameWidth = nameWidth();
        long types = section("variable_types", (long) count * typeWidth);
        long names = section("varnames", count * nameWidth);
        section("sortlist", (count + 1L) * (format == 119 ? 4 : 2));
        section("formats", count * (format >= 118 ? 57L : format >= 114 ? 49L : 12L));
        long labelSets = section("value_label_names", count * nameWidth);
        section("variable_labels", count * (format >= 118 ? 321L : 81L));
        long offset = 0;
        for (int v = 0; v < count; v++) {
            int code = modernCode((int) in.unsignedAt(types + (long) v * typeWidth, typeWidth));
            Storage type = type(code);
            int width = switch (type) {
                case STR -> code;
                case STRL -> Long.BYTES;
                case BYTE, INT, LONG, FLOAT, DOUBLE -> NUMBER_WIDTHS[numberIndex(code)];
            };
            String name = in.textAt(names + v * nameWidth, nameWidth);
            variables.add(new Variable(name, type, width, offset, in.textAt(labelSets + v * nameWidth, nameWidth)));
            offset += width;
        }
        return offset;
    }

    private int modernCode(int code) {
        if (format >= 111) {
            return code;
        }
        int letter = TYPE_LETTERS.indexOf(code);
        if (letter < 0 && code <= 127) {
            throw in.damaged("a variable has the unknown type " + code);
        }
        return letter < 0 ? code - 127 : 251 + letter;
    }

    private Storage type(int code) {
        if (code >= 1 && code <= (isTagged() ? 2045 : 244)) {
            return Storage.STR;
        }
        if (code == 32_768) {
            return Storage.STRL;
        }
        if (numberIndex(code) < 0 || numberIndex(code) >= NUMBER_WIDTHS.length) {
            throw in.damaged("a variable has the unknown type " + code);
        }
        return Storage.values()[numberIndex(code)];
    }

    private int numberIndex(int code) {
        return isTagged() ? 65_530 - code : code - 251;
    }

    private void skipCharacteristics() {
        if (isTagged()) {
            in.expect("<characteristics>");
            while (in.accept("<ch>")) {
                in.skip(in.unsigned(4));
                in.expect("</ch>");
            }
            in.expect("</characteristics>");
        } else {
            int lengthWidth = format >= 110 ? 4 : 2;
            while (in.unsigned(1) != 0) {
                in.skip(in.unsigned(lengthWidth));
            }
            in.skip(lengthWidth);
        }
    }

    private long field(String name, int width) {
        return in.unsignedAt(section(name, width), width);
    }

    /** Passes a section, and returns the position of its contents. */
    private long section(String name, long size) {
        tag("<" + name + ">");
        long start = in.skip(size);
        tag("</" + name + ">");
        return start;
    }

    private void tag(String tag) {
        if (isTagged()) {
            in.expect(tag);
        }
    }
}
