package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ogive.kernel.Normal;
import io.ogive.workflow.PosteriorComparison;
import io.ogive.workflow.SampledModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Leave-one-out and WAIC against R's loo. tests/scripts/loo.R prints the expected values, from the same draws. */
class CompareTest {
    private static final String NARROW = "tobit(affairs, lower=0) ~ I(rating - 4)";
    private static final int DRAWS = 400;

    @TempDir
    static Path folder;

    private static Path narrow;
    private static Path wide;
    private static Path vague;

    @BeforeAll
    static void sample() throws IOException {
        narrow = stated(save("narrow", Data.FAIR, NARROW), new double[] {-6.2, -2.7, 8.7}, 0.6, 0.4, 0.5);
        vague = stated(save("vague", Data.FAIR, NARROW), new double[] {-6.2, -2.7, 8.7}, 1.5, 1, 1.1);
        wide = stated(
                save("wide", Data.FAIR, NARROW + " + I(yearsmarried - 8)"),
                new double[] {-6.2, -2.4, 0.2, 8.6},
                0.6,
                0.4,
                0.08,
                0.5);
    }

    private static Path save(String name, Path data, Object... rest) {
        Path file = folder.resolve(name + ".json");
        List<Object> arguments = new ArrayList<>(
                List.of("sample", data, "--chains", 1, "--draws", DRAWS, "--warmup", 20, "--save", file));
        arguments.addAll(List.of(rest));
        ogive(arguments.toArray()).succeeds();
        return file;
    }

