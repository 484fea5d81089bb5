package io.ogive.input.file.excel;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** A cursor on one XML file of a workbook. It ignores namespaces, in which strict and ordinary workbooks differ. */
final class XmlPart implements AutoCloseable {
    /** How a workbook spells a character that XML cannot hold, such as a carriage return. */
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final InputStream stream;
    private final XMLStreamReader reader;

    XmlPart(InputStream stream) throws XMLStreamException {
        this.stream = stream;
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        reader = factory.createXMLStreamReader(stream);
    }

    /** Moves to the next element at any depth, unless an element of this name or the file ends first. */
    boolean nextWithin(String outer) throws XMLStreamException {
        while (reader.hasNext()) {
            int event = reader.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
            if (event == XMLStreamConstants.END_ELEMENT && name().equals(outer)) {
                return false;
            }
        }
        return false;
    }

    /** Moves to the next element of this name, if there is one. */
    boolean find(String element) throws XMLStreamException {
        while (nextWithin("")) {
            if (name().equals(element)) {
                return true;
            }
        }
        return false;
    }

    String name() {
        return reader.getLocalName();
    }

    @Nullable
    String attribute(String name) {
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            if (reader.getAttributeLocalName(i).equals(name)) {
                return reader.getAttributeValue(i);
            }
        }
        return null;
    }

    String attribute(String name, String otherwise) {
        String value = attribute(name);
        return value == null ? otherwise : value;
    }

    String required(String name) throws XMLStreamException {
        String value = attribute(name);
        if (value == null) {
            throw new XMLStreamException("an element " + name() + " has no " + name);
        }
        return value;
    }

    /** Passes an element that holds only text. */
    String text() throws XMLStreamException {
        return reader.getElementText();
    }

    /** Passes a string, which may be in runs of several fonts. A guide to its pronunciation is no part of it. */
    String richText() throws XMLStreamException {
        String outer = name();
        StringBuilder text = new StringBuilder();
        while (nextWithin(outer)) {
            if (name().equals("t")) {
                text.append(text());
            } else if (name().equals("rPh")) {
                while (nextWithin("rPh")) {
                    // Passed over.
                }
            }
        }
        return unescaped(text.toString());
    }

    /** Also makes every line break LF, since one cell may have been typed and another pasted. */
    static String unescaped(String text) {
        if (!text.contains("_x")) {
            return text;
        }
        return ESCAPE.matcher(text)
                .replaceAll(
                        found -> Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(found.group(1)))))
                .replace("\r\n", "\n");
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
