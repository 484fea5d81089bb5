package io.ogive.tests;

import static io.ogive.tests.Data.FAIR;
import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class ReportTest {
    /** None of these runs code or fetches anything. */
    private static final Set<String> INERT = Set.of(("html head meta title style body main section div span b i h1 h2 p"
                    + " pre ul li table thead tbody tr th td figure figcaption svg path circle text")
            .split(" "));

    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("report.html");
    }

    /** Runs a command with a report, which must be well formed, inert, and drawn at defined places. */
    private Document report(int status, Object... arguments) throws Exception {
        ogive(Stream.concat(Stream.of(arguments), Stream.of("--report", file())).toArray())
                .exits(status);
        Document page =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file().toFile());
        for (Element element : elements(page, "*")) {
            assertTrue(INERT.contains(element.getTagName()), element.getTagName());
        }
        String html = Files.readString(file());
        for (String banned : List.of("href", "src=", "url(", "@import", "NaN", "Infinity")) {
            assertFalse(html.contains(banned), banned);
        }
        return page;
    }

    private static List<Element> elements(Document page, String tag) {
        NodeList nodes = page.getElementsByTagName(tag);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> (Element) nodes.item(i))
                .toList();
    }

    private static List<String> texts(Document page, String tag) {
        return elements(page, tag).stream().map(Element::getTextContent).toList();
    }

    private static List<String> plots(Document page) {
        return elements(page, "svg").stream()
                .map(svg -> svg.getAttribute("aria-label"))
                .toList();
    }

    @Test
    void showsRuudsTableAndItsPlots() throws Exception {
        Document page = report(0, "fit", FAIR, Data.RUUD);
        assertEquals(List.of(Data.RUUD), texts(page, "pre"));
        assertTrue(texts(page, "li").contains("Log-likelihood: -704.731"));
        assertTrue(texts(page, "td").contains("-2.2733"));
        assertEquals(
                List.of(
                        "Coefficients of affairs, with 95% intervals",
                        "Observed against fitted for affairs", "Log-likelihood by iteration", "Criterion by iteration"),
                plots(page));
        assertEquals(ogive("fit", FAIR, Data.RUUD), ogive("fit", FAIR, Data.RUUD, "--report", file()));
    }

    @Test
    void showsEachChainOfEachParameter() throws Exception {
        Document page = report(0, "sample", FAIR, "probit(affairs > 0) ~ rating", "--chains", 3, "--draws", 300);
        assertTrue(plots(page).containsAll(List.of("Trace of affairs~rating", "Density of affairs~(Intercept)")));
        assertEquals(
                2 * 3,
                elements(page, "path").stream()
                        .filter(path -> path.getAttribute("class").startsWith("trace"))
                        .count());
        report(0, "sample", FAIR, "affairs ~ 1", "--chains", 1, "--draws", 1);
    }

    @Test
    void drawsEveryFamilyOrSaysWhyNot() throws Exception {
        assertTrue(texts(report(0, "fit", Data.ETHANOL, "Equivalence ~ NO", "--classes", 2), "figcaption")
                .contains("Equivalence mean"));
        String choice = "multinomial(choice, id=individual, alt=mode) ~ gcost + wait";
        assertTrue(texts(report(0, "fit", Data.TRAVEL, choice), "figcaption").contains("choice share of ones"));
        String wage = "log(wage) ~ education if lfp == 1";
        Document selection = report(0, "fit", Data.MROZ, "probit(lfp) ~ age + youngkids", wage, "--method", "twostep");
        assertTrue(texts(selection, "figcaption").contains("wage mean, given lfp"));
        Document ranges = report(0, "fit", FAIR, "interval(rating - 1, rating) ~ age");
        assertTrue(texts(ranges, "p").stream().anyMatch(text -> text.startsWith("Not drawn for rating")));
    }

    @Test
    void marksAFitThatCannotBeTrusted() throws Exception {
        Path separated = Data.csv(folder, "y,x", "0,1", "0,2", "0,3", "1,4", "1,5", "1,6");
        assertTrue(texts(report(3, "fit", separated, "probit(y) ~ x"), "p").stream()
                .anyMatch(text -> text.startsWith("DO NOT TRUST")));
    }

    @Test
    void namesStayText() throws Exception {
        Path data = TablesTest.oddNames(folder);
        for (String command : List.of("fit", "sample")) {
            List<String> labels = texts(report(0, command, data, TablesTest.ODD_MODEL), "th");
            for (String level : TablesTest.ODD_LEVELS.subList(1, TablesTest.ODD_LEVELS.size())) {
                assertTrue(labels.contains("g" + level.replace("\n", "\\n")), level);
            }
        }
    }

    @Test
    void staysSmallOnManyRows() throws Exception {
        Document page = report(0, "fit", Data.censored(folder, 70_000), "tobit(y, lower=0) ~ x");
        assertTrue(texts(page, "figcaption").contains("y mean, in 20,000 of 70,000 rows"));
        assertTrue(Files.size(file()) < 30_000);
    }

    @Test
    void checksThePlaceBeforeTheWorkAndKeepsAnOldReportOnFailure() throws Exception {
        ogive("fit", "absent.csv", "y ~ x", "--report", folder.resolve("no/report.html"))
                .isRefused("--report", "no folder");
        Path data = Data.csv(folder, "y,x", "1,2");
        ogive("fit", data, "y ~ x", "--report", data).isRefused("the data file");
        ogive("fit", data, "y ~ x", "--report", file(), "--save", file()).isRefused("--report", "--save");
        ogive("sample", data, "y ~ x", "--report", file(), "--save-draws", file())
                .isRefused("--save-draws");
        Files.writeString(file(), "old");
        ogive("fit", data, "y ~ unknown", "--report", file()).isRefused("unknown");
        assertEquals("old", Files.readString(file()));
    }
}