    /** Replaces the draws by those of the script. */
    private static Path stated(Path file, double[] means, double... sds) throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        JsonNode json = mapper.readTree(file.toFile());
        int[] primes = {2, 3, 5, 7};
        for (int p = 0; p < means.length; p++) {
            ArrayNode chain = ((ObjectNode) json.required("posterior"))
                    .putArray(json.at("/parameters/" + p + "/name").asText())
                    .addArray();
            for (int s = 1; s <= DRAWS; s++) {
                chain.add(means[p] + sds[p] * Normal.QUANTILE.at((s * Math.sqrt(primes[p])) % 1));
            }
        }
        mapper.writeValue(file.toFile(), json);
        return file;
    }

    private static void assertCriterion(JsonNode criterion, double... expected) {
        List<String> keys = List.of("elpd", "se", "parameters", "parametersSe", "difference", "differenceSe");
        for (int k = 0; k < keys.size(); k++) {
            assertEquals(expected[k], criterion.required(keys.get(k)).doubleValue(), 1e-8, keys.get(k));
        }
    }

    @Test
    void agreesWithLoo() {
        Run run = ogive("compare", Data.FAIR, vague, narrow, wide, "--json")
                .exits(
                        0,
                        "leave-one-out is unreliable for " + vague,
                        "over 0.62 in 14 rows, on lines 489 (0.71)",
                        "WAIC is unreliable for " + vague,
                        "over 0.4 in 15 rows");
        assertFalse(run.err().contains("unreliable for " + narrow), run.err());
        JsonNode models = run.json().required("models");
        assertEquals(Stream.of(wide, narrow, vague).map(Path::toString).toList(), models.findValuesAsText("label"));
        assertCriterion(models.at("/0/loo"), -723.46092214264, 40.203306956107, 5.04707257869, 0.459551221675, 0, 0);
        assertCriterion(models.at("/0/waic"), -723.41750967532, 40.200530080307, 5.00366011137, 0.455698916227, 0, 0);
        assertCriterion(
                models.at("/1/loo"),
                -726.60750722165,
                40.420215054347,
                4.28927463326,
                0.414507496164,
                -3.1465850790,
                2.31956924806);
        assertCriterion(
                models.at("/1/waic"),
                -726.55719588432,
                40.416111054949,
                4.23896329593,
                0.407588024946,
                -3.1396862090,
                2.31807287457);
        assertCriterion(
                models.at("/2/loo"),
                -753.9225936491,
                42.21004506932,
                30.9463018572,
                3.09365796619,
                -30.4616715064,
                3.60109171759);
        assertCriterion(
                models.at("/2/waic"),
                -752.4033699699,
                42.05061724762,
                29.4270781780,
                2.82145004152,
                -28.9858602946,
                3.39847687574);
        assertEquals(0.221024295215, models.at("/0/loo/largestK").doubleValue(), 1e-8);
        assertEquals(0.154146233929, models.at("/1/loo/largestK").doubleValue(), 1e-8);
        assertEquals(0.709566841084, models.at("/2/loo/largestK").doubleValue(), 1e-8);
        assertEquals(
                List.of(470, 489, 497, 500, 527, 529, 553, 563, 566, 569, 573, 575, 588, 589),
                models.at("/2/loo").findValues("line").stream()
                        .map(JsonNode::asInt)
                        .sorted()
                        .toList());
    }

    @Test
    void javaPrintsTheSame() {
        PosteriorComparison comparison = SampledModel.compare(
                io.ogive.workflow.Data.file(Data.FAIR),
                List.of(narrow.toString(), wide.toString()),
                SampledModel.load(narrow),
                SampledModel.load(wide));
        Run run = ogive("compare", Data.FAIR, narrow, wide, "--threads", 2).succeeds();
        assertEquals(run.out(), comparison.table());
        assertEquals(List.of("-726.61", "40.42", "4.29", "-3.15", "2.32", "0"), run.row(narrow.toString()));
        assertEquals(-3.1465850790, comparison.leaveOneOut().getLast().difference(), 1e-8);
        assertEquals(5.00366011137, comparison.waic().getFirst().effectiveParameters(), 1e-8);
    }

    @Test
    void aWeightCountsAsRepeatedRows() throws IOException {
        Path weighted = Data.fairWith(folder, "w", (row, _) -> Integer.toString(row % 3));
        List<String> lines = Files.readAllLines(weighted);
        List<String> repeated = new ArrayList<>(List.of(lines.getFirst()));
        lines.stream()
                .skip(1)
                .forEach(line -> repeated.addAll(Collections.nCopies(line.charAt(line.length() - 1) - '0', line)));
        Path expanded = Files.write(folder.resolve("expanded.csv"), repeated);
        double[] means = {-6.2, -2.7, 8.7};
        Path once = stated(save("weighted", weighted, NARROW, "--weights", "w"), means, 0.6, 0.4, 0.5);
        Path often = stated(save("expanded", expanded, NARROW), means, 0.6, 0.4, 0.5);
        JsonNode expected =
                ogive("compare", expanded, often, "--json").succeeds().json();
        JsonNode found = ogive("compare", weighted, once, "--json").succeeds().json();
        for (String key : List.of("loo/elpd", "loo/se", "loo/parameters", "waic/elpd", "waic/se", "waic/parameters")) {
            assertEquals(
                    expected.requiredAt("/models/0/" + key).doubleValue(),
                    found.requiredAt("/models/0/" + key).doubleValue(),
                    1e-8,
                    key);
        }
        ogive("compare", weighted, once, narrow).isRefused("different rows or weights");
        ogive("compare", expanded, narrow).isRefused("the data are not those of the posterior in " + narrow);
    }

    @Test
    void refusesWhatCannotBeCompared() {
        ogive("compare", Data.FAIR, narrow, save("probit", Data.FAIR, "probit(affairs > 0) ~ rating"))
                .isRefused("different responses", "probit(affairs > 0)");
        ogive("compare", Data.FAIR, narrow, save("linear", Data.FAIR, "affairs ~ rating"))
                .isRefused("on line 2", "a density and the other a probability");
        ogive("compare", Data.FAIR, save("grouped", Data.FAIR, "affairs ~ rating + (1 | occupation)"))
                .isRefused("grouped.json cannot be compared", "random");
        ogive("compare", Data.FAIR, narrow, "--use-draws", 24).isRefused("at least 25 draws");
    }
}
