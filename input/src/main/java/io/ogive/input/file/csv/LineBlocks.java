package io.ogive.input.file.csv;

import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;

/** Cuts a stream into blocks of whole lines. The cuts depend on the bytes alone, and may fall inside quotes. */
final class LineBlocks {
    /** Small enough to stay in a core's cache while it is parsed. */
    static final int BLOCK_BYTES = 1 << 18;

    static final int MOST_ROW_BYTES = 16_000_000;

    private final Path file;
    private final InputStream stream;
    private byte[] rest = {};
    private boolean ended;

    LineBlocks(Path file, InputStream stream) {
        this.file = file;
        this.stream = stream;
    }

    /** Empty at the end of the stream. Every line has its line end, even the last. */
    byte[] next() throws IOException {
        while (!ended) {
            int kept = rest.length;
            if (kept > MOST_ROW_BYTES) {
                throw new BadInputException(file + " has a line of more than " + MOST_ROW_BYTES + " bytes");
            }
            byte[] bytes = Arrays.copyOf(rest, Math.min(kept + Math.max(kept, BLOCK_BYTES), MOST_ROW_BYTES + 1));
            int length = kept + stream.readNBytes(bytes, kept, bytes.length - kept);
            if (length < bytes.length) {
                ended = true;
                boolean complete = length == 0 || isLineEnd(bytes[length - 1]);
                bytes[length] = '\n';
                return Arrays.copyOf(bytes, complete ? length : length + 1);
            }
            // A last CR may be half of a CRLF.
            int cut = bytes[length - 1] == '\r' ? length - 1 : length;
            while (cut > 0 && !isLineEnd(bytes[cut - 1])) {
                cut--;
            }
            rest = Arrays.copyOfRange(bytes, cut, length);
            if (cut > 0) {
                return Arrays.copyOf(bytes, cut);
            }
        }
        return new byte[0];
    }

    static boolean isLineEnd(byte character) {
        return character == '\n' || character == '\r';
    }

    /** Where the line starts that is {@code count} lines on, or the block's length if there are fewer. */
    static int skip(byte[] block, int from, long count) {
        int position = from;
        for (long line = 0; line < count && position < block.length; line++) {
            while (!isLineEnd(block[position])) {
                position++;
            }
            position = after(block, position);
        }
        return position;
    }

    /** The position after the LF, CR or CRLF that starts here. */
    static int after(byte[] block, int end) {
        return block[end] == '\r' && end + 1 < block.length && block[end + 1] == '\n' ? end + 2 : end + 1;
    }

    static byte[] join(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
