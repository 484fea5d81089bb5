package io.ogive.bench.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Method;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A short run of the study of twelve mixed equations. */
class WideCoverageTest {
    @Test
    void pairwiseIntervalsCover() {
        WideCoverage study = new WideCoverage(Method.PAIRWISE, 12);
        Replications runs = study.run();
        assertEquals(0, runs.failures());
        // Five binomial errors of 1,356 independent intervals, or about three of these correlated ones.
        assertEquals(0.95, WideCoverage.coverage(runs, "").getAverage(), 0.03);
        assertEquals(List.of(study), Papers.choose(List.of("wide-pairwise", "--samples", "12")));
    }
}
