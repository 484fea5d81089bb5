package io.ogive.input.file.csv;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ogive.input.file.ByteSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Text in another encoding, as UTF-8. What cannot be decoded becomes U+FFFD, and is refused if it is in use. */
final class Utf8Stream extends InputStream {
    private static final int SAMPLE_BYTES = 1 << 10;

    private final Reader reader;
    private final char[] chars = new char[1 << 14];
    private ByteBuffer ready = ByteBuffer.allocate(0);

    private Utf8Stream(InputStream raw, Charset encoding) {
        reader = new InputStreamReader(raw, encoding);
    }

    /** A byte-order mark, which is left out, overrules the encoding that was given. */
    static InputStream of(ByteSource source, @Nullable Charset given) throws IOException {
        byte[] start = source.peek(SAMPLE_BYTES);
        Charset encoding = given == null || given.name().equals("UTF-16") ? unmarked(start) : given;
        for (Charset marked : List.of(UTF_8, UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE)) {
            byte[] mark = "\uFEFF".getBytes(marked);
            if (start.length >= mark.length && Arrays.equals(start, 0, mark.length, mark, 0, mark.length)) {
                source.stream().skipNBytes(mark.length);
                encoding = marked;
                break;
            }
        }
        return encoding.equals(UTF_8) ? source.stream() : new Utf8Stream(source.stream(), encoding);
    }

    /** In UTF-16, digits, delimiters and line ends all have a zero byte on the same side. Other text has no zeros. */
    private static Charset unmarked(byte[] start) {
        int[] zeros = new int[2];
        for (int i = 0; i < start.length; i++) {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }
        int most = Math.max(zeros[0], zeros[1]);
        if (most <= start.length / 32 || most < 4 * Math.min(zeros[0], zeros[1])) {
            return UTF_8;
        }
        return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    }

    @Override
    public int read() throws IOException {
        return refill() ? Byte.toUnsignedInt(ready.get()) : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (!refill()) {
            return -1;
        }
        int count = Math.min(length, ready.remaining());
        ready.get(into, offset, count);
        return count;
    }

    private boolean refill() throws IOException {
        if (!ready.hasRemaining()) {
            int count = reader.read(chars, 0, chars.length - 1);
            if (count < 0) {
                return false;
            }
            if (Character.isHighSurrogate(chars[count - 1]) && reader.read(chars, count, 1) > 0) {
                count++;
            }
            ready = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
        }
        return true;
    }
}
