package io.ogive.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads the estimates back from the output of {@code fit --json}, by parameter name. */
final class SavedEstimates {
    private SavedEstimates() {}

    static Map<String, Double> read(Path file) {
        Map<String, Double> estimates = new LinkedHashMap<>();
        try (InputStream stream = Files.newInputStream(file);
                JsonParser json = new JsonFactory().createParser(stream)) {
            boolean isObject = json.nextToken() == JsonToken.START_OBJECT;
            while (isObject && json.nextToken() == JsonToken.FIELD_NAME) {
                boolean wanted = json.currentName().equals("parameters");
                if (json.nextToken() == JsonToken.START_ARRAY && wanted) {
                    while (json.nextToken() != JsonToken.END_ARRAY) {
                        parameter(json, estimates, file);
                    }
                }
                json.skipChildren();
            }
        } catch (NoSuchFileException absent) {
            throw new BadInputException("--start must be zero or a file, but there is no file " + file);
        } catch (JsonProcessingException malformed) {
            throw refusal(file, "it is not JSON");
        } catch (IOException failure) {
            throw new BadInputException("--start cannot read " + file + ": " + failure.getMessage());
        }
        if (estimates.isEmpty()) {
            throw refusal(file, "it has no parameters");
        }
        return estimates;
    }

    private static void parameter(JsonParser json, Map<String, Double> estimates, Path file) throws IOException {
        String name = null;
        double estimate = Double.NaN;
        boolean isObject = json.currentToken() == JsonToken.START_OBJECT;
        while (isObject && json.nextToken() == JsonToken.FIELD_NAME) {
            String key = json.currentName();
            JsonToken value = json.nextToken();
            if (key.equals("name") && value == JsonToken.VALUE_STRING) {
                name = json.getText();
            } else if (key.equals("estimate") && value.isNumeric()) {
                estimate = json.getDoubleValue();
            }
            json.skipChildren();
        }
        if (name == null) {
            throw refusal(file, "a parameter has no name");
        }
        if (!Double.isFinite(estimate)) {
            throw refusal(file, name + " has no finite estimate");
        }
        if (estimates.put(name, estimate) != null) {
            throw refusal(file, "it has " + name + " twice");
        }
    }

    private static BadInputException refusal(Path file, String why) {
        return new BadInputException("--start takes the output of fit --json, but cannot use " + file + ": " + why);
    }
}
