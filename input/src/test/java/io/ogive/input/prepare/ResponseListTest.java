package io.ogive.input.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.input.Fixture;
import io.ogive.input.formula.Formula;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Left sides that stand for several responses, against the equations written out. */
class ResponseListTest extends Fixture {
    private static final String FILE = "x,a,b,odd name,d,lo1,lo2,hi1,hi2\n1,2,3,4,5,6,7,8,9\n";

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            cbind(a, d); a # d
            ordered(a:d); ordered(a) # ordered(b) # ordered(`odd name`) # ordered(d)
            probit(c(A:B, d) > 0); probit(a > 0) # probit(b > 0) # probit(d > 0)
            tobit(log(a:b), 0) + probit(d); tobit(log(a), 0) # tobit(log(b), 0) # probit(d)
            cbind(a:b, probit(d)); a # b # probit(d)
            interval(lo1:lo2, hi1:hi2); interval(lo1, hi1) # interval(lo2, hi2)
            tobit(cbind(a, b, d), upper=cbind(5, hi1:hi2)); tobit(a, upper = 5) # tobit(b, upper = hi1) # tobit(d, upper = hi2)
            ordered(a:b, levels=c(2, 1)); ordered(a, levels = c(2, 1)) # ordered(b, levels = c(2, 1))
            probit(a:b %in% c(1, 2)); probit(a %in% c(1, 2)) # probit(b %in% c(1, 2))
            cbind(a - d, b) * 2; (a - d) * 2 # b * 2
            any: probit(a:b > 0); any_a: probit(a > 0) # any_b: probit(b > 0)
            a + b; a + b
            tobit(a, lo1); tobit(a, lo1)
            """)
    void eachResponseGetsTheTermsAndTheCondition(String side, String responses) {
        try (ModelFrame frame = prepare(FILE, side + " ~ x if x > 0")) {
            assertEquals(
                    List.of(responses.split(" # ", -1)).stream()
                            .map(each -> each + " ~ x if x > 0")
                            .toList(),
                    frame.texts());
            assertEquals(List.of(), frame.warnings());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            probit(d:a) ~ x; the range d:a runs backwards
            probit(a:e) ~ x; unknown column e
            ordered(a, b) ~ x; as in ordered(cbind(
            tobit(a:b, d, lower=0) ~ x; too many arguments without names
            interval(a:d, hi1:hi2) ~ x; one has 2 elements and another 4
            cbind(a, b, lower=0) ~ x; no named argument such as lower
            a:b + probit(d) ~ x; a plus cannot join b
            cbind(a:d, b) ~ x; two equations are named b
            cbind(x:b) ~ x; x is the response
            truncated(a:b, lower=0) ~ x; a model by itself
            a ~ cbind(b, d); stands left of the tilde
            """)
    void aFaultIsNamed(String equation, String mention) {
        assertRefused(() -> prepare(FILE, equation).close(), mention);
    }

    @Test
    void aRangeNeedsAFile() {
        assertRefused(() -> Formula.parse(List.of("probit(a:d) ~ x")), "a:d", "cbind()");
    }

    @Test
    void aLeadingNameAndColonStayALabel() {
        try (ModelFrame frame = prepare(FILE, "a:d ~ x")) {
            assertEquals(List.of("a: d ~ x"), frame.texts());
            assertEquals(
                    List.of("a:d is one equation, for d with the label a; for a range of responses write cbind(a:d)"),
                    frame.warnings());
        }
    }
}
