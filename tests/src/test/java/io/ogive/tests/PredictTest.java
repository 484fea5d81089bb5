package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.Normal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code predict}, against the textbook formulas at the printed estimates. */
class PredictTest {
    @TempDir
    Path folder;

    private Run fit(Object... arguments) {
        List<Object> all = new ArrayList<>(List.of("fit", "--json", "--save", folder.resolve("model.json")));
        all.addAll(List.of(arguments));
        return ogive(all.toArray()).succeeds();
    }

    private Run predict(String... lines) {
        return ogive("predict", folder.resolve("model.json"), Data.csv(folder, lines));
    }

    private static double at(Run fit, String name) {
        return fit.number(name, "estimate");
    }

    private static double density(double z) {
        return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    }

    @Test
    void tobitOnRowsThatLackTheResponseAndALevel() {
        Run fit = fit(Data.FAIR, "tobit(affairs, lower=0) ~ gender * age + log(rating)");
        Run run = predict("rating,age,gender", "2,30,male", "2,,male", "4,20,")
                .exits(0, "2 of 3 rows", "missing age: 1", "missing gender: 1");
        Sheet sheet = Sheet.of(run);
        double linear = at(fit, "affairs~(Intercept)")
                + at(fit, "affairs~gendermale")
                + 30 * (at(fit, "affairs~age") + at(fit, "affairs~gendermale:age"))
                + Math.log(2) * at(fit, "affairs~log(rating)");
        double sigma = at(fit, "sigma(affairs)");
        double probability = Normal.CDF.at(linear / sigma);
        double mean = probability * linear + sigma * density(linear / sigma);
        assertEquals(linear, sheet.number(0, "linear(affairs)"), 1e-10);
        assertEquals(probability, sheet.number(0, "prob(affairs uncensored)"), 1e-10);
        assertEquals(mean, sheet.number(0, "mean(affairs)"), 1e-10);
        assertEquals(mean / probability, sheet.number(0, "mean(affairs|uncensored)"), 1e-10);
        assertEquals(List.of("3", "", "", "", ""), sheet.rows().get(1));
        assertEquals(List.of("4", "", "", "", ""), sheet.rows().get(2));
        assertEquals(3, sheet.rows().size());

        predict("rating,age,gender", "2,30,male", "2,30,Male").isRefused("gender", "\"Male\"", "line 3");
        predict("rating,age,gender", "0,30,male").isRefused("log(rating)", "line 2");
        predict("rating,age,gender", "1,old,male").isRefused("age", "old", "line 2");
        predict("rating,gender", "1,male").isRefused("unknown column age");
    }

    @Test
    void keptColumnsFollowTheLineAndFurtherOnesComeOnRequest() {
        Run fit = fit(Data.FAIR, "affairs ~ age");
        Path model = folder.resolve("model.json");
        Path file = Data.csv(folder, "id,age,affairs,line", "007,0.0,3,a", "008,,1,b", "009,40,,c");
        Sheet sheet = Sheet.of(ogive("predict", model, file, "--with", "residuals,intervals", "--keep", "id,age")
                .exits(0, "missing age: 1"));
        assertEquals(List.of("2", "007", "0.0"), sheet.rows().get(0).subList(0, 3));
        assertEquals(List.of("3", "008", "", ""), sheet.rows().get(1).subList(0, 4));
        assertEquals(fit.number("affairs~(Intercept)", "se"), sheet.number(0, "se(mean(affairs))"), 1e-9);
        assertEquals(3 - at(fit, "affairs~(Intercept)"), sheet.number(0, "residual(affairs)"), 1e-12);
        assertEquals("", sheet.text(2, "residual(affairs)"));

        ogive("predict", model, file, "--with", "errors").isRefused("--with", "intervals", "errors");
        ogive("predict", model, file, "--keep", "name").isRefused("unknown column name");
        ogive("predict", model, file, "--keep", "line").isRefused("line cannot be kept");
        ogive("predict", model, "-", "--keep", "id").isRefused("--keep", "pipe");
    }

