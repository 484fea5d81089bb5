package io.ogive;

import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Data;
import io.ogive.testing.Sheet;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** The named systems against published fits, and against the same systems written out with {@link Model#of}. */
class NamedSystemsTest {
    private final Data latent = Data.simulate(1, 300, 1, 0.2, 0.8);
    private final Data first = Data.simulate(2, 300, 1, 0.5, 1);
    private final Data second = Data.simulate(3, 300, 1, -0.2, 0.5);
    private final double[] d = latent.byRow(i -> latent.y()[i] > 0 ? 1 : 0);
    private final Probit probit = Probit.of(d, latent.x());
    private final Linear linear = Linear.of(first.y(), first.x());

    private static Model mroz() {
        Sheet mroz = Sheet.read("mroz.csv");
        Column square = mroz.column("experience", x -> x * x);
        Regressors z = mroz.regressors("nwifeinc", "education", "experience", "age", "youngkids", "oldkids");
        Regressors x = mroz.regressors("education", "experience");
        return Heckman.of(
                Probit.of(mroz.column("lfp"), z.with("square", square)).named("lfp"),
                Linear.of(mroz.column("wage", Math::log), x.with("square", square))
                        .named("lwage"));
    }

    /** The expected values come from the likelihood written out in R. */
    @Test
    void heckmanOnMrozsData() {
        Fit fit = mroz().fit();
        assertEquals(-832.885080388854, fit.logLikelihood(), 1e-6);
        assertParameter(0.131341451, 0.02538230598, fit, "lfp~education");
        assertParameter(0.1083501907, 0.01486070583, fit, "lwage~education");
        assertParameter(0.6633975717, 0.02270749833, fit, "sigma(lwage)");
        assertParameter(0.02660696743, 0.1470779406, fit, "rho(lfp,lwage)");
    }

    @Test
    void twoStepsOnMrozsDataGiveStatasPublishedOutput() {
        Fit fit = mroz().fit(Fitting.defaults().method(Method.TWOSTEP));
        assertParameter(0.1090655, 0.015523, fit, "lwage~education");
        assertParameter(0.0438873, 0.0162611, fit, "lwage~experience");
        assertParameter(-0.5781032, 0.3050062, fit, "lwage~(Intercept)");
        assertParameter(0.1309047, 0.0252542, fit, "lfp~education");
        assertParameter(0.0322619, 0.1336246, fit, "lambda(lwage)");
        assertEquals(Double.NaN, fit.logLikelihood());
        assertEquals(753, fit.observations());
    }

    /** The expected values come from the likelihood written out in R, and agree with systemfit. */
    @Test
    void seeminglyUnrelatedOnKmentasData() {
        Sheet kmenta = Sheet.read("kmenta.csv");
        Fit fit = SeeminglyUnrelated.of(
                        Linear.of(kmenta.column("consump"), kmenta.regressors("income", "trend")),
                        Linear.of(kmenta.column("price"), kmenta.regressors("income", "farmPrice")))
                .fit();
        assertEquals(-86.0641510042608, fit.logLikelihood(), 1e-6);
        assertParameter(-0.6993134356, 0.1508424341, fit, "y1~trend");
        assertParameter(-0.3503287164, 0.03510403596, fit, "y2~farmPrice");
        assertParameter(-0.9586218262, 0.02372960194, fit, "rho(y1,y2)");
    }

    @Test
    void heckmanKeepsBothConditions() {
        Equation selection = probit.where(rows(i -> i % 7 != 0));
        assertSameFit(
                Model.of(selection.named("d"), linear.where(rows(i -> d[i] == 1 && i % 7 != 0 && i % 5 != 0)))
                        .fit(),
                Heckman.of(selection, linear.where(rows(i -> i % 5 != 0))).fit());
    }

    @Test
    void switchingAppliesEachOutcomeInItsRegime() {
        Fit fit = EndogenousSwitching.of(probit, linear, second.tobit()).fit();
        assertSameFit(
                Model.of(
                                probit.named("a"),
                                linear.where(rows(i -> d[i] == 1)).named("b"),
                                second.tobit().where(rows(i -> d[i] == 0)))
                        .fit(),
                fit);
        assertEquals(
                List.of("rho(d,y1)", "rho(d,y0)"),
                fit.names().subList(8, fit.names().size()));
    }

    @Test
    void theTreatmentEntersEachResponseOnce() {
        Equation lacking = first.tobit();
        Equation having =
                Linear.of(Column.of(second.y()), Regressors.of(second.x()).with("d", Column.of(d)));
        Fit fit = TreatmentEffects.of(probit, lacking, having).fit();
        assertSameFit(
                Model.of(probit.named("d"), first.withColumn(1, i -> d[i]).tobit(), having.named("y2"))
                        .fit(),
                fit);
        assertEquals(
                List.of("y1~d", "y2~d"),
                fit.names().stream().filter(name -> name.endsWith("~d")).toList());
        assertEquals(List.of(), fit.warnings());
    }

    @Test
    void aRegressorWithTheDefaultNameIsNotTakenForTheTreatment() {
        Equation response = Linear.of(Column.of(first.y()), Regressors.of(first.x(), "d"));
        assertTrue(TreatmentEffects.of(probit, response).fit().names().containsAll(List.of("y~d", "y~d_")));
    }

    @Test
    void multivariateProbitAvoidsNamesInUse() {
        Fit fit = MultivariateProbit.of(probit, first.probit().named("y1")).fit();
        assertSameFit(Model.of(probit.named("a"), first.probit()).fit(), fit);
        assertEquals("rho(y1_,y1)", fit.names().getLast());
    }

    @Test
    void wrongKindsAndCountsAreRefused() {
        assertRefused("the selection must be probit, but w is linear", () -> Heckman.of(linear.named("w"), linear));
        assertRefused("the regime must be probit", () -> EndogenousSwitching.of(linear, linear, linear));
        assertRefused("the treatment must be probit", () -> TreatmentEffects.of(first.tobit(), linear));
        assertRefused("one or more responses", () -> TreatmentEffects.of(probit));
        assertRefused("must be linear, but y2 is tobit", () -> SeeminglyUnrelated.of(linear, first.tobit()));
        assertRefused("must be probit, but y1 is linear", () -> MultivariateProbit.of(linear, probit));
        assertRefused("two or more equations", () -> MultivariateProbit.of(probit));
    }

    private Column rows(IntPredicate keep) {
        return Column.of(latent.byRow(i -> keep.test(i) ? 1 : 0));
    }

    private static void assertParameter(double estimate, double error, Fit fit, String name) {
        assertOk(fit);
        assertEquals(estimate, fit.parameter(name).estimate(), 1e-3 * error, name);
        assertEquals(error, fit.parameter(name).standardError(), 1e-3 * error, name);
    }

    private static void assertRefused(String words, Executable call) {
        String message =
                String.valueOf(assertThrows(BadInputException.class, call).getMessage());
        assertTrue(message.contains(words), message);
    }
}
