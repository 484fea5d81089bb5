package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ordered, interval, truncated and exponential responses. Expected values are from R's clm and survreg. */
class ResponsesTest {
    private static final String RATING_TERMS = "gender + age + yearsmarried + children + education";

    @TempDir
    Path folder;

    private static Run fit(Path file, String equation) {
        return ogive("fit", file, equation, "--json").succeeds();
    }

    private Run on(String equation, String... lines) {
        return ogive("fit", Data.csv(folder, lines), equation);
    }

    @Test
    void orderedNumbersHaveCutsInPlaceOfAnIntercept() {
        Run run = fit(Data.FAIR, "ordered(rating) ~ " + RATING_TERMS)
                .reaches(-790.869344802883)
                .estimates("cut(rating,1)", -1.772831971, 0.363735294)
                .estimates("rating~gendermale", -0.1172384502, 0.100220911);
        assertEquals(9, run.json().required("parameters").size());
        fit(Data.FAIR, "ordered(rating) ~ 0 + " + RATING_TERMS).agreesWith(run);
    }

    @Test
    void orderedTextFollowsItsLevels() {
        List<String> words = List.of("poor", "fair", "so-so", "good", "best");
        Path file = Data.fairWith(folder, "word", (_, cells) -> words.get(Integer.parseInt(cells[8]) - 1));
        String levels = "c('poor', 'fair', 'unheard', 'so-so', 'good', 'best')";
        fit(file, "rating: ordered(word, levels=" + levels + ") ~ " + RATING_TERMS)
                .exits(0, "warning", "unheard")
                .prints("\"at poor\":16")
                .agreesWith(fit(file, "ordered(rating) ~ " + RATING_TERMS));
    }

    @Test
    void bothSpellingsOfAnAccentAreOneLevel() {
        Path file = Data.csv(folder, "y", "bas", "bas", "\u00e9lev\u00e9", "e\u0301leve\u0301");
        // With half of four rows below it, the cut is the median of a normal, whose variance is π/(2n).
        fit(file, "ordered(y, levels=c('bas', 'e\u0301lev\u00e9')) ~ 1")
                .estimates("cut(y,1)", 0, Math.sqrt(Math.PI / 8));
    }

    @Test
    void badOrderedResponses() {
        String[] lines = {"y,x", "low,1", "high,2", "mid,3", "low,4"};
        on("ordered(y) ~ x", lines).isRefused("levels=c(");
        on("ordered(y, levels=c('low', 'high')) ~ x", lines).isRefused("\"mid\"", "line 4");
        on("ordered(y, levels=c('low', 'mid', 'low')) ~ x", lines).isRefused("\"low\" twice");
        on("ordered(y, levels=c(low, high)) ~ x", lines).isRefused("quoted text");
        on("ordered(y) ~ x", "y,x", "1,1", "2,2", "3O,3", "1,4").isRefused("3O", "line 4");
        on("ordered(grade) ~ x", "grade,x", "2,1", "2,2", "2,3").isRefused("grade", "one level");
    }

    @Test
    void aMissingEndIsOpenAndARowWithNeitherIsDropped() {
        Path file = Data.fairWith(
                folder,
                "lo,hi",
                (row, cells) -> row <= 3
                        ? List.of(",", "-Inf,Inf", "NA,Inf").get(row - 1)
                        : (cells[0].equals("0") ? "" : cells[0]) + "," + cells[0]);
        Run run = fit(file, "affairs: interval(lo, hi) ~ age + rating")
                .agreesWith(fit(file, "affairs: tobit(hi, lower=0) ~ age + rating if hi < Inf"));
        assertEquals(598, run.json().required("n").intValue());
        assertEquals(3, run.json().at("/dropped/the interval has neither end").intValue());
    }

    @Test
    void badIntervals() {
        String[] lines = {"a,b,x", "1,2,1", "0,,2", "5,3,3", ",4,4"};
        on("interval(a, b) ~ x", lines).isRefused("reversed", "line 4");
        on("interval(log(a - 1), b) ~ x", lines).isRefused("log(a - 1)", "line 3");
        on("interval(a, b) ~ b", lines).isRefused("b is the response");
        on("interval(a) ~ x", lines).isRefused("hi");
    }

    @Test
    void truncatedSample() {
        fit(Data.FAIR, "truncated(affairs, lower=0) ~ " + Data.RUUD_TERMS + " if affairs > 0")
                .reaches(-390.83418668207)
                .estimates("sigma(affairs)", 5.379484547, 0.6237871966);
    }

    @Test
    void truncationFarAwayLeavesATobit() {
        fit(Data.FAIR, "truncated(tobit(affairs, lower=0), upper=1000) ~ " + Data.RUUD_TERMS)
                .prints("truncated tobit")
                .agreesWith(fit(Data.FAIR, Data.RUUD));
    }

    @Test
    void badTruncation() {
        String[] lines = {"y,x", "1,1", "2,2", "-3,3", "5,4"};
        on("truncated(y, lower=0) ~ x", lines).isRefused("-3", "truncation limits", "line 4");
        on("truncated(y) ~ x", lines).isRefused("no limit");
        on("truncated(probit(y), lower=0) ~ x", lines).isRefused("not probit()");
        on("truncated(tobit(y, upper=4), lower=-9) ~ y", lines).isRefused("y is the response");
    }

    @Test
    void exponentialDurations() {
        Run run = fit(Data.LUNG, "exponential(time, died) ~ age + sex + ecog")
                .reaches(-1143.56315131318)
                .estimates("time~sex", -0.5090613998, 0.1671611893);
        fit(Data.LUNG, "exponential(time, died > 0) ~ age + sex + ecog").agreesWith(run);
        // The rate is events over total time, and its logarithm has a variance of one over the events.
        fit(Data.csv(folder, "t,d", "2,yes", "3,no", "5,Yes"), "exponential(t, d) ~ 1")
                .estimates("t~(Intercept)", Math.log(0.2), Math.sqrt(0.5));
    }

    @Test
    void badDurations() {
        on("exponential(t, d) ~ 1", "t,d", "2,1", "3,2", "5,1").isRefused("binary", "line 3");
        on("exponential(t, d) ~ 1", "t,d", "2,1", "3,0", "-5,1").isRefused("negative", "line 4");
    }
}
