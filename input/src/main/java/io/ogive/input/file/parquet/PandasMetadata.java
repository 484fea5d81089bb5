package io.ogive.input.file.parquet;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one key of the JSON that pandas leaves in a Parquet file's footer. */
final class PandasMetadata {
    private static final Pattern LIST = Pattern.compile("\"index_columns\"\\s*:\\s*\\[");
    private static final Pattern NAME = Pattern.compile("\\G\\s*\"((?:[^\"\\\\]++|\\\\.)*+)\"\\s*,?");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|([\"\\\\/]))");

    private PandasMetadata() {}

    /** The columns that hold the data frame's index. A range index is listed as an object, and has no column. */
    static List<String> indexColumns(@Nullable String json) {
        List<String> columns = new ArrayList<>();
        Matcher list = LIST.matcher(json == null ? "" : json);
        if (json != null && list.find()) {
            Matcher name = NAME.matcher(json.substring(list.end()));
            while (name.find()) {
                columns.add(ESCAPE.matcher(name.group(1))
                        .replaceAll(found -> Matcher.quoteReplacement(
                                found.group(1) == null
                                        ? found.group(2)
                                        : Character.toString(HexFormat.fromHexDigits(found.group(1))))));
            }
        }
        return columns;
    }
}
