package io.ogive.input.file.excel;

import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** The parts of a workbook, still packed and in memory. Its checksums are verified, since damaged digits would parse. */
final class XlsxArchive {
    /** A part that another refers to. Its type is the last word of the relationship's, such as {@code worksheet}. */
    record Link(String type, String part) {}

    private static final int MOST_BYTES = 1 << 30;

    /** Sheets shrink about tenfold, and dull ones fiftyfold. A small workbook may do better. */
    private static final int MOST_EXPANSION = 200;

    private static final long ALWAYS_ALLOWED_BYTES = 1 << 25;

    private final ZipFile zip;

    /** By name in lower case, since the names of parts match in any case. */
    private final Map<String, ZipArchiveEntry> entries = new HashMap<>();

    XlsxArchive(Path file, InputStream stream) throws IOException {
        byte[] bytes = stream.readNBytes(MOST_BYTES);
        if (bytes.length == MOST_BYTES) {
            throw new BadInputException(file + " is a workbook of a gigabyte or more; save the sheet as CSV");
        }
        zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                .get();
        refuseOthers(file, zip);
        long allowed = ALWAYS_ALLOWED_BYTES + (long) MOST_EXPANSION * bytes.length;
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            if (entry.getSize() < 0 || entry.getSize() > allowed) {
                throw new BadInputException(file + " would unpack to more than " + MOST_EXPANSION
                        + " times its size; save the sheet as CSV");
            }
            allowed -= entry.getSize();
            verify(zip, entry);
            entries.put(entry.getName().toLowerCase(Locale.ROOT), entry);
        }
    }

    boolean has(String part) {
        return entries.containsKey(part.toLowerCase(Locale.ROOT));
    }

    XmlPart xml(String part) throws IOException, XMLStreamException {
        return new XmlPart(open(part));
    }

    private InputStream open(String part) throws IOException {
        ZipArchiveEntry entry = entries.get(part.toLowerCase(Locale.ROOT));
        if (entry == null) {
            throw new IOException("it lacks the part " + part);
        }
        return zip.getInputStream(entry);
    }

    /** The links from a part, by their ids. The empty name stands for the archive itself. */
    Map<String, Link> links(String part) throws IOException, XMLStreamException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
        Map<String, Link> links = new LinkedHashMap<>();
        if (has(list)) {
            try (XmlPart xml = xml(list)) {
                while (xml.find("Relationship")) {
                    String type = xml.required("Type");
                    String target = resolved(folder, xml.required("Target"));
                    links.put(xml.required("Id"), new Link(type.substring(type.lastIndexOf('/') + 1), target));
                }
            }
        }
        return links;
    }

    private static String resolved(String folder, String target) {
        Deque<String> steps = new ArrayDeque<>();
        for (String step : (target.startsWith("/") ? target : folder + target).split("/", -1)) {
            if (step.equals("..")) {
                steps.pollLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                steps.add(step);
            }
        }
        return String.join("/", steps);
    }

    /** Whether a part in UTF-8 or UTF-16 holds an ASCII word, whose first letter must not recur in it. */
    boolean mentions(String part, String word) throws IOException {
        byte[] buffer = new byte[1 << 13];
        int matched = 0;
        try (InputStream stream = open(part)) {
            for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
                for (int i = 0; i < count; i++) {
                    if (buffer[i] == word.charAt(matched)) {
                        if (++matched == word.length()) {
                            return true;
                        }
                    } else if (buffer[i] != 0) {
                        matched = buffer[i] == word.charAt(0) ? 1 : 0;
                    }
                }
            }
        }
        return false;
    }

    private static void refuseOthers(Path file, ZipFile zip) {
        if (zip.getEntry("content.xml") != null || zip.getEntry("xl/workbook.bin") != null) {
            throw new BadInputException(file + " is an .ods or .xlsb file, which is not read; save it as .xlsx or CSV");
        }
        if (zip.getEntry("[Content_Types].xml") == null || zip.getEntry("word/document.xml") != null) {
            throw new BadInputException(file + " is a zip archive, but not an xlsx workbook; unpack it, or pipe a file"
                    + " in: unzip -p ARCHIVE FILE | ogive fit - ...");
        }
    }

    private static void verify(ZipFile zip, ZipArchiveEntry entry) throws IOException {
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[1 << 13];
        long size = 0;
        try (InputStream part = zip.getInputStream(entry)) {
            for (int count = part.read(buffer); count >= 0 && size <= entry.getSize(); count = part.read(buffer)) {
                checksum.update(buffer, 0, count);
                size += count;
            }
        }
        if (size != entry.getSize() || checksum.getValue() != entry.getCrc()) {
            throw new IOException("the checksum of " + entry.getName() + " is wrong");
        }
    }
}
