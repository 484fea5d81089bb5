package io.ogive.workflow.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.ogive.kernel.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value in a JSON file. One that is absent or of another type than is asked for is refused, by its path. */
public final class JsonValue {
    private static final Object NULL = new Object();

    /** What every refusal starts with. */
    private final String preface;

    private final String path;
    private final Object content;

    private JsonValue(String preface, String path, Object content) {
        this.preface = preface;
        this.path = path;
        this.content = content;
    }

    /** Reads a file that holds one object. */
    public static JsonValue read(Path file, String preface) {
        try (InputStream stream = Files.newInputStream(file)) {
            return read(stream, preface);
        } catch (IOException failure) {
            throw new BadInputException(preface + ": "
                    + (failure instanceof NoSuchFileException ? "there is no such file" : WholeFile.reason(failure)));
        }
    }

    public static JsonValue parse(String text, String preface) {
        return read(new ByteArrayInputStream(text.getBytes(UTF_8)), preface);
    }

    private static JsonValue read(InputStream stream, String preface) {
        JsonValue root = new JsonValue(preface, "", NULL);
        try (JsonParser json = new JsonFactory().createParser(stream)) {
            json.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
            json.enable(JsonParser.Feature.USE_FAST_DOUBLE_PARSER);
            if (json.nextToken() == JsonToken.START_OBJECT) {
                Object content = parse(json);
                if (json.nextToken() == null) {
                    return new JsonValue(preface, "", content);
                }
            }
            throw root.refusal("it is not JSON with one object");

        } catch (JsonProcessingException malformed) {
            throw root.refusal("it is not JSON, or is damaged or cut short");
        } catch (IOException failure) {
            throw root.refusal(WholeFile.reason(failure));
        }
    }

    /** The parser bounds the depth. */
    private static Object parse(JsonParser json) throws IOException {
        JsonToken token = json.currentToken();
        if (token == JsonToken.START_OBJECT) {
            Map<String, Object> fields = new LinkedHashMap<>();
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String key = json.currentName();
                json.nextToken();
                fields.put(key, parse(json));
            }
            return fields;
        }
        if (token == JsonToken.START_ARRAY) {
            List<Object> elements = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                elements.add(parse(json));
            }
            return elements;
        }
        return switch (token) {
            case VALUE_STRING -> json.getText();
            case VALUE_NUMBER_INT -> json.getNumberValue();
            case VALUE_NUMBER_FLOAT -> json.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
            default -> NULL;
        };
    }

    /** Whether a key is there with a value other than null. */
    public boolean has(String key) {
        Object value = content instanceof Map<?, ?> fields ? fields.get(key) : null;
        return value != null && !value.equals(NULL);
    }

    public JsonValue get(String key) {
        String member = path.isEmpty() ? key : path + "." + key;
        Object value = as(Map.class, "an object").get(key);
        if (value == null) {
            throw refusal("it is damaged: " + member + " is missing");
        }
        return new JsonValue(preface, member, value);
    }

    public List<String> keys() {
        Map<?, ?> fields = as(Map.class, "an object");
        return fields.keySet().stream().map(String::valueOf).toList();
    }

    public List<JsonValue> elements() {
        List<JsonValue> elements = new ArrayList<>();
        for (Object element : as(List.class, "a list")) {
            elements.add(new JsonValue(preface, path + "[" + elements.size() + "]", element));
        }
        return elements;
    }

    public String text() {
        return as(String.class, "text");
    }

    @Nullable
    public String textOrNull(String key) {
        return has(key) ? get(key).text() : null;
    }

    public List<String> texts() {
        return elements().stream().map(JsonValue::text).toList();
    }

    /** NaN for null. */
    public double number() {
        return content.equals(NULL) ? Double.NaN : as(Number.class, "a number").doubleValue();
    }

    /** A list of them. A covariance has millions, so only one that is no number is given its path. */
    public double[] numbers() {
        List<?> elements = as(List.class, "a list");
        double[] numbers = new double[elements.size()];
        for (int i = 0; i < numbers.length; i++) {
            Object element = elements.get(i);
            numbers[i] = element instanceof Number number
                    ? number.doubleValue()
                    : new JsonValue(preface, path + "[" + i + "]", element).number();
        }
        return numbers;
    }

    /** With all the digits that a double would lose. */
    public long whole() {
        return as(Number.class, "a number").longValue();
    }

    /** Whether it is text, and not a number or anything else. */
    public boolean isText() {
        return content instanceof String;
    }

    /** An object of counts, in its order. */
    public Map<String, Long> counts() {
        Map<String, Long> counts = new LinkedHashMap<>();
        keys().forEach(key -> counts.put(key, (long) get(key).number()));
        return Collections.unmodifiableMap(counts);
    }

    public int count() {
        double number = number();
        if (!(number >= 1 && number == (int) number)) {
            throw mismatch("a positive whole number");
        }
        return (int) number;
    }

    public boolean truth() {
        return as(Boolean.class, "true or false");
    }

    /** The constant that {@link EnumNames} spells so. */
    public <T> T choice(T[] choices) {
        for (T choice : choices) {
            if (EnumNames.of(choice).equals(text())) {
                return choice;
            }
        }
        throw mismatch("one of " + EnumNames.list(choices));
    }

    private <T> T as(Class<T> type, String description) {
        if (!type.isInstance(content)) {
            throw mismatch(description);
        }
        return type.cast(content);
    }

    public BadInputException mismatch(String expected) {
        return refusal("it is damaged: " + path + " must be " + expected);
    }

    public BadInputException refusal(String why) {
        return new BadInputException(preface + ": " + why);
    }
}
