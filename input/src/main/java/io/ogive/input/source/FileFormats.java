package io.ogive.input.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ogive.input.ReadOptions;
import io.ogive.input.file.ByteSource;
import io.ogive.input.file.DataFile;
import io.ogive.input.file.csv.CsvFile;
import io.ogive.input.file.excel.XlsxFile;
import io.ogive.input.file.parquet.ParquetFile;
import io.ogive.input.file.stata.DtaFile;
import io.ogive.input.file.stata.DtaLayout;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Tells a file's format by its first bytes. A reader's library is loaded only for its own format. */
public final class FileFormats {
    private static final int PEEKED = 64;

    private FileFormats() {}

    /** Picks the format by the content, whatever the name. The file may be gzipped, and {@code -} is standard input. */
    public static DataFile open(Path file, ReadOptions options) {
        if (!file.toString().equals("-") && Files.isDirectory(file)) {
            refuseSheet(file, options);
            refuseSkip(file, options);
            return ParquetFile.folder(file, options);
        }
        ByteSource source = ByteSource.open(file, options.progress());
        try {
            return ofFormat(source, options);
        } catch (IOException failure) {
            source.close();
            throw source.unreadable(failure);
        } catch (RuntimeException | Error failure) {
            source.close();
            throw failure;
        }
    }

    /** The reader of text owns the source, and closes it. That of a binary file no longer needs it. */
    private static DataFile ofFormat(ByteSource source, ReadOptions options) throws IOException {
        String start = new String(source.peek(PEEKED), ISO_8859_1);
        if (start.startsWith("PK\3\4")) {
            try (source) {
                return XlsxFile.open(source.name, source.stream(), options);
            }
        }
        boolean stata = start.startsWith(DtaLayout.OPENING) || isUntaggedStata(start);
        // Every Parquet file goes on with a control character, and a header that starts PAR1 does not.
        boolean parquet = start.startsWith("PAR1") && start.length() > 4 && isBinary(start.charAt(4));
        refuseKnown(source.name, start);
        refuseSheet(source.name, options);
        if (!stata && !parquet) {
            return new CsvFile(source, options);
        }
        refuseSkip(source.name, options);
        try (source) {
            MemorySegment bytes = source.mapped(options.memory());
            return stata ? new DtaFile(source.name, bytes, options) : ParquetFile.single(source.name, bytes, options);
        }
    }

    private static boolean isBinary(char character) {
        return character < ' ' && "\t\r\n".indexOf(character) < 0;
    }

    /** The format's number, the byte order as 1 or 2, and a 1. */
    private static boolean isUntaggedStata(String start) {
        return start.length() > 3
                && start.charAt(0) >= 102
                && start.charAt(0) <= 116
                && (start.startsWith("\1\1", 1) || start.startsWith("\2\1", 1));
    }

    private static void refuseSheet(Path file, ReadOptions options) {
        if (options.sheet() != null) {
            throw new BadInputException("--sheet is for an xlsx workbook, which " + file + " is not");
        }
    }

    private static void refuseSkip(Path file, ReadOptions options) {
        if (options.skip() != null && options.skip() > 0) {
            throw new BadInputException("--skip passes lines above a header, and " + file + " has no such lines");
        }
    }

    private record Known(String what, String advice, String magic) {}

    private static void refuseKnown(Path file, String start) {
        for (Known known : List.of(
                new Known(
                        "an old Excel file (.xls), or a workbook with a password",
                        "save it as .xlsx without a password, or as CSV",
                        "\u00D0\u00CF\21\u00E0"),
                new Known("an SPSS file", inR("haven::read_sav(FILE)") + ", or save it as Stata", "$FL2@"),
                new Known("a compressed SPSS file", inR("haven::read_sav(FILE)"), "$FL3@"),
                new Known("an R object (.rds)", inR("readRDS(FILE)"), "X\n\0\0\0"),
                new Known("an R workspace (.RData)", inR("get(load(FILE))"), "RDX3\n"),
                new Known("an old R workspace (.RData)", inR("get(load(FILE))"), "RDX2\n"),
                new Known("a SAS file", inR("haven::read_sas(FILE)"), "\0".repeat(12) + "\u00C2\u00EA\u0081`"),
                new Known("a SAS transport file", inR("haven::read_xpt(FILE)"), "HEADER RECORD*******LIB"),
                new Known("an Arrow or Feather file", "save it as Parquet or CSV", "ARROW1\0"),
                new Known("an encrypted Parquet file", "save it without encryption", "PARE\25"),
                new Known("an SQLite database", "export a table as CSV", "SQLite format 3\0"),
                new Known("an HDF5 file", "save it as Parquet or CSV", "\u0089HDF"),
                new Known("a PDF document", "save its table as CSV", "%PDF-"),
                new Known("compressed with xz", "pipe it in: xz -dc FILE | ogive fit - ...", "\u00FD7zXZ"),
                new Known("compressed with zstd", "pipe it in: zstd -dc FILE | ogive fit - ...", "(\u00B5/\u00FD"),
                new Known("compressed with bzip2", "pipe it in: bzip2 -dc FILE | ogive fit - ...", "BZh91AY&SY"))) {
            if (start.startsWith(known.magic())) {
                throw new BadInputException(file + " is " + known.what() + ", which is not read; " + known.advice());
            }
        }
    }

    private static String inR(String reading) {
        return "in R, run write.csv(" + reading + ", \"data.csv\", row.names = FALSE)";
    }
}
