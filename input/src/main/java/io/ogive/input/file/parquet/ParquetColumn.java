package io.ogive.input.file.parquet;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.Validity;
import dev.hardwood.schema.ColumnSchema;
import io.ogive.input.Floats;
import io.ogive.input.file.TypedRows;
import io.ogive.kernel.BadInputException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Locale;
import java.util.UUID;

/** Hands the values of one flat Parquet column to {@link TypedRows}, one at a time. */
final class ParquetColumn implements AutoCloseable {
    private static final int BATCH_ROWS = 1 << 13;

    /** Twice the digits of the widest decimal that Arrow writes. */
    private static final int LARGEST_SCALE = 152;

    private enum Kind {
        BOOLEAN,
        FLOAT,
        DOUBLE,
        HALF,
        SIGNED,
        UNSIGNED,
        DECIMAL,
        DATE,
        TEXT,
        UUID,
        NULL
    }

    private final Path file;
    private final ColumnSchema schema;
    private final TypedRows records;
    private final Kind kind;
    private final int scale;
    private final ColumnReader reader;
    private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    private Validity validity = Validity.NO_NULLS;
    private int size;
    private int index;

    ParquetColumn(Path file, ParquetFileReader source, ColumnSchema schema, TypedRows records) {
        this.file = file;
        this.schema = schema;
        this.records = records;
        kind = kind();
        scale = schema.logicalType() instanceof LogicalType.DecimalType decimal ? decimal.scale() : 0;
        if (scale < 0 || scale > LARGEST_SCALE) {
            throw new IllegalStateException("a decimal has the scale " + scale);
        }
        reader = source.buildColumnReader(schema.columnIndex())
                .batchSize(BATCH_ROWS)
                .build();
    }

    private Kind kind() {
        return switch (schema.logicalType()) {
            case null ->
                switch (schema.type()) {
                    case BOOLEAN -> Kind.BOOLEAN;
                    case FLOAT -> Kind.FLOAT;
                    case DOUBLE -> Kind.DOUBLE;
                    case INT32, INT64 -> Kind.SIGNED;
                    // Impala and old versions of Spark do not mark their strings.
                    case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> Kind.TEXT;
                    case INT96 -> throw unusable(file, ParquetFrames.name(schema.name()), "timestamp values");
                };
            case LogicalType.IntType whole -> whole.isSigned() ? Kind.SIGNED : Kind.UNSIGNED;
            case LogicalType.DecimalType _ -> Kind.DECIMAL;
            case LogicalType.Float16Type _ -> Kind.HALF;
            case LogicalType.StringType _, LogicalType.EnumType _, LogicalType.JsonType _ -> Kind.TEXT;
            case LogicalType.DateType _ -> Kind.DATE;
            case LogicalType.UuidType _ -> Kind.UUID;
            case LogicalType.NullType _ -> Kind.NULL;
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

    void next(int slot) {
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
            return;
        }
        switch (kind) {
            case NULL -> records.missing(slot);
            case BOOLEAN -> records.logical(slot, reader.getBooleans()[i]);
            case DOUBLE -> records.number(slot, reader.getDoubles()[i]);
            case FLOAT -> records.number(slot, Floats.widened(reader.getFloats()[i]));
            case HALF ->
                records.number(
                        slot,
                        Float.float16ToFloat(
                                bytes(i).order(ByteOrder.LITTLE_ENDIAN).getShort()));
            case SIGNED -> records.whole(slot, whole(i));
            case UNSIGNED -> unsigned(slot, i);
            case DECIMAL -> records.decimal(slot, decimal(i));
            case DATE -> records.text(slot, LocalDate.ofEpochDay(whole(i)).toString());
            case TEXT -> records.text(slot, text(i));
            case UUID -> {
                ByteBuffer halves = bytes(i);
                records.text(slot, new UUID(halves.getLong(), halves.getLong()).toString());
            }
        }
    }

    private long whole(int i) {
        return schema.type() == PhysicalType.INT32 ? reader.getInts()[i] : reader.getLongs()[i];
    }

    private void unsigned(int slot, int i) {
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
        ByteBuffer bytes = bytes(i);
        return new BigDecimal(new BigInteger(reader.getBinaryValues(), bytes.position(), bytes.remaining()), scale);
    }

    private ByteBuffer bytes(int i) {
        int[] offsets = reader.getBinaryOffsets();
        return ByteBuffer.wrap(reader.getBinaryValues(), offsets[i], offsets[i + 1] - offsets[i]);
    }

    private String text(int i) {
        try {
            return utf8.decode(bytes(i)).toString();
        } catch (CharacterCodingException notText) {
            throw unusable(file, ParquetFrames.name(schema.name()), "bytes that are not UTF-8 text");
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}
