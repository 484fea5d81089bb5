package io.ogive.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ogive.cli.Main;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;

/** One command line, run in this process, and what it printed. */
record Run(int status, String out, String err) {
    private static final ObjectMapper MAPPER =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /** Arguments may be paths and numbers as well as text. */
    static Run ogive(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                out, err, Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    Run succeeds() {
        return exits(0);
    }

    /** Asserts the status, and that standard error has each of the words and no stack trace. */
    Run exits(int expected, String... mentions) {
        assertEquals(expected, status, err);
        assertFalse(err.contains("\tat ") || err.contains("Exception"), err);
        for (String word : mentions) {
            assertTrue(err.contains(word), () -> "'" + word + "' is not in: " + err);
        }
        return this;
    }

    /** Asserts bad input: status 2, no result, and one message that has each of the words. */
    void isRefused(String... mentions) {
        exits(2, mentions);
        assertEquals("", out);
        assertTrue(err.startsWith("error: ") && err.lastIndexOf("\nerror: ") < 0, err);
    }

    Run prints(String... texts) {
        for (String text : texts) {
            assertTrue(out.contains(text), () -> "'" + text + "' is not in:\n" + out);
        }
        return this;
    }

    /** The cells that follow a label in the printed table. */
    List<String> row(String label) {
        return out.lines()
                .map(line -> List.of(line.strip().split(" {2,}", -1)))
                .filter(cells -> cells.size() > 1 && cells.getFirst().equals(label))
                .map(cells -> cells.subList(1, cells.size()))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no row " + label + " in:\n" + out));
    }

    JsonNode json() {
        try {
            return MAPPER.readTree(out);
        } catch (JsonProcessingException failure) {
            throw new AssertionError("not one JSON object: " + out, failure);
        }
    }

    JsonNode parameter(String name) {
        for (JsonNode parameter : json().required("parameters")) {
            if (parameter.required("name").asText().equals(name)) {
                return parameter;
            }
        }
        throw new AssertionError("no parameter " + name + " in: " + out);
    }

    /** Asserts an estimate to a thousandth of its error, and the error to a thousandth of itself. */
    Run estimates(String name, double estimate, double error) {
        assertEquals(estimate, number(name, "estimate"), 1e-3 * error, name);
        assertEquals(error, number(name, "se"), 1e-3 * error, name);
        return this;
    }

    Run reaches(double logLikelihood) {
        assertEquals(logLikelihood, json().required("logLik").doubleValue(), 1e-5);
        return this;
    }

    /** Asserts the same parameters, errors and log-likelihood as another run. */
    Run agreesWith(Run other) {
        assertEquals(
                other.json().required("parameters").size(),
                json().required("parameters").size());
        for (JsonNode parameter : other.json().required("parameters")) {
            estimates(
                    parameter.required("name").asText(),
                    parameter.required("estimate").doubleValue(),
                    parameter.required("se").doubleValue());
        }
        return reaches(other.json().required("logLik").doubleValue());
    }

    /** One number of a parameter's JSON, such as its "estimate". */
    double number(String name, String key) {
        JsonNode value = parameter(name).required(key);
        assertTrue(value.isNumber(), () -> key + " of " + name + " is " + value);
        return value.doubleValue();
    }
}
