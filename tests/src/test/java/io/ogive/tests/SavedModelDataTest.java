package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Data that say the same in another form serve a saved model alike. */
class SavedModelDataTest {
    private static final Path LABELLED = Path.of("../input/src/test/resources/io/ogive/input/formats/haven-118.dta.gz");

    @TempDir
    Path folder;

    private Path fit(Path data, String equation) {
        Path model = folder.resolve("model.json");
        ogive("fit", data, equation, "--save", model).succeeds();
        return model;
    }

    @Test
    void whatIsSimulatedFromALabelledFileHasItsPredictions() {
        for (String terms : new String[] {"factor(mood) + age", "mood + age", "I(mood == 'good')"}) {
            Path model = fit(LABELLED, "affairs ~ " + terms);
            Path drawn = Data.csv(
                    folder, ogive("simulate", model, LABELLED).succeeds().out().strip());
            Sheet expected = Sheet.of(ogive("predict", model, LABELLED).succeeds());
            Sheet actual = Sheet.of(ogive("predict", model, drawn).succeeds());
            for (int row = 0; row < 601; row++) {
                assertEquals(expected.number(row, "mean(affairs)"), actual.number(row, "mean(affairs)"));
            }
            if (!terms.startsWith("I(")) {
                ogive("effects", model, drawn).succeeds();
            }
        }
    }

    @Test
    void scoreTestsTakeYesAndNoInAnyLetterCase() throws IOException {
        Path model = fit(Data.FAIR, "tobit(affairs, lower=0) ~ children * age");
        Path shouted = Data.csv(
                folder, Files.readString(Data.FAIR).toUpperCase(Locale.ROOT).strip());
        assertEquals(
                ogive("test", model, Data.FAIR, "--omitted", "rating", "--normality")
                        .succeeds()
                        .out(),
                ogive("test", model, shouted, "--omitted", "rating", "--normality")
                        .succeeds()
                        .out());
    }

    @Test
    void aDataFileThatNoTestNeedsIsAccepted() {
        Path model = fit(Data.FAIR, "affairs ~ age");
        assertEquals(
                ogive("test", model, "--wald", "age").succeeds().out(),
                ogive("test", model, Data.FAIR, "--wald", "age").succeeds().out());
        ogive("test", model, "--wald", "age", "age = 1").isRefused("follows --wald");
    }

    @Test
    void aChoiceNamesItsCasesByTheirText() {
        Path data = Data.csv(folder, "c,who,alt,x", "1,ann,a,1", "0,ann,b,2", "0,bob,a,3", "0,bob,b,1");
        ogive("fit", data, "multinomial(c, id=who, alt=alt) ~ x")
                .isRefused("no alternative is chosen", "who is \"bob\"");
    }
}
