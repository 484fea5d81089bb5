package io.ogive.input.file.parquet;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import dev.hardwood.metadata.ColumnChunk;
import dev.hardwood.metadata.ColumnMetaData;
import dev.hardwood.metadata.CompressionCodec;
import io.ogive.kernel.BadInputException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * Checks the sizes that a Parquet file states before Hardwood and the native codecs allocate by them. The footer and
 * the page headers are in Thrift's compact protocol, and the field numbers are those of {@code parquet.thrift}.
 */
final class ParquetFrames {
    private static final ValueLayout.OfInt INT = JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final int PAR1 = 0x3152_4150;
    private static final int DEEPEST = 32;

    /** Pages are about a megabyte. Up to this size one is believed, as some writers misstate their totals. */
    private static final long PLAUSIBLE_PAGE = 1 << 24;

    // The fields of a page's header; those of an inner header have its number in their hundreds.
    private static final int PLAIN_SIZE = 2;
    private static final int PACKED_SIZE = 3;
    private static final int VALUES = 501;
    private static final int DICTIONARY_VALUES = 701;
    private static final int V2_VALUES = 801;
    private static final int V2_DEFINITION_BYTES = 805;
    private static final int V2_REPETITION_BYTES = 806;
    private static final int V2_IS_PACKED = 807;

    /** Hardwood takes a dot in a name for a step into a record, so it is shown this in a dot's place. */
    private static final char DOT_STAND_IN = 1;

    // The fields of the footer that hold columns' names.
    private static final int SCHEMA_NAME = 204;
    private static final int CHUNK_PATH = 4_01_03_03;

    private static final Set<CompressionCodec> CODECS = Set.of(
            CompressionCodec.UNCOMPRESSED, CompressionCodec.SNAPPY, CompressionCodec.GZIP, CompressionCodec.ZSTD);

    private final Path file;
    private final MemorySegment bytes;
    private final Map<Integer, Long> fields = new HashMap<>();
    private final NavigableSet<Long> dots = new TreeSet<>();
    private long position;

    ParquetFrames(Path file, MemorySegment bytes) {
        this.file = file;
        this.bytes = bytes;
    }

    void checkFooter() {
        long end = bytes.byteSize() - 2 * Integer.BYTES;
        require(end >= Integer.BYTES && bytes.get(INT, end + Integer.BYTES) == PAR1, "its end is missing");
        position = end - Integer.toUnsignedLong(bytes.get(INT, end));
        require(position >= Integer.BYTES, "its footer is longer than the file");
        struct(0, 0);
    }

    /** Some of the file as Hardwood is to see it, once the footer is checked. */
    ByteBuffer range(long offset, int length) {
        MemorySegment range = bytes.asSlice(offset, length);
        Set<Long> within = dots.subSet(offset, offset + length);
        if (within.isEmpty()) {
            return range.asByteBuffer();
        }
        ByteBuffer copy =
                ByteBuffer.allocateDirect(length).put(range.asByteBuffer()).flip();
        within.forEach(at -> copy.put((int) (at - offset), (byte) DOT_STAND_IN));
        return copy;
    }

    /** A name as the file spells it, from Hardwood's. */
    static String name(String seen) {
        return seen.replace(DOT_STAND_IN, '.');
    }

    void checkPages(ColumnChunk chunk, long rows) {
        ColumnMetaData about = chunk.metaData();
        if (!CODECS.contains(about.codec())) {
            throw new BadInputException(
                    file + " is compressed with " + about.codec() + "; save it with snappy, zstd or gzip");
        }
        require(about.numValues() == rows, "a column's length is not that of its rows");
        position = chunk.chunkStartOffset();
        long end = position + count(about.totalCompressedSize());
        long values = 0;
        while (values < rows) {
            fields.clear();
            struct(0, 0);
            long plain = field(PLAIN_SIZE);
            long body = position;
            skip(field(PACKED_SIZE));
            // Hardwood would wait for the rest of such a page for ever.
            require(position <= end, "a page runs past the end of its column");
            require(
                    plain <= Math.max(PLAUSIBLE_PAGE, about.totalUncompressedSize()),
                    "a page is larger than its column");
            require(field(DICTIONARY_VALUES) <= Byte.SIZE * plain, "a dictionary is larger than its page");
            long levels = field(V2_DEFINITION_BYTES) + field(V2_REPETITION_BYTES);
            require(levels <= Math.min(plain, field(PACKED_SIZE)), "a page is smaller than its parts");
            boolean packed = fields.getOrDefault(V2_IS_PACKED, 1L) == 1 && levels < field(PACKED_SIZE);
            if (packed && about.codec() == CompressionCodec.SNAPPY) {
                // Snappy writes as many bytes as its own preamble says, whatever the size of the buffer.
                position = body + levels;
                require(varint() == plain - levels, "a page misstates its size");
                position = body + field(PACKED_SIZE);
            }
            values += field(VALUES) + field(V2_VALUES);
        }
        require(values == rows, "a column has more values than rows");
    }

    private long field(int number) {
        long value = fields.getOrDefault(number, 0L);
        require(value >= 0 && value <= Integer.MAX_VALUE, "a page has an impossible size");
        return value;
    }

    private void struct(int outer, int depth) {
        int number = 0;
        for (int head = next(); head != 0; head = next()) {
            number = head >> 4 == 0 ? (int) signed() : number + (head >> 4);
            int type = head & 15;
            int key = 100 * outer + number;
            long value = type == 1 || type == 2 ? 2 - type : value(type, key, depth);
            if (depth < 2) {
                fields.put(key, value);
            }
        }
    }

    /** Passes a value, and returns it if it is a whole number. */
    private long value(int type, int key, int depth) {
        require(depth < DEEPEST, "its description is nested too deeply");
        switch (type) {
            case 1, 2, 3 -> skip(1);
            case 4, 5, 6 -> {
                return signed();
            }
            case 7 -> skip(Double.BYTES);
            case 8 -> {
                long size = count(varint());
                for (long at = position; (key == SCHEMA_NAME || key == CHUNK_PATH) && at < position + size; at++) {
                    if (bytes.get(JAVA_BYTE, at) == '.') {
                        dots.add(at);
                    }
                }
                skip(size);
            }
            case 9, 10 -> {
                int head = next();
                for (long left = count(head >> 4 == 15 ? varint() : head >> 4); left > 0; left--) {
                    value(head & 15, key, depth + 1);
                }
            }
            case 11 -> {
                long size = count(varint());
                int types = size == 0 ? 0 : next();
                for (long left = size; left > 0; left--) {
                    value(types >> 4, key, depth + 1);
                    value(types & 15, key, depth + 1);
                }
            }
            case 12 -> struct(key, depth + 1);
            default -> throw new IllegalStateException("its description cannot be read");
        }
        return 0;
    }

    private long signed() {
        long zigzag = varint();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    private long varint() {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = next();
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new IllegalStateException("its description cannot be read");
    }

    private int next() {
        skip(1);
        return Byte.toUnsignedInt(bytes.get(JAVA_BYTE, position - 1));
    }

    private void skip(long size) {
        position += count(size);
    }

    /** Each of a number of things takes at least a byte. */
    private long count(long size) {
        require(position >= 0 && size >= 0 && size <= bytes.byteSize() - position, "a part of it lies past its end");
        return size;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException(otherwise);
        }
    }
}
