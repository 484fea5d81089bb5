package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UntrustworthyTest {
    @TempDir
    Path folder;

    private Path separated() {
        return Data.csv(folder, "y,dose", "0,1", "0,2", "0,3", "1,4", "1,5", "1,6");
    }

    @Test
    void separationIsNamedInTheTable() {
        Run run = ogive("fit", separated(), "probit(y) ~ dose").exits(3, "separation", "dose");
        run.prints("DO NOT TRUST THESE NUMBERS: separation");
        assertEquals(".", run.row("dose").get(1));
        assertFalse(run.out().contains("Converged"), run.out());
    }

    @Test
    void separationLeavesValidJson() {
        Run run = ogive("fit", separated(), "probit(y) ~ dose", "--json").exits(3, "separation");
        assertEquals("separation", run.json().required("status").asText());
        assertEquals(
                "error: " + run.json().required("problem").asText(), run.err().strip());
        assertTrue(run.parameter("y~dose").required("se").isNull());
    }

    @Test
    void separationLeavesNoPosteriorUnderAFlatPrior() {
        Run run = ogive("sample", separated(), "probit(y) ~ dose", "--prior", "flat")
                .exits(3, "no posterior", "dose");
        assertEquals("", run.out());
        ogive("sample", separated(), "probit(y) ~ dose").exits(0, "warning: ", "prior");
    }

    @Test
    void theIterationLimitPrintsWhatWasReached() {
        ogive("fit", Data.FAIR, Data.RUUD, "--method", "em", "--max-iterations", 2, "--json")
                .exits(3, "no convergence")
                .prints("\"converged\":false", "\"iterations\":2,", "\"status\":\"not-converged\"", "sigma(affairs)");
    }
}
