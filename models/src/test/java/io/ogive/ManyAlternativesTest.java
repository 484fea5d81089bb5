package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.Kernel;
import io.ogive.testing.Choices;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Choices among six brands with only a price, so that without its slope nothing tells of the covariance. */
class ManyAlternativesTest {
    private static final int BRANDS = 6;

    /** The errors of the brands past the first few are zero, and two such brands make the covariance singular. */
    private static Fit fit(long seed, int cases, int withErrors) {
        Random random = new Random(seed);
        List<Choices.Row> rows = new ArrayList<>();
        for (int id = 1; id <= cases; id++) {
            double[] price = random.doubles(BRANDS).toArray();
            int best = 0;
            double most = Double.NEGATIVE_INFINITY;
            for (int j = 0; j < BRANDS; j++) {
                double utility = -2 * price[j] + (j < withErrors ? Math.sqrt(0.5) * random.nextGaussian() : 0.3);
                best = utility > most ? j : best;
                most = Math.max(most, utility);
            }
            for (int j = 0; j < BRANDS; j++) {
                rows.add(new Choices.Row(id, j, j == best ? 1 : 0, price[j], 0));
            }
        }
        return new Choices(BRANDS, rows)
                .model()
                .byCase(Regressors.intercept())
                .fit(Fitting.defaults().kernel(Kernel.VECTOR));
    }

    @Test
    void independentErrorsAreRecovered() {
        Fit fit = fit(2, 600, BRANDS);
        assertEquals(Status.OK, fit.status());
        for (Parameter found : fit.parameters()) {
            String name = found.name();
            double truth =
                    name.equals("choice~x") ? -2 : name.startsWith("sigma") ? 1 : name.startsWith("rho") ? 0.5 : 0;
            assertEquals(truth, found.estimate(), 3 * found.standardError(), name);
        }
    }

    @Test
    void aSingularCovarianceIsABoundary() {
        Fit fit = fit(1, 600, 3);
        assertEquals(Status.BOUNDARY, fit.status());
        String problem = fit.problem().orElseThrow();
        assertTrue(problem.matches(".*choice\\[[def]].*choice\\[[def]].*"), problem);
        assertTrue(fit.history().size() < 100);
    }
}
