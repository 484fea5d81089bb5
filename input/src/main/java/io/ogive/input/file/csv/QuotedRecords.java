package io.ogive.input.file.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;

/** Hands lines with quotes to FastCSV, one character for each byte, and its cells back to {@link Records}. */
final class QuotedRecords extends CsvCallbackHandler<QuotedRecords> {
    /** The parser accepts a quote that never closes. This added last line, no byte, shows whether one swallowed it. */
    private static final char END = '\uFFFF';

    private final Records records;
    private final int firstLine;
    private byte[] cell = new byte[64];
    private int width;
    private boolean quoted;
    private boolean ended;

    private QuotedRecords(Records records) {
        this.records = records;
        firstLine = records.line;
    }

    /** Returns whether the last record is complete. */
    static boolean split(byte[] block, int from, Records records) {
        String text = new String(block, from, block.length - from, ISO_8859_1);
        QuotedRecords handler = new QuotedRecords(records);
        try {
            for (QuotedRecords record : CsvReader.builder()
                    .fieldSeparator((char) records.delimiter)
                    .skipEmptyLines(false)
                    .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                    // This picks a slower parser, and changes nothing where no quote has a space beside it.
                    .trimWhitespacesAroundQuotes(hasSpaceBesideQuote(block, from, records.delimiter))
                    .build(handler, text + END)) {
                if (!record.ended) {
                    records.end(record.quoted);
                }
            }
        } catch (CsvParseException failure) {
            throw failure.getCause() instanceof Records.Fault fault
                    ? fault
                    : new Records.Fault("has text after a closing quote; is a quote left open, or not doubled?");
        }
        return !handler.quoted;
    }

    private static boolean hasSpaceBesideQuote(byte[] block, int from, byte delimiter) {
        for (int i = from; i < block.length - 1; i++) {
            if (block[i] == '"' && (isPad(block[i + 1], delimiter) || (i > from && isPad(block[i - 1], delimiter)))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isPad(byte character, byte delimiter) {
        return (character == ' ' || character == '\t') && character != delimiter;
    }

    @Override
    protected void beginRecord(long startingLineNumber) {
        if (!ended) {
            records.line = firstLine + (int) startingLineNumber - 1;
            records.begin();
            width = 0;
            quoted = false;
        }
    }

    @Override
    protected void addField(char[] chars, int offset, int length, boolean inQuotes) {
        Records.requireShort(length);
        width++;
        quoted = inQuotes;
        if (length > 0 && chars[offset + length - 1] == END) {
            ended = true;
            return;
        }
        if (cell.length < length) {
            cell = new byte[2 * length];
        }
        for (int i = 0; i < length; i++) {
            cell[i] = (byte) chars[offset + i];
        }
        records.add(cell, 0, length);
    }

    @Override
    protected void setComment(char[] chars, int offset, int length) {
        throw new IllegalStateException("the parser is not set to read comments");
    }

    @Override
    protected void setEmpty() {
        width = 0;
    }

    @Override
    protected RecordType getRecordType() {
        return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
        return width;
    }

    @Override
    protected QuotedRecords buildRecord() {
        return this;
    }
}
