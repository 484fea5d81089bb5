package io.ogive.workflow.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.EquationSummary;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ParameterTableTest {

    @Test
    void groupsCoefficientsByEquationAndAlignsPoints() {
        ParameterTable table = new ParameterTable(
                List.of(
                        new EquationSummary("y", "probit", 9, Map.of()),
                        new EquationSummary("y2", "tobit", 9, Map.of())),
                "Estimate",
                "z");
        table.add(new ParameterLabel("y", "x"), "-12.5", "1.00");
        table.add("sigma(y2)", "3", "");
        table.add(new ParameterLabel("y2", "y"), "0.125", "-10.00");
        table.add("rho(y,y2)", "0.5", "2.00");
        assertEquals("""
                           Estimate       z
                ---------------------------
                y
                  x         -12.5      1.00
                ---------------------------
                y2
                  y           0.125  -10.00
                ---------------------------
                sigma(y2)     3
                rho(y,y2)     0.5      2.00
                ---------------------------
                """, table.render());
    }
}
