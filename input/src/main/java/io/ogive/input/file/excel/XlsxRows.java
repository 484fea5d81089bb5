package io.ogive.input.file.excel;

import io.ogive.input.file.excel.XlsxCell.Kind;
import io.ogive.input.file.excel.XlsxCell.Summary;
import io.ogive.input.table.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a sheet, without the Total Rows of its tables, and with each merged cell in all of its rows. */
final class XlsxRows implements AutoCloseable {
    /** A function of one range, in the first group if it gives a total. The range is the second group. */
    private static final Pattern SUMMARY = Pattern.compile(
            "[=+]*(?:_xlfn\\.)?(?:(SUM|SUBTOTAL|AGGREGATE)|AVERAGE|MEDIAN|MIN|MAX|COUNTA?|(?:STDEV|VAR)\\.?[SP]?)"
                    + "\\((?:\\d+, ?){0,2}(\\$?[A-Z]{1,2}\\$?\\d{1,7}:\\$?[A-Z]{1,2}\\$?\\d{1,7})\\)",
            Pattern.CASE_INSENSITIVE);

    private record Merged(XlsxCell cell, int bottom) {}

    private final XlsxWorkbook workbook;
    private final XmlPart xml;
    private final List<CellRange> totals = new ArrayList<>();

    /** The last row of each range that is merged downward, by the address of its first cell. */
    private final Map<String, Integer> bottoms = new HashMap<>();

    /** The merged cells that reach the current row, by column. */
    private final Map<Integer, Merged> merged = new HashMap<>();

    /** A formula that was dragged across cells is spelled out in the first alone; the others give its index. */
    private final Map<String, Summary> sharedSummaries = new HashMap<>();

    private int number;
    private boolean ended;

    XlsxRows(XlsxArchive archive, XlsxWorkbook workbook, String part) throws IOException, XMLStreamException {
        this.workbook = workbook;
        findTotals(archive, part);
        // Merged ranges are listed after the rows, and most sheets can be spared a second parse.
        if (archive.mentions(part, "mergeCell")) {
            findMerges(archive, part);
        }
        xml = archive.xml(part);
        ended = !xml.find("sheetData");
    }

    private void findTotals(XlsxArchive archive, String part) throws IOException, XMLStreamException {
        for (XlsxArchive.Link link : archive.links(part).values()) {
            if (link.type().equals("table") && archive.has(link.part())) {
                try (XmlPart table = archive.xml(link.part())) {
                    int count = table.find("table") ? Integer.parseInt(table.attribute("totalsRowCount", "0")) : 0;
                    if (count > 0) {
                        CellRange all = CellRange.of(table.required("ref"));
                        totals.add(new CellRange(all.bottom() - count + 1, all.left(), all.bottom(), all.right()));
                    }
                }
            }
        }
    }

    private void findMerges(XlsxArchive archive, String part) throws IOException, XMLStreamException {
        try (XmlPart sheet = archive.xml(part)) {
            while (sheet.find("mergeCell")) {
                CellRange range = CellRange.of(sheet.required("ref"));
                if (range.bottom() > range.top()) {
                    bottoms.put(CellRange.address(range.top(), range.left()), range.bottom());
                }
            }
        }
    }

    /** The next row that has a cell of its own, or null after the last. */
    @Nullable
    XlsxRow next() throws XMLStreamException {
        while (!ended && xml.nextWithin("sheetData")) {
            if (xml.name().equals("row")) {
                XlsxRow row = row();
                if (row.width() > 0) {
                    merged.values().removeIf(above -> above.bottom() < row.number);
                    merged.values().forEach(above -> row.put(above.cell()));
                    return row;
                }
            }
        }
        ended = true;
        return null;
    }

    private XlsxRow row() throws XMLStreamException {
        String stated = xml.attribute("r");
        number = stated == null ? number + 1 : Integer.parseInt(stated);
        XlsxRow row = new XlsxRow(number);
        int column = -1;
        while (xml.nextWithin("row")) {
            if (xml.name().equals("c")) {
                String address = xml.attribute("r");
                column = address == null ? column + 1 : CellRange.column(address);
                if (column == CellRange.MOST_COLUMNS) {
                    throw new XMLStreamException("row " + number + " has too many cells");
                }
                XlsxCell cell = cell(column);
                if (cell != null && !isInTotalRow(column)) {
                    row.put(cell);
                    Integer bottom = bottoms.isEmpty() ? null : bottoms.get(CellRange.address(number, column));
                    if (bottom != null) {
                        merged.put(column, new Merged(cell, bottom));
                    }
                }
            }
        }
        return row;
    }

    private boolean isInTotalRow(int column) {
        for (CellRange total : totals) {
            if (total.contains(number, column)) {
                return true;
            }
        }
        return false;
    }

    private @Nullable XlsxCell cell(int column) throws XMLStreamException {
        String type = xml.attribute("t", "n");
        boolean dated = workbook.dateStyles.get(Integer.parseInt(xml.attribute("s", "0")));
        String value = null;
        Summary formula = null;
        while (xml.nextWithin("c")) {
            switch (xml.name()) {
                case "v" -> value = type.equals("str") ? XmlPart.unescaped(xml.text()) : xml.text();
                case "is" -> value = xml.richText();
                case "f" -> formula = summary(column);
                default -> {}
            }
        }
        Summary summary = formula == null ? Summary.NONE : formula;
        if (value == null || value.isBlank()) {
            // A result that is empty text has the type of text. Without one, an empty value is no result at all.
            boolean computed = value != null && !type.equals("n");
            Kind kind = computed ? Kind.COMPUTED : Kind.UNCOMPUTED;
            return formula == null ? null : new XlsxCell(number, column, kind, "", Double.NaN, summary);
        }
        double numeric = type.equals("n") ? Cells.decimal(value.strip()) : Double.NaN;
        boolean serial = dated && XlsxDates.isSerial(numeric);
        String text = switch (type) {
            case "n" -> serial ? XlsxDates.ofSerial(numeric, workbook.from1904) : value;
            case "s" -> workbook.strings.get(Integer.parseInt(value.strip()));
            case "b" -> value.equals("1") || value.equalsIgnoreCase("true") ? "TRUE" : "FALSE";
            case "d" -> XlsxDates.ofIso(value.strip());
            default -> value;
        };
        Kind kind = switch (type) {
            case "n" -> serial ? Kind.SPELLED : Double.isNaN(numeric) ? Kind.UNREADABLE : Kind.NUMBER;
            case "s", "str", "inlineStr" -> formula == null ? Kind.TEXT : Kind.COMPUTED;
            case "b", "d" -> Kind.SPELLED;
            case "e" -> Kind.COMPUTED;
            default -> Kind.UNREADABLE;
        };
        return text.isBlank() ? null : new XlsxCell(number, column, kind, text, serial ? Double.NaN : numeric, summary);
    }

    /** Passes a formula. */
    private Summary summary(int column) throws XMLStreamException {
        String shared = xml.attribute("si");
        String formula = xml.text();
        if (formula.isEmpty()) {
            return sharedSummaries.getOrDefault(shared, Summary.NONE);
        }
        Matcher call = SUMMARY.matcher(formula);
        if (!call.matches()) {
            return Summary.NONE;
        }
        CellRange range = CellRange.of(call.group(2));
        if (range.left() != column || range.right() != column) {
            return Summary.NONE;
        }
        Summary summary = call.group(1) == null ? Summary.STATISTIC : Summary.TOTAL;
        if (shared != null) {
            sharedSummaries.put(shared, summary);
        }
        return summary;
    }

    @Override
    public void close() throws IOException {
        xml.close();
    }
}
