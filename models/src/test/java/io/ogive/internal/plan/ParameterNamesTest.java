package io.ogive.internal.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.internal.plan.ParameterId.Coefficient;
import io.ogive.internal.plan.ParameterId.CutPoint;
import io.ogive.internal.plan.ParameterId.Lambda;
import io.ogive.internal.plan.ParameterId.Rho;
import io.ogive.internal.plan.ParameterId.ScaleCoefficient;
import io.ogive.internal.plan.ParameterId.Share;
import io.ogive.internal.plan.ParameterId.Sigma;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ParameterNamesTest {
    @Test
    void namesReadBackWhateverTheLabelsHold() {
        List<String> labels = List.of("y", "a,b", "b", "y~x", "sigma(y)", "q[2]", "share");
        for (String first : labels) {
            for (String second : List.of("d", "c,d", "rho(d")) {
                List<ParameterId> ids = List.of(
                        new Coefficient(first, "I(x^2):g[1]"),
                        new Coefficient(second, "sigma(y)"),
                        new ScaleCoefficient(first, "z~1"),
                        new CutPoint(first, 12),
                        new Sigma(first),
                        new Lambda(second),
                        new Rho(first, second));
                assertReadBack(ids, first, second);
                List<ParameterId> mixture = new ArrayList<>(List.of(new Share(1), new Share(2), new Sigma(second)));
                ids.forEach(id -> mixture.add(id.inClass(2)));
                assertReadBack(mixture, first, second);
            }
        }
    }

    @Test
    void aChoicesNamesHoldItsAlternatives() {
        assertReadBack(
                List.of(new Coefficient("mode", "income[2]"), new Sigma("mode[3]"), new Rho("mode[a,b]", "mode[3]")),
                "mode");
    }

    private static void assertReadBack(List<ParameterId> ids, String... equations) {
        assertEquals(
                ids, ParameterNames.read(ids.stream().map(ParameterId::name).toList(), List.of(equations)));
    }
}