    @Test
    void aLevelOutsideTheConditionOnlyEmptiesItsRow() {
        fit(Data.FAIR, "affairs ~ factor(rating) if rating > 1");
        Sheet sheet = Sheet.of(predict("rating", "1", "2").exits(0, "did not see", "line 2"));
        assertEquals("", sheet.text(0, "mean(affairs)"));
        assertTrue(sheet.number(1, "mean(affairs)") > 0);
    }

    @Test
    void orderedLevelsKeepTheirNames() {
        Run fit = fit(Data.FAIR, "ordered(rating, levels=c(5, 4, 9, 3, 2, 1)) ~ age");
        Sheet sheet = Sheet.of(predict("age", "30").succeeds());
        double linear = 30 * at(fit, "rating~age");
        assertEquals(
                Normal.CDF.at(at(fit, "cut(rating,3)") - linear) - Normal.CDF.at(at(fit, "cut(rating,2)") - linear),
                sheet.number(0, "prob(rating=3)"),
                1e-10);
    }

    @Test
    void theMeanGivenSelectionIsHeckmans() {
        Run fit = fit(Data.FAIR, "probit(children) ~ yearsmarried", "rating ~ age if children == 'yes'");
        Sheet sheet = Sheet.of(predict("age,yearsmarried", "30,4").succeeds());
        double index = at(fit, "children~(Intercept)") + 4 * at(fit, "children~yearsmarried");
        double linear = at(fit, "rating~(Intercept)") + 30 * at(fit, "rating~age");
        double shift =
                at(fit, "rho(children,rating)") * at(fit, "sigma(rating)") * density(index) / Normal.CDF.at(index);
        assertEquals(Normal.CDF.at(index), sheet.number(0, "prob(children=1)"), 1e-10);
        assertEquals(linear, sheet.number(0, "mean(rating)"), 1e-10);
        assertEquals(linear + shift, sheet.number(0, "mean(rating|children=1)"), 1e-8);
    }

    @Test
    void aChoiceBetweenTwoIsAProbitOfTheDifference() {
        Run fit = fit(Data.TRAVEL, "multinomial(choice, id=individual, alt=mode) ~ gcost + wait if mode != 'bus'");
        Sheet sheet =
                Sheet.of(predict("individual,mode,gcost,wait", "1,car,50,0", "1,air,70,40", "2,air,,1", "2,car,1,1")
                        .exits(0, "2 of 4 rows"));
        double gap = at(fit, "choice~(Intercept)[car]") - 20 * at(fit, "choice~gcost") - 40 * at(fit, "choice~wait");
        assertEquals(Normal.CDF.at(gap), sheet.number(0, "prob(choice)"), 1e-8);
        assertEquals(Normal.CDF.at(-gap), sheet.number(1, "prob(choice)"), 1e-8);
        assertEquals("", sheet.text(3, "prob(choice)"));
    }

    @Test
    void aMixtureAveragesItsClasses() {
        Run fit = fit(Data.ETHANOL, "Equivalence ~ NO", "--classes", 2);
        double mean = 0;
        for (String type : List.of("[1]", "[2]")) {
            mean += at(fit, "share" + type)
                    * (at(fit, "Equivalence~(Intercept)" + type) + 2 * at(fit, "Equivalence~NO" + type));
        }
        assertEquals(mean, Sheet.of(predict("NO", "2").succeeds()).number(0, "mean(Equivalence)"), 1e-10);
    }

    @Test
    void formulasStayText() throws IOException {
        Path data = Data.fairWith(folder, "=a,@id", (row, _) -> row % 7 + ",+u" + row / 3);
        Path draws = folder.resolve("draws.csv");
        ogive("sample", data, "`=a` ~ age", "--draws", 20, "--warmup", 20, "--save-draws", draws)
                .succeeds();
        assertTrue(Files.readString(draws).contains(",\"'=a~age\""));
        Path classes = folder.resolve("classes.csv");
        fit(data, "age ~ 1", "--classes", 2, "--panel", "@id", "--class-probabilities", classes);
        assertTrue(Files.readString(classes).startsWith("'@id,p1,p2,class\n'+u0,"));
        ogive("simulate", Data.csv(folder, "=g", "-x", "-y"), "probit(y) ~ `=g`")
                .succeeds()
                .prints("'=g,y\n'-x,");
    }
}
