package io.ogive.tests;

import static io.ogive.tests.Data.FAIR;
import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.ogive.workflow.EstimateTable;
import io.ogive.workflow.FittedModel;
import io.ogive.workflow.TableFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TablesTest {
    /** Text that means something to HTML, LaTeX, Markdown or a spreadsheet. */
    static final List<String> ODD_LEVELS =
            List.of("!base", "<script>alert(1)</script>", "\\input{x}", "a_b%", "p|q", "say \"x\"", "two\nlines");

    static final String ODD_MODEL = "`=1+1` ~ g";

    @TempDir
    static Path folder;

    private static Path tobit;
    private static Path probit;

    @BeforeAll
    static void save() {
        tobit = folder.resolve("tobit.json");
        probit = folder.resolve("probit.json");
        ogive("fit", FAIR, Data.RUUD, "--save", tobit).succeeds();
        ogive("fit", FAIR, "any: probit(affairs > 0) ~ rating", "--se", "robust", "--save", probit)
                .succeeds();
    }

    static Path oddNames(Path folder) {
        return Data.fairWith(
                folder,
                "=1+1,g",
                (row, _) -> row % 11 + ",\""
                        + ODD_LEVELS.get(row % ODD_LEVELS.size()).replace("\"", "\"\"") + "\"");
    }

    @Test
    void setsRuudsEstimatesBesideAnotherModel() {
        Run run = ogive("table", tobit, probit, "--labels", "Tobit,Probit\\, robust")
                .succeeds()
                .prints("Probit, robust", "(0.415)", "* p < 0.05, ** p < 0.01, *** p < 0.001");
        assertEquals("-2.273***", run.row("rating").getFirst());
        assertEquals(2, run.row("rating").size());
        // Their z values are 3.64, -2.38 and 0.89. Zero is no hypothesis for sigma.
        assertEquals(List.of("0.533***"), run.row("yearsmarried"));
        assertEquals(List.of("-0.193*"), run.row("age"));
        assertEquals(List.of("0.946"), run.row("gendermale"));
        assertEquals(List.of("8.258"), run.row("sigma(affairs)"));
        assertEquals(List.of("601", "601"), run.row("Observations"));
        assertEquals("-704.731", run.row("Log-likelihood").getFirst());
        assertEquals(List.of("OIM", "robust"), run.row("Standard errors"));
    }

    @Test
    void leavesACellEmptyInTheModelThatLacksTheTerm() {
        ogive("table", probit, tobit, "--format", "markdown").succeeds().prints("| age |  | -0.193\\* |");
        ogive("table", probit, tobit, "--format", "latex").succeeds().prints("age & & & $-$0&.193$^{*}$ \\\\");
    }

    @Test
    void csvHasBroomsColumnsAndEveryBit() {
        List<String> lines = ogive("fit", FAIR, Data.RUUD, "--format", "csv")
                .succeeds()
                .out()
                .lines()
                .toList();
        assertEquals("term,estimate,std.error,statistic,p.value,conf.low,conf.high", lines.getFirst());
        JsonNode age = ogive("fit", FAIR, Data.RUUD, "--json").parameter("affairs~age");
        List<String> keys = List.of("name", "estimate", "se", "z", "p", "lower", "upper");
        String[] cells = lines.get(3).split(",", -1);
        for (int cell = 1; cell < keys.size(); cell++) {
            assertEquals(age.required(keys.get(cell)).doubleValue(), Double.parseDouble(cells[cell]));
        }
        assertEquals(
                lines, ogive("table", tobit, "--format", "csv").out().lines().toList());
        ogive("table", tobit, probit, "--format", "csv", "--labels", "a,=b")
                .succeeds()
                .prints("model," + lines.getFirst() + "\n", "\na," + lines.get(3) + "\n", "\n'=b,any~rating,");
    }

    @Test
    void aPosteriorHasDiagnosticsAndNoStars() {
        ogive("sample", FAIR, "affairs ~ rating", "--draws", 200, "--format", "csv")
                .succeeds()
                .prints("term,estimate,std.error,conf.low,conf.high,rhat,ess\n");
        Run run = ogive("sample", FAIR, "affairs ~ rating", "--draws", 200, "--format", "markdown");
        assertFalse(
                run.succeeds().prints("Posterior means", "Largest R-hat").out().contains("*"));
    }

    @Test
    void anUntrustworthyFitIsMarkedInEveryFormatAndHasNoStars() {
        Path stopped = folder.resolve("stopped.json");
        ogive("fit", FAIR, Data.RUUD, "--max-iterations", 1, "--save", stopped, "--format", "latex")
                .exits(3)
                .prints("DO NOT TRUST");
        for (String format : List.of("text", "markdown", "latex")) {
            ogive("table", tobit, stopped, "--format", format)
                    .exits(3, "stopped.json")
                    .prints("DO NOT TRUST (2): ");
        }
        assertFalse(ogive("table", stopped).row("rating").getFirst().contains("*"));
        ogive("table", stopped, tobit, "--format", "csv").exits(3).prints(",status\n", ",not-converged\n", ",ok\n");
    }

    @Test
    void namesStayText() {
        Path data = oddNames(folder);
        ogive("fit", data, ODD_MODEL, "--format", "latex")
                .succeeds()
                .prints("\ng\\textbackslash{}input\\{x\\} &", "ga\\_b\\% &", "gtwo\\textbackslash{}nlines &");
        ogive("fit", data, ODD_MODEL, "--format", "markdown")
                .succeeds()
                .prints("&lt;script&gt;", "p\\|q |", "two\\\\nlines |");
        Run csv = ogive("fit", data, ODD_MODEL, "--format", "csv").succeeds();
        csv.prints("\n'=1+1~(Intercept),", "say \"\"x\"\"\",", "two\nlines\",");
        assertTrue(csv.out().lines().noneMatch(line -> line.startsWith("=") || line.startsWith("\"=")));
        ogive("fit", data, ODD_MODEL).succeeds().prints("two\\nlines  ");
        Run json = ogive("fit", data, ODD_MODEL, "--json").succeeds();
        for (String level : ODD_LEVELS.subList(1, ODD_LEVELS.size())) {
            assertTrue(json.number("=1+1~g" + level, "se") > 0);
        }
    }

    @Test
    void keepsDropsAndRenamesRowsWithOtherDigitsAndStars() {
        Run run = ogive(
                        "table",
                        tobit,
                        "--keep",
                        "rating,gender,*age",
                        "--drop",
                        "AIC,Model",
                        "--rename",
                        "gender=Sex",
                        "--rename",
                        "Observations=N (=people)",
                        "--digits",
                        1,
                        "--stars",
                        "0.4,0.01")
                .succeeds()
                .prints("(0.4)", "* p < 0.4, ** p < 0.01.", "N (=people)");
        List<String> labels = run.out()
                .lines()
                .filter(line -> line.matches("[A-Za-z].*  .*"))
                .map(line -> line.split("  ", -1)[0])
                .toList();
        assertEquals(
                List.of(
                        "rating",
                        "Sex: male",
                        "age",
                        "Response",
                        "N (=people)",
                        "Log-likelihood",
                        "BIC",
                        "Standard errors"),
                labels);
        assertEquals(List.of("-2.3**"), run.row("rating"));
        assertEquals(List.of("0.9*"), run.row("Sex: male"));
        // 2 x 704.731 + 10 log 601
        assertEquals(List.of("1473.448"), run.row("BIC"));
        assertFalse(ogive("table", tobit, "--stars", "none").succeeds().out().contains("*"));
        ogive("table", tobit, "--keep", "age", "--rename", "age=Age", "--format", "csv")
                .prints("\naffairs~Age,-0.19");
    }

    @Test
    void setsEffectsByOutcomeFromAFileOrFromJava() {
        Path effects = folder.resolve("effects.json");
        JsonNode slope = ogive("effects", probit, FAIR, "--save", effects, "--json")
                .succeeds()
                .json()
                .required("effects")
                .get(0);
        Run run = ogive("table", probit, effects, "--digits", 6).succeeds().prints("(2): Average marginal effects.");
        assertEquals(
                String.format(Locale.ROOT, "%.6f***", slope.required("estimate").doubleValue()),
                run.row("rating").getLast());
        assertEquals(List.of("prob(any=1)"), run.row("Effect on"));
        FittedModel fitted = FittedModel.load(probit);
        assertEquals(
                run.out(),
                EstimateTable.empty()
                        .add("(1)", fitted)
                        .add("(2)", fitted.effects(io.ogive.workflow.Data.file(FAIR)))
                        .digits(6)
                        .render(TableFormat.TEXT));

        ogive("effects", probit, FAIR, "--margins", "--at", "rating=1,5", "--if", "age < 30", "--save", effects)
                .succeeds();
        ogive("table", effects, "--rename", "margin=Share")
                .succeeds()
                .prints("Share (at rating=5)", "Rows averaged", "Predictive margins, over the rows with age < 30.");

        ogive("effects", tobit, FAIR, "--save", effects).succeeds();
        ogive("table", effects, "--keep", "gender").succeeds().prints("\nmean(affairs)\n  gender: male vs female");
        assertEquals(
                List.of("mean(affairs)"),
                ogive("table", effects, "--keep", "mean(affairs)").succeeds().row("Effect on"));
    }

    @Test
    void refusesWhatCannotBeSet() {
        ogive("table", tobit, probit, "--labels", "one").isRefused("1 label for 2 models");
        ogive("table", tobit, probit, "--labels", "a,a", "--format", "csv").isRefused("repeats");
        ogive("table", tobit, "--format", "word").isRefused("text, csv, markdown, latex");
        ogive("table", tobit, "--keep", "ratng").isRefused("did you mean rating");
        ogive("table", tobit, "--drop", "*").isRefused("no estimate to show");
        ogive("table", tobit, "--rename", "age").isRefused("OLD=NEW");
        ogive("table", tobit, "--rename", "height=Height").isRefused("no 'height' to rename");
        ogive("table", tobit, "--rename", "age=rating").isRefused("two estimates");
        ogive("table", tobit, "--stars", "5,1").isRefused("between 0 and 1");
        ogive("table", tobit, FAIR).isRefused("fair.csv");
        ogive("fit", FAIR, Data.RUUD, "--format", "csv", "--json").isRefused("--format", "--json");
        ogive("fit", FAIR, Data.RUUD, "--format", "csv", "--trace").isRefused("--trace");
    }
}
