package io.ogive.workflow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Effect;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Absorbed levels whose response never varies, and whose effects are therefore infinite. */
class InfiniteLevelsTest {
    private static final int ROWS = 120;

    /** Of six levels, the first is always at the bottom and the second at the top. */
    private static Map<String, double[]> columns() {
        Random random = new Random(5);
        double[] x = random.doubles(ROWS, -1, 1).toArray();
        double[] g = IntStream.range(0, ROWS).mapToDouble(row -> row % 6).toArray();
        double[] y = IntStream.range(0, ROWS)
                .mapToDouble(row -> g[row] < 2 ? 1 + 2 * g[row] : Math.clamp(2 + x[row] + random.nextGaussian(), 1, 3))
                .toArray();
        return Map.of("x", x, "g", g, "y", y);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            probit(y > 2); 0; 1
            ordered(round(y)); 1 0 0; 0 0 1
            tobit(y, lower=1, upper=3); 1 0 1; 3 0 3
            """)
    void theirRowsHaveTheLimitsAndNoEffect(String response, String bottom, String top, @TempDir Path folder)
            throws IOException {
        Data data = Data.columns(columns());
        Specification.of(response + " ~ x + absorb(g)").fit(data).save(folder.resolve("model.json"));
        FittedModel model = FittedModel.load(folder.resolve("model.json"));
        PredictedColumns predicted = model.predict(data);
        assertFalse(predicted.warnings().toString().contains("no estimate"));
        for (int row = 0; row < 2; row++) {
            String[] expected = (row == 0 ? "-Infinity " + bottom : "Infinity " + top).split(" ", -1);
            Map<String, Double> scored = model.scorer().score(Map.of("x", 0.3, "g", row));
            for (int c = 0; c < expected.length; c++) {
                String name = predicted.names().get(c);
                assertEquals(Double.parseDouble(expected[c]), predicted.column(name)[row], name);
                assertEquals(Double.parseDouble(expected[c]), scored.get(name), name);
            }
        }
        List<Effect> all = model.effects(data).of("marginal");
        List<Effect> varying =
                model.effects(data, EffectOptions.defaults().where("g >= 2")).of("marginal");
        assertEquals(bottom.split(" ").length, all.size());
        for (int o = 0; o < all.size(); o++) {
            assertEquals(varying.get(o).estimate() * 4 / 6, all.get(o).estimate(), 1e-10);
            assertEquals(varying.get(o).standardError() * 4 / 6, all.get(o).standardError(), 1e-10);
        }
        PredictedColumns fresh = model.predict(Data.columns(Map.of("x", List.of(0), "g", List.of(9))));
        assertTrue(Double.isFinite(fresh.column(fresh.names().getFirst())[0]));
        assertTrue(fresh.warnings().toString().contains("no estimate"));
    }

    @Test
    void theirRowsHaveNoMillsRatios() {
        Data data = Data.columns(columns());
        FittedModel model = Specification.of("probit(y > 2) ~ x + absorb(g)").fit(data);
        PredictedColumns predicted = model.predict(data, RowStatistic.MILLS);
        double[] mills = predicted.column(predicted.names().getLast());
        for (int row = 0; row < ROWS; row++) {
            assertEquals(row % 6 < 2, Double.isNaN(mills[row]));
        }
    }

    /** In R, glm with a dummy for each of the 86 people who change gives coef * sum(dnorm(predict(fit))) / 4165. */
    @Test
    void theAverageEffectCountsEveryRowOfThePanel() {
        Data psid = Data.file(Path.of("../examples/psid.csv"));
        FittedModel model =
                Specification.of("probit(union) ~ lwage + absorb(id)").fit(psid);
        assertEquals(0.02080194, model.effects(psid).of("marginal").getFirst().estimate(), 1e-7);
    }

    @Test
    void whereTwoMeetTheOneThatWasDroppedFirstDecides() {
        Map<String, double[]> columns = new HashMap<>(columns());
        double[] y = columns.get("y");
        // Without the second level of g, which is always at the top, the first level of t is always at the bottom.
        double[] t = IntStream.range(0, ROWS).mapToDouble(row -> row / 6 % 4).toArray();
        Arrays.setAll(y, row -> t[row] == 0 && row % 6 != 1 ? 1 : y[row]);
        columns.put("t", t);
        Data data = Data.columns(columns);
        double[] p = Specification.of("d: probit(y > 2) ~ x + absorb(g + t)")
                .fit(data)
                .predict(data)
                .column("prob(d=1)");
        assertEquals(List.of(0.0, 1.0, 0.0), List.of(p[0], p[1], p[2]));
    }
}
