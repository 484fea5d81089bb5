package io.ogive.tests;

import static io.ogive.tests.Data.WAGES;
import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.PartitionedFormulas;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.FittedModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The values are from R's lm, on columns made with match() and, in the complete rows, ave(). */
class LagsAndMeansTest {
    private static final String DYNAMIC = "y: log(wage) ~ lag(log(wage), id, year) + lag(experience, id, year, -2)"
            + " + lag(wage > 700, id, year) + sqrt(experience) + ave(sqrt(experience), id)";

    @TempDir
    Path folder;

    /** With gaps, missing responses and text ids, in no order. */
    private Path ragged() throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(Data.edited(folder, WAGES, (row, cells) -> {
            cells[0] = "p" + cells[0];
            cells[2] = row % 13 == 0 ? "" : cells[2];
            return row % 10 != 0;
        })));
        Collections.shuffle(lines.subList(1, lines.size()), new Random(1));
        return Data.csv(folder, lines.toArray(String[]::new));
    }

    @Test
    void fitsAndPredictsAsR() throws IOException {
        Path data = ragged();
        Path saved = folder.resolve("fit.json");
        Run run = ogive("fit", data, DYNAMIC, "--json", "--save", saved)
                .succeeds()
                .estimates("y~lag(log(wage), id, year)", 0.8796303855075, 0.0179739788149)
                .estimates("y~lag(experience, id, year, -2)", 0.0020127732403, 0.0032126269845)
                .estimates("y~lag(wage > 700, id, year)TRUE", 0.0475526472338, 0.0148620509405)
                .estimates("y~ave(sqrt(experience), id)", -0.0093454035992, 0.0354699328443)
                .reaches(455.25005934);
        assertEquals(1411, run.json().required("n").intValue());
        Sheet predicted = Sheet.of(ogive("predict", saved, data).succeeds());
        List<String> lines = Files.readAllLines(data);
        double squares = 0;
        for (int row = 1; row < lines.size(); row++) {
            if (!lines.get(row).contains(",,")
                    && !predicted.text(row - 1, "linear(y)").isEmpty()) {
                squares += Math.pow(predicted.number(row - 1, "linear(y)"), 2);
            }
        }
        assertEquals(62221.749851, squares, 1e-5);
    }

    @Test
    void aDifferenceMayBeTheResponse() throws IOException {
        Run run = ogive("fit", ragged(), "y: diff(log(wage), id, year) ~ year", "--json")
                .succeeds();
        assertEquals(-0.0056944338699, run.number("y~year", "estimate"), 1e-10);
        assertEquals(2416, run.json().required("n").intValue());
    }

    /** In a linear equation each effect is then its own coefficient. */
    @Test
    void anEffectHoldsLagsAndMeansFixed() {
        Path data = small();
        Path saved = folder.resolve("fit.json");
        Run fit = ogive(
                        "fit",
                        data,
                        "y ~ x + lag(x, id, t) + ave(x, id) + lag(g, id, t) + lag(d, id, t) + lag(x > 0, id, t, 2)",
                        "--json",
                        "--save",
                        saved)
                .succeeds();
        Map<String, String> terms = Map.of(
                "x",
                "x",
                "lag(x, id, t)",
                "lag(x, id, t)",
                "ave(x, id)",
                "ave(x, id)",
                "lag(g, id, t): b vs a",
                "lag(g, id, t)b",
                "lag(d, id, t): 1 vs 0",
                "lag(d, id, t)",
                "lag(x > 0, id, t, 2): TRUE vs FALSE",
                "lag(x > 0, id, t, 2)TRUE");
        Set<String> found = new HashSet<>();
        for (JsonNode effect :
                ogive("effects", saved, data, "--json").succeeds().json().required("effects")) {
            String variable = effect.required("variable").asText();
            found.add(variable);
            assertEquals(
                    fit.number("y~" + terms.get(variable), "estimate"),
                    effect.required("estimate").doubleValue(),
                    1e-8);
        }
        assertEquals(terms.keySet(), found);
        ogive("effects", saved, data, "--variables", "x,lag(x,id,t)").succeeds().prints("lag(x, id, t)");
    }

    @Test
    void equationsMayLagEachOther() {
        ogive("fit", small(), "y ~ lag(y, id, t) + lag(x, id, t)", "x ~ lag(y, id, t) + I(lag(g, id, t) == 'a')")
                .succeeds();
        ogive("fit", small(), "y ~ diff(x, id, t)", "x ~ ave(y, id)").isRefused("y has x", "x has y");
        ogive("fit", small(), "y ~ ave(y, id)").isRefused("holds the row's own response");
    }

    @Test
    void whatHasOneRowAtATimeRefuses() {
        Path saved = folder.resolve("fit.json");
        ogive("fit", small(), "y ~ lag(y, id, t)", "--save", saved).succeeds();
        assertTrue(assertThrows(
                        BadInputException.class, () -> FittedModel.load(saved).scorer())
                .getMessage()
                .contains("cannot score one row"));
        assertTrue(assertThrows(
                        BadInputException.class,
                        () -> new PartitionedFormulas(
                                        List.of("y ~ ave(x, id)"), RowDesign.PLAIN, List.of("y", "x", "id"))
                                .columns())
                .getMessage()
                .contains("partitions"));
        ogive("simulate", saved, small()).isRefused("lag(y, id, t) needs responses from other rows");
        ogive("predict", saved, Data.csv(folder, "id,t", "1,1")).isRefused("y");
    }

    @Test
    void faultsNameTheirLines() {
        Path data = Data.csv(folder, "id,t,half,x,y,n", "a,1,1,0,1,1", "b,1,1.5,2,3,2", "a,2,2,3,2,3", "b,1,3,4,5,4");
        ogive("fit", data, "y ~ lag(x, id, t)").isRefused("line 3 and line 5 both have id = ", "t = 1");
        ogive("fit", data, "y ~ lag(x, id, half)").isRefused("whole numbers", "half is 1.5 (line 3)");
        ogive("fit", data, "y ~ lag(log(x), id, n, 2)").isRefused("log(x) is undefined", "line 2", "line 4");
        ogive("fit", data, "y ~ lag(x)").isRefused("write lag(x, id, time)");
        ogive("fit", data, "y ~ ave(x)").isRefused("write ave(x, id)");
        ogive("fit", data, "y ~ lag(x, id, n, 0.5)").isRefused("whole number other than 0");
        ogive("fit", data, "y ~ LD.x").isRefused("write lag(diff(x, id, time), id, time)");
        ogive("fit", data, "y ~ F2.x").isRefused("write lag(x, id, time, -2)");
    }

    private Path small() {
        Random random = new Random(2);
        List<String> lines = new ArrayList<>(List.of("id,t,x,y,g,d"));
        for (int row = 0; row < 100; row++) {
            lines.add(row % 20 + "," + row / 20 + "," + random.nextGaussian() + "," + random.nextGaussian()
                    + (random.nextBoolean() ? ",a," : ",b,") + random.nextInt(2));
        }
        return Data.csv(folder, lines.toArray(String[]::new));
    }
}
