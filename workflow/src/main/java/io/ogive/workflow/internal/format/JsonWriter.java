package io.ogive.workflow.internal.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Writes one JSON object on one line. Numbers keep every bit, and those that are not finite are null. */
public final class JsonWriter {
    /** Of what the commands print. It is raised when a key changes its meaning, and not when one is added. */
    private static final int FORMAT = 1;

    /** The members of an object. */
    public interface Content {
        void writeTo(JsonWriter json) throws IOException;
    }

    private final JsonGenerator generator;

    /** The line of a report. */
    public static String of(Content content) {
        return of(FORMAT, content);
    }

    public static String of(int format, Content content) {
        StringWriter out = new StringWriter();
        try (JsonGenerator generator = new JsonFactory().createGenerator(out)) {
            generator.writeStartObject();
            generator.writeNumberField("format", format);
            content.writeTo(new JsonWriter(generator));
            generator.writeEndObject();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return out + "\n";
    }

    private JsonWriter(JsonGenerator generator) {
        this.generator = generator;
    }

    public JsonWriter put(String key, @Nullable String value) throws IOException {
        generator.writeStringField(key, value);
        return this;
    }

    public JsonWriter put(String key, boolean value) throws IOException {
        generator.writeBooleanField(key, value);
        return this;
    }

    public JsonWriter put(String key, long value) throws IOException {
        generator.writeNumberField(key, value);
        return this;
    }

    public JsonWriter put(String key, double value) throws IOException {
        generator.writeFieldName(key);
        number(value);
        return this;
    }

    public JsonWriter put(String key, double[][] matrix) throws IOException {
        array(key);
        for (double[] row : matrix) {
            generator.writeStartArray();
            for (double value : row) {
                number(value);
            }
            end();
        }
        return end();
    }

    /** A list of so many numbers. */
    public JsonWriter put(String key, int count, IntToDoubleFunction values) throws IOException {
        array(key);
        for (int i = 0; i < count; i++) {
            number(values.applyAsDouble(i));
        }
        return end();
    }

    public JsonWriter put(String key, List<String> values) throws IOException {
        array(key);
        for (String value : values) {
            generator.writeString(value);
        }
        return end();
    }

    public JsonWriter put(String key, Map<String, Long> counts) throws IOException {
        object(key);
        for (Map.Entry<String, Long> count : counts.entrySet()) {
            generator.writeNumberField(count.getKey(), count.getValue().longValue());
        }
        return end();
    }

    public JsonWriter object(String key) throws IOException {
        generator.writeObjectFieldStart(key);
        return this;
    }

    public JsonWriter array(String key) throws IOException {
        generator.writeArrayFieldStart(key);
        return this;
    }

    /** Starts an object in the open array. */
    public JsonWriter element() throws IOException {
        generator.writeStartObject();
        return this;
    }

    /** Ends the innermost object or array. */
    public JsonWriter end() throws IOException {
        if (generator.getOutputContext().inArray()) {
            generator.writeEndArray();
        } else {
            generator.writeEndObject();
        }
        return this;
    }

    private void number(double value) throws IOException {
        if (Double.isFinite(value)) {
            generator.writeNumber(value);
        } else {
            generator.writeNull();
        }
    }
}
