package io.ogive.input.file.parquet;

import dev.hardwood.Validity;
import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.BinaryValues;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.schema.ColumnSchema;
import io.ogive.input.Floats;
import io.ogive.input.file.Timestamps;
import io.ogive.input.file.TypedRows;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.JulianFields;
import java.util.Locale;
import java.util.UUID;
import java.util.function.IntConsumer;

/** Hands the values of one flat Parquet column to {@link TypedRows}, one at a time. */
final class ParquetColumn implements AutoCloseable {
    private static final int BATCH_ROWS = 1 << 13;

    /** Twice the digits of the widest decimal that Arrow writes. */
    private static final int LARGEST_SCALE = 152;

    private final Path file;
    private final ColumnSchema schema;
    private final TypedRows records;
    private final int slot;

    /** Takes the index in the batch of a value that is not null. */
    private final IntConsumer store;

    private final int scale;
    private final ColumnReader reader;
    private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    private Validity validity = Validity.NO_NULLS;
    private int size;
    private int index;

    ParquetColumn(Path file, ParquetFileReader source, ColumnSchema schema, TypedRows records, int slot)
            throws IOException {
        this.file = file;
        this.schema = schema;
        this.records = records;
        this.slot = slot;
        store = store();
        scale = schema.logicalType() instanceof LogicalType.DecimalType decimal ? decimal.scale() : 0;
        if (scale < 0 || scale > LARGEST_SCALE) {
            throw new IllegalStateException("a decimal has the scale " + scale);
        }
        reader = source.buildColumnReader(schema.columnIndex())
                .batchSize(BATCH_ROWS)
                .build();
    }

    private IntConsumer store() {
        return switch (schema.logicalType()) {
            case null ->
                switch (schema.type()) {
                    case BOOLEAN -> i -> records.logical(slot, reader.getBooleans()[i]);
                    case FLOAT -> i -> records.number(slot, Floats.widened(reader.getFloats()[i]));
                    case DOUBLE -> i -> records.number(slot, reader.getDoubles()[i]);
                    case INT32, INT64 -> i -> records.whole(slot, whole(i));
                    // Impala and old versions of Spark do not mark their strings.
                    case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> this::text;
                    case INT96 -> this::julianTimestamp;
                };
            case LogicalType.IntType whole -> whole.isSigned() ? i -> records.whole(slot, whole(i)) : this::unsigned;
            case LogicalType.DecimalType _ -> i -> records.decimal(slot, decimal(i));
            case LogicalType.Float16Type _ -> this::half;
            case LogicalType.StringType _, LogicalType.EnumType _, LogicalType.JsonType _ -> this::text;
            case LogicalType.DateType _ ->
                i -> records.text(slot, LocalDate.ofEpochDay(whole(i)).toString());
            case LogicalType.TimestampType stamp ->
                i -> records.text(slot, Timestamps.text(Instant.EPOCH.plus(whole(i), unit(stamp.unit()))));
            case LogicalType.TimeType time ->
                i -> records.text(
                        slot,
                        LocalTime.MIDNIGHT.plus(whole(i), unit(time.unit())).toString());
            case LogicalType.UuidType _ -> this::uuid;
            case LogicalType.NullType _ -> _ -> records.missing(slot);
            case LogicalType other -> {
                String type = other.getClass().getSimpleName().replace("Type", "");
                throw unusable(file, ParquetFrames.name(schema.name()), type.toLowerCase(Locale.ROOT) + " values");
            }
        };
    }

    static BadInputException unusable(Path file, String column, String what) {
        return new BadInputException("column " + column + " of " + file + " holds " + what
                + ", which a model cannot use; leave it out, or save it as a number or as text");
    }

    void next() throws IOException {
        while (index == size) {
            if (!reader.nextBatch()) {
                throw new IllegalStateException("column " + ParquetFrames.name(schema.name()) + " has too few values");
            }
            index = 0;
            size = reader.getRecordCount();
            validity = reader.getLeafValidity();
        }
        int i = index++;
        if (validity.isNull(i)) {
            records.missing(slot);
        } else {
            store.accept(i);
        }
    }

    private static ChronoUnit unit(LogicalType.TimeUnit unit) {
        return switch (unit) {
            case MILLIS -> ChronoUnit.MILLIS;
            case MICROS -> ChronoUnit.MICROS;
            case NANOS -> ChronoUnit.NANOS;
        };
    }

    /** Spark's and Impala's form: the nanoseconds of the day, and then the Julian day. */
    private void julianTimestamp(int i) {
        ByteBuffer bytes = bytes(i).order(ByteOrder.LITTLE_ENDIAN);
        long nanoseconds = bytes.getLong();
        LocalDate day = LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, bytes.getInt());
        records.text(slot, Timestamps.text(day.atStartOfDay().plusNanos(nanoseconds)));
    }

    private void half(int i) {
        short bits = bytes(i).order(ByteOrder.LITTLE_ENDIAN).getShort();
        records.number(slot, Float.float16ToFloat(bits));
    }

    private void uuid(int i) {
        ByteBuffer halves = bytes(i);
        records.text(slot, new UUID(halves.getLong(), halves.getLong()).toString());
    }

    private long whole(int i) {
        return schema.type() == PhysicalType.INT32 ? reader.getInts()[i] : reader.getLongs()[i];
    }

    private void unsigned(int i) {
        long value = schema.type() == PhysicalType.INT32 ? whole(i) & 0xFFFF_FFFFL : whole(i);
        if (value >= 0) {
            records.whole(slot, value);
        } else {
            records.text(slot, Long.toUnsignedString(value));
        }
    }

    private BigDecimal decimal(int i) {
        if (schema.type() == PhysicalType.INT32 || schema.type() == PhysicalType.INT64) {
            return BigDecimal.valueOf(whole(i), scale);
        }
        return new BigDecimal(new BigInteger(reader.getBinaryValues().getBinary(i)), scale);
    }

    private ByteBuffer bytes(int i) {
        BinaryValues values = reader.getBinaryValues();
        return ByteBuffer.wrap(values.buffer(i), values.start(i), values.length(i));
    }

    private void text(int i) {
        try {
            records.text(slot, utf8.decode(bytes(i)).toString());
        } catch (CharacterCodingException notText) {
            throw unusable(file, ParquetFrames.name(schema.name()), "bytes that are not UTF-8 text");
        }
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
