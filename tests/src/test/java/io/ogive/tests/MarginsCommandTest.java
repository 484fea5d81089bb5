package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options and outputs of {@code effects}, on a saturated probit, whose margins are the data's own shares. */
class MarginsCommandTest {
    private static final String MROZ = "../examples/mroz.csv";

    /** Of 269 women outside a city 154 work, and of 484 in one 274 do. */
    private static final double RURAL = 154.0 / 269;

    private static final double URBAN = 274.0 / 484;

    @TempDir
    static Path folder;

    private static Path model() {
        return folder.resolve("model.json");
    }

    @BeforeAll
    static void fit() {
        ogive("fit", MROZ, "probit(lfp) ~ city", "--save", model()).succeeds();
    }

    @Test
    void aSavedContrastIsTheDifferenceOfTwoShares() throws IOException {
        Path file = folder.resolve("contrast.json");
        Run run = ogive(
                        "effects",
                        model(),
                        MROZ,
                        "--margins",
                        "--by",
                        "city",
                        "--contrast",
                        "city",
                        "--json",
                        "--save",
                        file)
                .succeeds();
        assertEquals(run.out(), Files.readString(file));
        assertEquals("effects", run.json().required("kind").asText());
        assertEquals(753, run.json().required("fit").required("n").intValue());
        JsonNode contrast = run.json().required("effects").required(0);
        assertEquals("city=yes vs no", contrast.required("by").asText());
        assertEquals(URBAN - RURAL, contrast.required("estimate").doubleValue(), 1e-8);
        assertEquals(
                Math.sqrt(RURAL * (1 - RURAL) / 269 + URBAN * (1 - URBAN) / 484),
                contrast.required("se").doubleValue(),
                1e-7);
    }

    @Test
    void everyFormatSaysWhereAnAverageWasTaken() {
        Function<String, Run> printed = format -> ogive(
                        "effects",
                        model(),
                        MROZ,
                        "--margins",
                        "--at",
                        "city=no,yes",
                        "--by",
                        "kids",
                        "--if",
                        "age < 40",
                        "--format",
                        format)
                .succeeds();
        for (String format : List.of("text", "markdown", "latex")) {
            printed.apply(format).prints("margin at city=yes for kids=1", ".56612", "Only rows with age");
        }
        printed.apply("csv")
                .prints("term,at.city,by.kids,estimate,std.error", "lfp,marginal,prob(lfp=1),margin,yes,1,0.56611");
    }

    @Test
    void theReportHasABandForEachSeries() throws IOException {
        Path curved = folder.resolve("curved.json");
        Path page = folder.resolve("page.html");
        ogive("fit", MROZ, "probit(lfp) ~ city*age", "--save", curved).succeeds();
        ogive("effects", curved, MROZ, "--margins", "--at", "age=30..60 by 10", "--at", "city=no,yes", "--report", page)
                .succeeds();
        String html = Files.readString(page);
        assertEquals(
                2,
                html.lines()
                        .mapToInt(line -> line.split("class='band", -1).length - 1)
                        .sum());
        assertTrue(html.contains("along age") && html.contains("at city=yes</span>"));
    }

    @Test
    void optionsThatClashAreRefused() {
        ogive("effects", model(), MROZ, "--margins", "--elasticity", "eyex").exits(2, "cannot be used together");
        ogive("effects", model(), MROZ, "--save", model()).exits(2, "it is the model file");
        Path file = folder.resolve("both");
        ogive("effects", model(), MROZ, "--save", file, "--report", file).exits(2, "the file of --save");
        ogive("effects", model(), MROZ, "--by", "citty").exits(2, "citty");
        ogive("effects", model(), MROZ, "--if", "age >").exits(2, "age >");
    }
}
