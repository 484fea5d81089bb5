package io.ogive.input.file;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ogive.MemoryBudget;
import io.ogive.input.ReadOptions;
import io.ogive.kernel.BadInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** The bytes of a file, a pipe or standard input, unpacked if they are gzipped. Reading them reports progress. */
public final class ByteSource implements AutoCloseable {
    private static final byte[] GZIP = {0x1f, (byte) 0x8b};
    private static final int BUFFER_BYTES = 1 << 16;

    /** What messages call it. */
    public final Path name;

    private InputStream stream;
    private boolean inPlace;

    private ByteSource(Path name, InputStream raw, long size, ReadOptions.Progress progress) {
        this.name = name;
        stream = new BufferedInputStream(new Counted(raw, size, progress), BUFFER_BYTES);
        inPlace = size >= 0;
    }

    public static ByteSource open(Path file, ReadOptions.Progress progress) {
        ByteSource source;
        if (file.toString().equals("-")) {
            source = new ByteSource(Path.of("standard input"), System.in, -1, progress);

        } else {
            try {
                long size = Files.isRegularFile(file) ? Files.size(file) : -1;
                source = new ByteSource(file, Files.newInputStream(file), size, progress);
            } catch (IOException failure) {
                throw unreadable(file, failure);
            }
        }
        try {
            if (Arrays.equals(source.peek(GZIP.length), GZIP)) {
                source.stream = new BufferedInputStream(new GZIPInputStream(source.stream, BUFFER_BYTES), BUFFER_BYTES);
                source.inPlace = false;
            }
            return source;
        } catch (IOException failure) {
            source.close();
            throw source.unreadable(failure);
        }
    }

    /** The next bytes, or as many as there are, which stay unread. */
    public byte[] peek(int count) throws IOException {
        stream.mark(count);
        byte[] start = stream.readNBytes(count);
        stream.reset();
        return start;
    }

    /** Buffered. */
    public InputStream stream() {
        return stream;
    }

    /** In place of {@link #stream}, for formats that need to seek: the file itself, or a copy that has no name. */
    public MemorySegment mapped(MemoryBudget memory) throws IOException {
        if (inPlace) {
            return map(name);
        }
        Path folder = memory.folder();
        try (FileChannel copy = createCopy(folder)) {
            byte[] buffer = new byte[BUFFER_BYTES];
            for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
                write(ByteBuffer.wrap(buffer, 0, count), copy, folder);
            }
            return copy.map(FileChannel.MapMode.READ_ONLY, 0, copy.size(), Arena.ofAuto());
        }
    }

    /** On Unix, DELETE_ON_CLOSE unlinks the file as it is opened. */
    private FileChannel createCopy(Path folder) {
        try {
            return FileChannel.open(Files.createTempFile(folder, "ogive-", ".data"), READ, WRITE, DELETE_ON_CLOSE);
        } catch (IOException failure) {
            throw uncopied(folder, failure);
        }
    }

    private void write(ByteBuffer bytes, FileChannel copy, Path folder) {
        try {
            while (bytes.hasRemaining()) {
                copy.write(bytes);
            }
        } catch (IOException failure) {
            throw uncopied(folder, failure);
        }
    }

    private UncheckedIOException uncopied(Path folder, IOException failure) {
        return new UncheckedIOException(
                name + " must be copied to be read, and the copy cannot be written to " + folder + ": "
                        + failure.getMessage() + ". Make room there, or name another temporary folder",
                failure);
    }

    public BadInputException unreadable(Exception failure) {
        return unreadable(name, failure);
    }

    private static BadInputException unreadable(Path file, Exception failure) {
        Throwable cause = failure instanceof UncheckedIOException ? failure.getCause() : failure;
        String why = switch (cause) {
            case NoSuchFileException _ -> "there is no such file";
            case AccessDeniedException _ -> "permission is denied";
            case EOFException _ -> "it is cut short";
            case ZipException damage -> "its compressed data are damaged (" + damage.getMessage() + ")";
            case null, default -> String.valueOf(failure.getMessage());
        };
        return new BadInputException("cannot read " + file + ": " + why);
    }

    @Override
    public void close() {
        try {
            stream.close();
        } catch (IOException failure) {
            throw unreadable(failure);
        }
    }

    private static final class Counted extends InputStream {
        private final InputStream raw;
        private final long size;
        private final ReadOptions.Progress progress;
        private long done;
        private boolean ended;

        Counted(InputStream raw, long size, ReadOptions.Progress progress) {
            this.raw = raw;
            this.size = size;
            this.progress = progress;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = ended ? -1 : raw.read(into, offset, length);
            ended = count < 0;
            if (count > 0) {
                done += count;
                progress.reached(done, size);
            }
            return count;
        }

        /** Gzip looks for a further member only if this is positive, and a pipe may merely be slow. */
        @Override
        public int available() {
            return ended ? 0 : 1;
        }

        @Override
        public void close() throws IOException {
            raw.close();
        }
    }

    public static MemorySegment map(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), Arena.ofAuto());
        }
    }
}
