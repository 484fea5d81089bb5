package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Expected values are from each likelihood written out in R, maximised numerically, with a numerical Hessian. */
class SystemsTest {
    private static final String WORKS =
            "probit(lfp) ~ nwifeinc + education + experience + I(experience^2) + age + youngkids + oldkids";
    private static final String EARNS = "lwage: log(wage) ~ education + experience + I(experience^2) if lfp == 1";

    @TempDir
    Path folder;

    @Test
    void selection() {
        ogive("fit", Data.MROZ, WORKS, EARNS, "--json")
                .succeeds()
                .reaches(-832.885080388854)
                .estimates("lwage~education", 0.1083501907, 0.01486070583)
                .estimates("rho(lfp,lwage)", 0.02660696743, 0.1470779406);
        Run table = ogive("fit", Data.MROZ, EARNS, WORKS).succeeds().prints("Log-likelihood: -832.885\n", "428 rows");
        assertEquals("0.18", table.row("rho(lwage,lfp)").get(2));
    }

    @Test
    void aResponseIsARegressorBeforeOrAfterItsOwnEquation() {
        ogive(
                        "fit",
                        Data.TREATMENT,
                        "tobit(y2, lower=0) ~ d + x2",
                        "probit(d) ~ x1",
                        "tobit(y3, lower=0) ~ d + x3",
                        "--json")
                .succeeds()
                .reaches(-970.12440428049)
                .estimates("y2~d", -0.2919936742, 0.1543834071)
                .estimates("rho(y2,d)", -0.447582438, 0.09682730233)
                .estimates("rho(d,y3)", 0.3417660053, 0.167691551);
    }

    /** Stata's published output. */
    @Test
    void twoStepsHaveNoLikelihood() {
        Run run = ogive("fit", Data.MROZ, WORKS, EARNS, "--method", "twostep", "--json")
                .succeeds()
                .estimates("lambda(lwage)", 0.0322619, 0.1336246);
        assertTrue(run.json().required("logLik").isNull());
        Run table = ogive("fit", Data.MROZ, WORKS, EARNS, "--method", "twostep").prints("Two-step", "corrected");
        assertFalse(table.out().contains("ikelihood"), table.out());
        assertEquals(1, table.row("rho(lfp,lwage)").size());
    }

    @Test
    void aCycleIsNamed() {
        ogive("fit", Data.TREATMENT, "probit(d) ~ x1:y3", "y2 ~ x2 if d == 1", "last: y3 ~ log1p(y2)")
                .isRefused(
                        "cycle",
                        "d has y3 (from the response of last) among its terms",
                        "last has y2 among its terms",
                        "y2 has d in its condition");
        ogive("fit", Data.TREATMENT, "tobit(y2, upper=y3) ~ x2", "y3 ~ offset(y2)")
                .isRefused("cycle", "y2 has y3 in a limit");
        ogive("fit", Data.TREATMENT, "probit(d) ~ x1 + y2 - y2", "y2 ~ d + x2").succeeds();
    }

    @Test
    void oneColumnMayBeAnOutcomeInTwoParts() {
        ogive("fit", Data.MROZ, WORKS.replace("probit(lfp)", "lfp: probit(hours > 0)"), EARNS, "--json")
                .succeeds()
                .reaches(-832.885080388854);
        ogive(
                        "fit",
                        Data.TREATMENT,
                        "any: probit(y2 > 0) ~ x2 + d if y2 < 9",
                        "y2 ~ x2 if y2 > 0",
                        "--start",
                        "zero",
                        "--json")
                .parameter("rho(any,y2)");
    }

    @Test
    void aDotLeavesOutEveryResponse() {
        ogive("fit", Data.TREATMENT, "probit(d) ~ . - x2 - x3 - y3", "y2 ~ . + d - x1 - y3", "--json")
                .exits(0, "the dot in d leaves out", "(y2)")
                .agreesWith(ogive("fit", Data.TREATMENT, "probit(d) ~ x1", "y2 ~ x2 + x3 + d", "--json"));
    }

    @Test
    void someEquationsCannotStandTogether() {
        ogive("fit", Data.MROZ, "probit(hours > 0) ~ age", "hours ~ age if hours > 0")
                .isRefused("two equations are named hours", "label");
        ogive("fit", Data.MROZ, WORKS, "truncated(wage, lower=0) ~ age").isRefused("truncated()", "by itself");
        ogive("fit", Data.MROZ, "exponential(age, kids) ~ 1", WORKS).isRefused("exponential()", "by itself");
    }

    @Test
    void equationsThatNeverMeetHaveNoCorrelation() {
        Run run = ogive("fit", Data.TREATMENT, "on: y2 ~ x2 if d", "off: y2 ~ x2 if !d", "--json")
                .succeeds();
        assertFalse(run.out().contains("rho("), run.out());
        Run alone = ogive("fit", Data.TREATMENT, "off: y2 ~ x2 if !d", "--json");
        run.estimates("off~x2", alone.number("off~x2", "estimate"), alone.number("off~x2", "se"));
    }

    /** Rows 1 to 428 of Mroz's data work. Column 2 is the wage, 8 serves as the cluster, and 11 as the weight. */
    @Test
    void aRowIsDroppedFromEveryEquationAndWeightedInAnyThatApplies() {
        Path gaps = Data.edited(folder, Data.MROZ, (row, cells) -> {
            cells[2] = row == 5 || row > 428 ? "" : cells[2];
            cells[11] = row == 500 ? "0" : row == 501 ? "" : cells[11];
            cells[8] = row == 502 ? "" : cells[8];
            return true;
        });
        Path clean = Data.edited(folder, Data.MROZ, (row, _) -> row != 5 && (row < 500 || row > 502));
        Run run = ogive("fit", gaps, EARNS, WORKS, "--weights", "heducation", "--cluster", "fincome", "--json")
                .succeeds();
        Run reference = ogive("fit", clean, EARNS, WORKS, "--weights", "heducation", "--cluster", "fincome", "--json");
        run.agreesWith(reference);
        assertEquals(reference.json().required("n"), run.json().required("n"));
        assertEquals(4, run.json().required("dropped").size());
        Run turned = ogive("fit", clean, WORKS, EARNS, "--weights", "heducation", "--json");
        run.reaches(turned.json().required("logLik").doubleValue());
    }

    @Test
    void aSimulatedLikelihoodHasItsError() {
        SplittableRandom random = new SplittableRandom(3);
        String[] lines = new String[121];
        lines[0] = "a,b,c,d";
        for (int row = 1; row < lines.length; row++) {
            double common = random.nextGaussian();
            lines[row] = String.join(
                    ",",
                    random.doubles(4)
                            .mapToObj(u -> 6 * u - 3 < common ? "1" : "0")
                            .toList());
        }
        Path file = Data.csv(folder, lines);
        String[] p = {"probit(a) ~ 1", "probit(b) ~ 1", "probit(c) ~ 1", "probit(d) ~ 1"};
        Run run = ogive("fit", file, p[0], p[1], p[2], p[3], "--simulations", 128, "--json")
                .succeeds();
        assertTrue(run.json().required("logLikError").doubleValue() > 0);
        assertFalse(run.err().contains("ignored"), run.err());
        ogive("fit", file, p[0], p[1], p[2], p[3], "--simulations", 128).prints("simulated, with standard error");
    }
}
