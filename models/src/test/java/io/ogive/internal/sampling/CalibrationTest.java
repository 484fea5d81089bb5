package io.ogive.internal.sampling;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Precision;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each sampler passes the {@link JointDistribution} test, and fails it once an error is planted. */
class CalibrationTest {
    private static final int REPLICATIONS = 500;

    /** Enough for a gross error, and for the multinomial, whose nearly singular draws from the prior are slow. */
    private static final int FEW = 150;

    /** Of the 800 or so scores of right samplers, one passes this with a probability near 5%. */
    private static final double LIMIT = 4;

    static Stream<JointDistribution> samplers() {
        return Arrays.stream(Scenario.values())
                .flatMap(scenario -> Arrays.stream(Sampler.values())
                        .filter(scenario::admits)
                        .map(sampler -> new JointDistribution(scenario, by(sampler))));
    }

    static Stream<JointDistribution> inDoubles() {
        return Arrays.stream(Scenario.values())
                .map(scenario -> new JointDistribution(
                        scenario,
                        by(scenario.admits(Sampler.GIBBS) ? Sampler.GIBBS : Sampler.AUTO)
                                .precision(Precision.DOUBLE)));
    }

    private static Sampling by(Sampler sampler) {
        return Sampling.defaults().sampler(sampler);
    }

    @ParameterizedTest
    @MethodSource({"samplers", "inDoubles"})
    void keepsTheJointDistribution(JointDistribution test) {
        Map<String, Double> scores = test.scores(test.scenario() == Scenario.MULTINOMIAL ? FEW : REPLICATIONS);
        assertTrue(scores.values().stream().allMatch(score -> Math.abs(score) < LIMIT), test + ": " + scores);
    }

    @ParameterizedTest
    @MethodSource("samplers")
    void countingEachRowTwiceIsCaught(JointDistribution right) {
        assertCaught(new JointDistribution(right.scenario(), right.options(), Truth.PRIOR, 2, theta -> theta), FEW);
    }

    /** For two equations, lowering the LKJ shape by 1 is leaving out the Jacobian of the correlation. */
    @ParameterizedTest
    @EnumSource
    void aMissingJacobianIsCaught(Sampler sampler) {
        assertCaught(
                new JointDistribution(Scenario.SELECTION, by(sampler), Truth.PRIOR.withLkj(1), 1, theta -> theta),
                REPLICATIONS);
    }

    /** An error of 2 in the power of the scale move has about this effect, on these rows. */
    @Test
    void aScaleMoveThatIsFourPercentLargeIsCaught() {
        assertCaught(
                new JointDistribution(
                        Scenario.PROBIT, by(Sampler.GIBBS), Truth.PRIOR, 1, theta -> Vectors.times(1.04, theta)),
                4 * REPLICATIONS);
    }

    private static void assertCaught(JointDistribution test, int replications) {
        Map<String, Double> scores = test.scores(replications);
        assertTrue(scores.values().stream().anyMatch(score -> Math.abs(score) > LIMIT), test + ": " + scores);
    }
}
