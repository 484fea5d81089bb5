package io.ogive.input.file.excel;

import io.ogive.kernel.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/** Opens a zip archive as a workbook, once its checksums hold: the library would read damaged digits without a word. */
final class XlsxArchive {
    private static final int MOST_BYTES = 1 << 30;

    /** Sheets shrink about tenfold, and dull ones fiftyfold. A small workbook may do better. */
    private static final int MOST_EXPANSION = 200;

    private static final long ALWAYS_ALLOWED_BYTES = 1 << 25;

    private XlsxArchive() {}

    static ReadableWorkbook open(Path file, InputStream stream) throws IOException {
        byte[] bytes = stream.readNBytes(MOST_BYTES);
        if (bytes.length == MOST_BYTES) {
            throw new BadInputException(file + " is a workbook of a gigabyte or more; save the sheet as CSV");
        }
        boolean styled = false;
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                .get()) {
            refuseOthers(file, zip);
            long allowed = ALWAYS_ALLOWED_BYTES + (long) MOST_EXPANSION * bytes.length;
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                if (entry.getSize() < 0 || entry.getSize() > allowed) {
                    throw new BadInputException(file + " would unpack to more than " + MOST_EXPANSION
                            + " times its size; save the sheet as CSV");
                }
                allowed -= entry.getSize();
                verify(zip, entry);
                styled |= entry.getName().endsWith("/styles.xml");
            }
        }
        return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(styled, true));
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
