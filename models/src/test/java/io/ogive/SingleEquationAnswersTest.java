package io.ogive;

import static io.ogive.testing.Checks.assertClose;

import io.ogive.testing.Data;
import io.ogive.testing.Fair;
import org.junit.jupiter.api.Test;

/** Estimates and standard errors from R, on Fair's (1978) data. */
class SingleEquationAnswersTest {
    private static final Data FULL =
            Fair.on("gender", "age", "yearsmarried", "children", "religiousness", "education", "occupation", "rating");
    private static final Data SMALL = Fair.on("age", "rating");
    private static final Column RELIGIOUSNESS = Column.of(Fair.column("religiousness"));

    /** survreg, where 0 is at most 0, 7 is 4 to 10, and 12 is at least 12. */
    @Test
    void interval() {
        double[] y = SMALL.y();
        double[] lower = SMALL.byRow(i -> y[i] == 0 ? Double.NaN : y[i] - (y[i] == 7 ? 3 : 0));
        double[] upper = SMALL.byRow(i -> y[i] == 12 ? Double.NaN : y[i] + (y[i] == 7 ? 3 : 0));
        assertClose(
                new double[] {4.086605431, 0.05639553626, -3.652374783, 11.61778732},
                new double[] {3.386412205, 0.06911645079, 0.6064879191, 0.9647188209},
                IntervalRegression.of(lower, upper, SMALL.x()).fit());
    }

    /** ordinal::clm. */
    @Test
    void ordered() {
        Data data = Fair.on("gender", "age", "yearsmarried", "children", "education");
        assertClose(
                new double[] {
                    -0.1172384502,
                    -0.005079521664,
                    -0.03468748014,
                    -0.2452442248,
                    0.05846279581,
                    -1.772831971,
                    -0.8851620032,
                    -0.3135927635,
                    0.5675302327
                },
                new double[] {
                    0.100220911,
                    0.007866437417,
                    0.01430207543,
                    0.1234692254,
                    0.02014107641,
                    0.363735294,
                    0.3553121755,
                    0.3548139486,
                    0.3551166548
                },
                OrderedProbit.of(Fair.column("rating"), data.x()).fit());
    }

    /** The likelihood written out, with a numerical Hessian. */
    @Test
    void truncated() {
        assertClose(
                new double[] {
                    12.37286721,
                    -1.336854213,
                    -0.04479149722,
                    0.5441739666,
                    -2.142868327,
                    -1.423106925,
                    -0.3167170056,
                    0.6214184007,
                    -1.210019806,
                    5.379484547
                },
                new double[] {
                    5.178532547,
                    1.451425924,
                    0.1161246344,
                    0.2178851126,
                    1.7843891,
                    0.5945816524,
                    0.3218820666,
                    0.4774199204,
                    0.5478096626,
                    0.6237871966
                },
                TruncatedRegression.of(FULL.y(), FULL.x())
                        .lower(0)
                        .where(Column.of(FULL.y()))
                        .fit());
    }

    /** survreg, with the signs turned to the log rate. */
    @Test
    void exponential() {
        double[] event = SMALL.byRow(i -> SMALL.y()[i] > 0 ? 1 : 0);
        assertClose(
                new double[] {-0.3685877651, -0.06104578208, -0.2686671147},
                new double[] {0.4619619375, 0.01071175869, 0.06706052663},
                ExponentialDuration.of(Fair.column("yearsmarried"), event, SMALL.x())
                        .fit());
    }

    /** survreg and sandwich. */
    @Test
    void outerProduct() {
        assertClose(
                new double[] {
                    7.608487067,
                    0.9457873256,
                    -0.1926982765,
                    0.5331896065,
                    1.019181783,
                    -1.698999723,
                    0.02536077926,
                    0.2129825522,
                    -2.273284428,
                    8.258432071
                },
                new double[] {
                    3.606412219,
                    1.098738914,
                    0.08067192968,
                    0.1530481655,
                    1.255121446,
                    0.4158639597,
                    0.2332837625,
                    0.3264543641,
                    0.4707565809,
                    0.740475561
                },
                FULL.tobit().fit(Fitting.defaults().errors(Errors.OPG)));
    }

    /** survreg and sandwich, times n/(n - 1). */
    @Test
    void robust() {
        assertClose(
                new double[] {
                    7.608487067,
                    0.9457873256,
                    -0.1926982765,
                    0.5331896065,
                    1.019181783,
                    -1.698999723,
                    0.02536077926,
                    0.2129825522,
                    -2.273284428,
                    8.258432071
                },
                new double[] {
                    4.328005303,
                    1.049805575,
                    0.08936358687,
                    0.1467359771,
                    1.343990937,
                    0.4045880442,
                    0.2304313593,
                    0.3217541489,
                    0.3922477048,
                    0.4528401395
                },
                FULL.tobit().fit(Fitting.defaults().errors(Errors.ROBUST)));
    }

    /** survreg and sandwich, times G/(G - 1). */
    @Test
    void clusters() {
        assertClose(
                new double[] {
                    7.608487067,
                    0.9457873256,
                    -0.1926982765,
                    0.5331896065,
                    1.019181783,
                    -1.698999723,
                    0.02536077926,
                    0.2129825522,
                    -2.273284428,
                    8.258432071
                },
                new double[] {
                    4.250387201,
                    0.9726833721,
                    0.0781672906,
                    0.1218867959,
                    0.8972080906,
                    0.4749586295,
                    0.2206855754,
                    0.3051932462,
                    0.6098850778,
                    0.5502019565
                },
                Model.of(FULL.tobit()).clusters(Column.of(Fair.column("age"))).fit());
    }

    /** survreg on repeated rows. */
    @Test
    void frequencyWeights() {
        assertClose(
                new double[] {
                    8.232923271,
                    1.089712055,
                    -0.1973482135,
                    0.4920475106,
                    1.166460058,
                    -1.566589621,
                    0.01736750348,
                    0.1310205894,
                    -2.329033191,
                    8.215562123
                },
                new double[] {
                    2.242642163,
                    0.6243588667,
                    0.04558088748,
                    0.08428931213,
                    0.7680970313,
                    0.2522017618,
                    0.1273007047,
                    0.179121692,
                    0.2438579991,
                    0.3278335062
                },
                Model.of(FULL.tobit()).frequencyWeights(RELIGIOUSNESS).fit());
    }

    /** The cross-product of survreg's weighted dfbeta residuals, times n/(n - 1). */
    @Test
    void samplingWeights() {
        assertClose(
                new double[] {3.824797577, 0.01332970128, -2.769849541, 8.599923875},
                new double[] {2.83921895, 0.05745919118, 0.4462409955, 0.5011140167},
                Model.of(SMALL.tobit()).samplingWeights(RELIGIOUSNESS).fit());
    }
}
