package io.ogive.input.file.stata;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ogive.input.file.TypedRows;
import io.ogive.kernel.BadInputException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A position in a Stata file. Every read is checked against the file's size before anything is allocated for it. */
final class DtaBytes {
    private static final ValueLayout.OfLong BIG_ENDIAN_LONG =
            ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.BIG_ENDIAN);

    private final String file;
    private final MemorySegment bytes;
    private final @Nullable Charset legacy;

    /** Whether the format says that its text is UTF-8. */
    boolean unicode;

    boolean bigEndian;

    /** Set it only to a position that has been passed. */
    long position;

    DtaBytes(String file, MemorySegment bytes, @Nullable Charset legacy) {
        this.legacy = legacy;
        this.file = file;
        this.bytes = bytes;
    }

    long remaining() {
        return bytes.byteSize() - position;
    }

    /** Passes some bytes, and returns the position of the first. */
    long skip(long count) {
        if (count < 0 || count > remaining()) {
            throw damaged("it ends too early");
        }
        position += count;
        return position - count;
    }

    /** An unsigned whole number of one to eight bytes. */
    long unsigned(int width) {
        return unsignedAt(skip(width), width);
    }

    long unsignedAt(long offset, int width) {
        if (offset <= bytes.byteSize() - Long.BYTES) {
            long word = bytes.get(BIG_ENDIAN_LONG, offset);
            int spare = Long.SIZE - Byte.SIZE * width;
            return bigEndian ? word >>> spare : Long.reverseBytes(word) << spare >>> spare;
        }
        long value = 0;
        for (int i = 0; i < width; i++) {
            value = value << Byte.SIZE | (bytes.get(JAVA_BYTE, offset + (bigEndian ? i : width - 1 - i)) & 0xFF);
        }
        return value;
    }

    /** Passes a tag if it comes next. */
    boolean accept(String tag) {
        boolean found = tag.length() <= remaining()
                && Arrays.equals(bytes.asSlice(position, tag.length()).toArray(JAVA_BYTE), tag.getBytes(US_ASCII));
        position += found ? tag.length() : 0;
        return found;
    }

    void expect(String tag) {
        if (!accept(tag)) {
            throw damaged(
                    tag.length() > remaining() ? "it ends too early" : "byte " + position + " should start " + tag);
        }
    }

    String text(int width) {
        return textAt(skip(width), width);
    }

    /** The text in a field, up to its first zero byte. Formats before 118 do not say how theirs is encoded. */
    String textAt(long offset, long width) {
        int length = 0;
        boolean ascii = true;
        for (byte next; length < width && (next = bytes.get(JAVA_BYTE, offset + length)) != 0; length++) {
            ascii &= next > 0;
            if (length == TypedRows.LONGEST_TEXT) {
                throw TypedRows.tooLong(file);
            }
        }
        byte[] text = bytes.asSlice(offset, length).toArray(JAVA_BYTE);
        if (legacy != null && !unicode) {
            return new String(text, legacy);
        }
        try {
            return ascii
                    ? new String(text, US_ASCII)
                    : UTF_8.newDecoder().decode(ByteBuffer.wrap(text)).toString();
        } catch (CharacterCodingException notUnicode) {
            return new String(text, legacy == null ? Charset.forName("windows-1252") : legacy);
        }
    }

    BadInputException damaged(String why) {
        return new BadInputException(file + " is a damaged Stata file: " + why);
    }
}
