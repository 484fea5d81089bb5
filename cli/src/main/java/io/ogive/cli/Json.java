package io.ogive.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes one JSON object on one line. Numbers keep every bit, and those that are not finite are null. */
final class Json implements AutoCloseable {
    /** Raised when a key changes its meaning, and not when one is added. */
    static final int FORMAT = 1;

    private final JsonGenerator generator;

    Json(Writer out) throws IOException {
        generator = new JsonFactory().createGenerator(out).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
        generator.writeStartObject();
        generator.writeNumberField("format", FORMAT);
    }

    Json put(String key, @Nullable String value) throws IOException {
        generator.writeStringField(key, value);
        return this;
    }

    Json put(String key, boolean value) throws IOException {
        generator.writeBooleanField(key, value);
        return this;
    }

    Json put(String key, long value) throws IOException {
        generator.writeNumberField(key, value);
        return this;
    }

    Json put(String key, double value) throws IOException {
        generator.writeFieldName(key);
        number(value);
        return this;
    }

    Json put(String key, double[][] matrix) throws IOException {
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

    Json put(String key, List<String> values) throws IOException {
        array(key);
        for (String value : values) {
            generator.writeString(value);
        }
        return end();
    }

    Json put(String key, Map<String, Long> counts) throws IOException {
        object(key);
        for (Map.Entry<String, Long> count : counts.entrySet()) {
            generator.writeNumberField(count.getKey(), count.getValue().longValue());
        }
        return end();
    }

    Json object(String key) throws IOException {
        generator.writeObjectFieldStart(key);
        return this;
    }

    Json array(String key) throws IOException {
        generator.writeArrayFieldStart(key);
        return this;
    }

    /** Starts an object in the open array. */
    Json element() throws IOException {
        generator.writeStartObject();
        return this;
    }

    /** Ends the innermost object or array. */
    Json end() throws IOException {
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

    @Override
    public void close() throws IOException {
        end();
        generator.writeRaw('\n');
        generator.close();
    }
}
