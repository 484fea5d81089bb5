package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --factors} and {@code --method pairwise}, and what follows such fits. */
class FactorsAndPairsTest {
    private static final String MROZ = "../examples/mroz.csv";

    @TempDir
    Path folder;

    private static Run fit(Object... more) {
        return ogive(Stream.concat(
                        Stream.of(
                                "fit",
                                MROZ,
                                "education ~ age",
                                "nwifeinc ~ age",
                                "experience ~ age",
                                "heducation ~ age"),
                        Stream.of(more))
                .toArray());
    }

    /** The values are from R's factanal on the least-squares residuals. */
    @Test
    void aSavedFactorFitIsTestedAndPredicts() {
        Path factor = folder.resolve("factor.json");
        Path free = folder.resolve("free.json");
        Run run = fit("--factors", 1, "--json", "--save", factor).succeeds();
        assertEquals(
                0.68022,
                run.number("loading(education,1)", "estimate") / run.number("sigma(education)", "estimate"),
                1e-4);
        fit("--save", free).succeeds();
        ogive("test", factor, "--against", free)
                .succeeds()
                .prints("the errors have 1 common factor", "chi-square(2) = 57.42");
        ogive("predict", factor, MROZ).succeeds().prints("mean(education)");
        ogive("simulate", factor, MROZ, "--set", "loading(education,1)=1").isRefused("no loadings");
        fit("--factors", 2).isRefused("at most 1 factor");
    }

    /** With the same regressors in every linear equation, each pair's maximum is least squares, as the full one is. */
    @Test
    void aPairwiseFitHasNoLogLikelihood() {
        Path model = folder.resolve("pairs.json");
        Run pairs = fit("--method", "pairwise", "--json", "--save", model).succeeds();
        Run full = fit("--se", "robust", "--json").succeeds();
        for (String name : List.of("education~age", "sigma(nwifeinc)", "rho(education,heducation)")) {
            pairs.estimates(name, full.number(name, "estimate"), full.number(name, "se"));
        }
        assertTrue(pairs.json().required("logLik").isNull());
        String text = fit("--method", "pairwise", "--trace")
                .prints("Godambe", "Pairwise objective")
                .out();
        assertFalse(text.toLowerCase(Locale.ROOT).contains("likelihood"), text);
        ogive("test", model, "--against", model).isRefused("pairwise");
        fit("hours ~ age if education > 12", "--method", "pairwise").isRefused("hours has education in its condition");
    }
}
