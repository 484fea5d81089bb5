package io.ogive.internal.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Marginal;
import io.ogive.internal.plan.Warnings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosticsTest {

    /** Each case gives a series and then rhat, ess_bulk, ess_tail, mcse_mean and the 2.5% quantile from R's posterior. */
    @ParameterizedTest
    @CsvSource({
        "4, 500, 0, 0, false, 1.00026534757, 1924.84971769, 1929.88200975, 0.00652783454382, -0.473668797267",
        "4, 501, 0.9, 0, false, 1.03607495522, 113.348159206, 216.850299992, 0.061308674806, -1.15269489909",
        "1, 1000, 0.5, 0, false, 0.999145454384, 333.124900434, 579.424855792, 0.0178518849078, -0.622104638244",
        "4, 200, -0.7, 0, false, 0.996993566857, 2322.47198959, 620.644050551, 0.00777641941976, -0.728261298964",
        "3, 300, 0.3, 0.5, false, 1.72783876258, 4.7605196906, 49.3320112851, 0.235523673205, -0.445172866982",
        "4, 400, 0.6, 0, true, 1.00493663195, 453.714450901, 684.181283022, 0.0671503772541, -3",
        "2, 13, 0.2, 0, false, 1.24785471169, 12.7363670292, 33.1250698011, 0.0972542354428, -0.519811850356",
        "4, 10, 0.2, 0, false, 1.01365866693, 20, 20, 0.0697633052357, -0.508386889856",
        "4, 100, 0.999, 0, false, 2.41197539637, 5.2863131694, 16.0579922922, 0.840533669108, -3.50670115451"
    })
    void agreesWithR(
            int chains,
            int length,
            double memory,
            double gap,
            boolean ties,
            double rhat,
            double bulk,
            double tail,
            double error,
            double lower) {
        Marginal marginal = Diagnostics.summarize("x", series(chains, length, memory, gap, ties));
        assertEquals(rhat, marginal.rhat(), 1e-10);
        assertEquals(bulk, marginal.bulkEffectiveSize(), 1e-7);
        assertEquals(tail, marginal.tailEffectiveSize(), 1e-7);
        assertEquals(error, marginal.monteCarloError(), 1e-11);
        assertEquals(lower, marginal.lower(), 1e-10);
    }

    @Test
    void warnsOfChainsThatDisagreeOrStandStill() {
        assertEquals("", warnings(series(4, 500, 0, 0, false)));
        assertTrue(warnings(series(3, 300, 0.3, 0.5, false)).contains("R-hat is 1.728 for x"));
        assertTrue(warnings(series(4, 501, 0.9, 0, false)).contains("effective sample size is 113 for x"));
        assertTrue(warnings(new double[4][100]).contains("too few distinct draws"));
    }

    private static String warnings(double[][] chains) {
        return String.join(
                "\n",
                Warnings.messages(Diagnostics.warnings(List.of(Diagnostics.summarize("x", chains)), chains.length)));
    }

    /** Autoregressions on Park and Miller's generator, which R repeats exactly. */
    private static double[][] series(int chains, int length, double memory, double gap, boolean ties) {
        double[][] draws = new double[chains][length];
        long state = 1;
        for (int c = 0; c < chains; c++) {
            double value = 0;
            for (int t = 0; t < length; t++) {
                state = state * 16_807 % Integer.MAX_VALUE;
                value = memory * value + (double) state / Integer.MAX_VALUE - 0.5;
                draws[c][t] = (ties ? Math.floor(4 * value) : value) + gap * c;
            }
        }
        return draws;
    }
}
