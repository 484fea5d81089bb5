package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ruud (1991), table 1, to the digits that R's survreg gives. */
class RuudTableTest {
    private record Row(String name, double estimate, double error) {}

    private static final double LOG_LIKELIHOOD = -704.731070724163;
    private static final List<Row> TABLE = List.of(
            new Row("affairs~(Intercept)", 7.608487067, 3.905987023),
            new Row("affairs~gendermale", 0.9457873256, 1.062865575),
            new Row("affairs~age", -0.1926982765, 0.08096836025),
            new Row("affairs~yearsmarried", 0.5331896065, 0.146607454),
            new Row("affairs~childrenyes", 1.019181783, 1.279574648),
            new Row("affairs~religiousness", -1.698999723, 0.4054833072),
            new Row("affairs~education", 0.02536077926, 0.2276667869),
            new Row("affairs~occupation", 0.2129825522, 0.321156995),
            new Row("affairs~rating", -2.273284428, 0.4154068664),
            new Row("sigma(affairs)", 8.258432071, 0.5545806072));

    @ParameterizedTest
    @CsvSource({"auto, scalar", "em, scalar", "auto, vector"})
    void jsonHoldsTheTable(String method, String kernel) {
        Run run = ogive("fit", Data.FAIR, Data.RUUD, "--json", "--method", method, "--kernel", kernel)
                .succeeds();
        JsonNode json = run.json();
        assertEquals(LOG_LIKELIHOOD, json.required("logLik").doubleValue(), 1e-5);
        assertEquals(TABLE.size(), json.required("parameters").size());
        for (int i = 0; i < TABLE.size(); i++) {
            Row row = TABLE.get(i);
            assertEquals(row.estimate(), run.number(row.name(), "estimate"), 1e-3 * row.error(), row.name());
            assertEquals(row.error(), run.number(row.name(), "se"), 1e-3 * row.error(), row.name());
            double variance = json.required("vcov").required(i).required(i).doubleValue();
            assertEquals(Math.sqrt(variance), run.number(row.name(), "se"), row.name());
        }
        assertEquals(method, json.required("method").asText());
        assertEquals(kernel, json.requiredAt("/backend/kernel").asText());
    }

    @Test
    void jsonDescribesTheRun() {
        Run run = ogive("fit", Data.FAIR, Data.RUUD, "--json", "--threads", 2).succeeds();
        run.prints("\"format\":1,", "\"n\":601,", "\"converged\":true", "\"status\":\"ok\"", "\"problem\":null")
                .prints("\"warnings\":[]", "\"dropped\":{}", "\"threads\":2");
        JsonNode json = run.json();
        assertEquals(451, json.requiredAt("/equations/0/counts/left-censored").intValue());
        assertTrue(json.required("iterations").intValue() > 0);
        assertTrue(json.requiredAt("/seconds/read").isDouble()
                && json.requiredAt("/seconds/fit").isDouble());
        assertTrue(run.parameter("sigma(affairs)").required("z").isNull());
    }

    @Test
    void textHoldsTheTableInAnyLocale() {
        Locale original = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            Run run = ogive("fit", Data.FAIR, Data.RUUD, "--max-iterations", 50).succeeds();
            run.prints("Log-likelihood: -704.731\n", "Observations: 601", "451 left-censored", "Converged after");
            assertEquals(
                    List.of("7.6085", "3.9060", "1.95", "0.0514"),
                    run.row("(Intercept)").subList(0, 4));
            assertEquals(List.of("-2.2733", "0.41541", "-5.47", "<0.0001", "-3.0875", "-1.4591"), run.row("rating"));
            assertEquals(List.of("8.2584", "0.55458"), run.row("sigma(affairs)").subList(0, 2));
            assertEquals("", run.err());
        } finally {
            Locale.setDefault(original);
        }
    }

    @Test
    void aCollinearColumnIsDroppedWithAWarning() {
        Run run = ogive("fit", Data.FAIR, Data.RUUD + " + I(2 * age)", "--json");
        JsonNode json = run.exits(0, "collinear", "I(2 * age)").json();
        assertEquals(LOG_LIKELIHOOD, json.required("logLik").doubleValue(), 1e-5);
        assertEquals(
                "warning: " + json.requiredAt("/warnings/0").asText(), run.err().strip());
    }
}
