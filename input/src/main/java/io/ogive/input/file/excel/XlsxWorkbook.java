package io.ogive.input.file.excel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/** What the sheets of a workbook share. The source is ECMA-376, part 1, chapter 18. */
final class XlsxWorkbook {
    /** A tab. Only a worksheet has cells; the others are mostly charts. */
    record Sheet(String name, String part, boolean visible, boolean worksheet) {}

    /** Quoted text, escaped and padding characters, and colours or locales, none of which make a format a date. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]");

    private static final Pattern DATE_PART = Pattern.compile("[dmyhs]", Pattern.CASE_INSENSITIVE);

    final List<Sheet> sheets = new ArrayList<>();
    final List<String> strings = new ArrayList<>();

    /** The cell styles that show a number as a date or a time. */
    final BitSet dateStyles = new BitSet();

    /** Whether day 0 is 1 January 1904, as in workbooks that began on a Mac. */
    boolean from1904;

    XlsxWorkbook(XlsxArchive archive) throws IOException, XMLStreamException {
        String main = archive.links("").values().stream()
                .filter(link -> link.type().equals("officeDocument"))
                .map(XlsxArchive.Link::part)
                .findFirst()
                .orElse("xl/workbook.xml");
        Map<String, XlsxArchive.Link> links = archive.links(main);
        try (XmlPart xml = archive.xml(main)) {
            readSheets(xml, links);
        }
        for (XlsxArchive.Link link : links.values()) {
            // Some writers link to a part that they had no need to write.
            if (link.type().equals("sharedStrings") && archive.has(link.part())) {
                try (XmlPart xml = archive.xml(link.part())) {
                    while (xml.find("si")) {
                        strings.add(xml.richText());
                    }
                }
            } else if (link.type().equals("styles") && archive.has(link.part())) {
                try (XmlPart xml = archive.xml(link.part())) {
                    readStyles(xml);
                }
            }
        }
    }

    private void readSheets(XmlPart xml, Map<String, XlsxArchive.Link> links) throws XMLStreamException {
        while (xml.nextWithin("workbook")) {
            if (xml.name().equals("workbookPr")) {
                from1904 |= List.of("1", "true").contains(xml.attribute("date1904", ""));
            } else if (xml.name().equals("sheet")) {
                XlsxArchive.Link link = links.get(xml.attribute("id", ""));
                sheets.add(new Sheet(
                        XmlPart.unescaped(xml.required("name")),
                        link == null ? "" : link.part(),
                        xml.attribute("state", "visible").equals("visible"),
                        link == null || link.type().equals("worksheet")));
            }
        }
    }

    private void readStyles(XmlPart xml) throws XMLStreamException {
        Map<Integer, Boolean> custom = new HashMap<>();
        while (xml.nextWithin("styleSheet") && !xml.name().equals("cellXfs")) {
            if (xml.name().equals("numFmt")) {
                String code = LITERALS.matcher(xml.required("formatCode")).replaceAll("");
                custom.put(
                        Integer.valueOf(xml.required("numFmtId")),
                        DATE_PART.matcher(code).find());
            }
        }
        int style = 0;
        while (xml.nextWithin("cellXfs")) {
            if (xml.name().equals("xf")) {
                int format = Integer.parseInt(xml.attribute("numFmtId", "0"));
                dateStyles.set(style++, custom.getOrDefault(format, isBuiltInDate(format)));
            }
        }
    }

    /** Those of section 18.8.30, with the East Asian ones. */
    private static boolean isBuiltInDate(int format) {
        return (format >= 14 && format <= 22)
                || (format >= 27 && format <= 36)
                || (format >= 45 && format <= 47)
                || (format >= 50 && format <= 58);
    }
}
