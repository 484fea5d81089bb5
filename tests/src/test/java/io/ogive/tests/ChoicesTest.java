package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The travel data have four rows a case: air, train, bus and car. Their columns start individual, mode, choice, wait. */
class ChoicesTest {
    private static final String RESPONSE = "multinomial(choice, id=individual, alt=mode)";
    private static final String MODEL = RESPONSE + " ~ gcost + wait | income";
    private static final String TWO_MODES = " if mode == \"air\" | mode == \"car\"";

    @TempDir
    Path folder;

    /** The likelihood written out in R with exact trivariate probabilities, and maximised numerically. */
    @Test
    void textCasesAndYesOrNo() {
        Path file = Data.edited(folder, Data.TRAVEL, (_, cells) -> {
            cells[0] = "person " + cells[0];
            cells[2] = cells[2].equals("1") ? "yes" : "no";
            return true;
        });
        Run run = ogive("fit", file, MODEL, "--json").succeeds();
        assertEquals(210, run.json().required("n").intValue());
        assertEquals(-190.092502216088, run.json().required("logLik").doubleValue(), 1e-3);
        assertEquals(-0.02298010579, run.number("choice~income[train]", "estimate"), 0.01 * 0.00789528989);
        assertEquals(0.184674675, run.number("sigma(choice[car])", "se"), 0.01 * 0.184674675);
    }

    /** With intercepts alone, a choice between two is a probit on who chose the second. */
    @Test
    void aConditionNarrowsTheChoiceSetsAndDropsThoseWhoChoseOutsideThem() {
        Run run = ogive(
                        "fit",
                        Data.TRAVEL,
                        RESPONSE + " ~ 0 | income" + TWO_MODES,
                        "--weights",
                        "size",
                        "--cluster",
                        "individual",
                        "--json")
                .exits(0, "93 cases were dropped whole");
        Path cars = Data.edited(folder, Data.TRAVEL, (_, cells) -> cells[2].equals("1"));
        Run probit = ogive(
                "fit",
                cars,
                "car: probit(mode == \"car\") ~ income" + TWO_MODES,
                "--weights",
                "size",
                "--cluster",
                "individual",
                "--json");
        run.estimates("choice~income[car]", probit.number("car~income", "estimate"), probit.number("car~income", "se"))
                .reaches(probit.json().required("logLik").doubleValue());
    }

    @Test
    void aCaseThatLosesARowIsDroppedWhole() {
        Path gap = Data.edited(folder, Data.TRAVEL, (row, cells) -> {
            cells[3] = row == 1 ? "" : cells[3];
            return true;
        });
        String model = MODEL + " if mode != \"bus\"";
        Run run = ogive("fit", gap, model, "--json")
                .succeeds()
                .agreesWith(ogive("fit", Data.edited(folder, Data.TRAVEL, (row, _) -> row > 4), model, "--json"));
        assertEquals(179, run.json().required("n").intValue());
        assertEquals(1, run.json().at("/dropped/missing wait").intValue());
        assertEquals(
                2, run.json().at("/dropped/another row of the case was dropped").intValue());
    }

    @Test
    void onlyThePartAfterTheBarHasAnIntercept() {
        Run plain = ogive("fit", Data.TRAVEL, RESPONSE + " ~ gcost" + TWO_MODES, "--json");
        plain.parameter("choice~(Intercept)[car]");
        ogive("fit", Data.TRAVEL, RESPONSE + " ~ 0 + gcost" + TWO_MODES, "--json")
                .exits(0, "keep their intercepts")
                .agreesWith(plain);
        Run none = ogive("fit", Data.TRAVEL, RESPONSE + " ~ gcost | 0" + TWO_MODES, "--json");
        assertEquals(1, none.json().required("parameters").size());
    }

    @Test
    void badChoices() {
        ogive("fit", Data.TRAVEL, MODEL, "size ~ income").isRefused("multinomial()", "by itself");
        ogive("fit", Data.TRAVEL, MODEL + " | travel").isRefused("one bar");
        ogive("fit", Data.TRAVEL, RESPONSE + " ~ . | .").isRefused("one side");
        ogive("fit", Data.TRAVEL, "multinomial(choice, alt=mode) ~ wait").isRefused("argument id");
        ogive("fit", Data.TRAVEL, "multinomial(choice, id=\"individual\", alt=mode) ~ wait")
                .isRefused("without quotes");
        Path file = Data.edited(folder, Data.TRAVEL, (row, cells) -> {
            cells[0] = row == 6 ? "" : cells[0];
            return true;
        });
        ogive("fit", file, MODEL).isRefused("individual is missing on line 7");
    }
}
