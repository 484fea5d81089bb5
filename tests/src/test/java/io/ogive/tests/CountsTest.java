package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CountsTest {
    private static final String NO_THREE_WAY = "counts(n) ~ (P + C + S)^2";

    @TempDir
    Path folder;

    /** The values are those of van Dyk, Meng and Rubin (1995), table 4, recomputed to more digits. */
    @Test
    void anEmptyCellIsUnclassified() {
        Run run = ogive("fit", Data.INFANTS, NO_THREE_WAY, "--method", "em", "--se", "secm", "--json")
                .succeeds()
                .reaches(-1182.87885701347)
                .estimates("n~P1", 0.4069448708, 0.1176118299)
                .estimates("n~C1:S1", -0.4247771461, 0.1326654991);
        assertEquals(970, run.json().required("n").intValue());
        assertEquals(8, run.json().required("derived").size());
        double total = 0;
        for (JsonNode cell : run.json().required("derived")) {
            total += cell.required("estimate").doubleValue();
        }
        assertEquals(1, total, 1e-12);
        ogive("fit", Data.INFANTS, NO_THREE_WAY).succeeds().prints("Derived from the estimates");
    }

    @Test
    void numbersAreLevelsAndDroppedRowsAddNone() {
        Path file = Data.csv(folder, "A,keep,n", "3,0,7", "10,1,10", "2,1,30", "5,1,");
        Run run = ogive("fit", file, "counts(n) ~ A if keep", "--json").succeeds();
        // Half the log odds of a binomial, with half their standard error.
        run.estimates("n~A1", Math.log(3) / 2, Math.sqrt(1 / 10.0 + 1 / 30.0) / 2);
        assertEquals(1, run.json().at("/dropped/missing n").intValue());
    }

    @Test
    void aTableStandsAlone() {
        for (String option : new String[] {"--weights", "--pweights", "--cluster"}) {
            ogive("fit", Data.INFANTS, NO_THREE_WAY, option, "n").isRefused("counts()", "no weights or clusters");
        }
        ogive("sample", Data.INFANTS, NO_THREE_WAY).isRefused("not sampled");
        ogive("fit", Data.INFANTS, NO_THREE_WAY, "other: n ~ P").isRefused("by itself");
    }

    @Test
    void badTables() {
        ogive("fit", Data.INFANTS, "counts(n) ~ P + P:C").isRefused("hierarchical");
        ogive("fit", Data.INFANTS, "counts(n) ~ P + offset(n)").isRefused("offset");
        ogive("fit", Data.INFANTS, "counts(n) ~ 1").isRefused("needs a factor");
        ogive("fit", Data.csv(folder, "A,n", "a,", "a,3", "b,-2"), "counts(n) ~ A")
                .isRefused("negative", "line 4");
        ogive("fit", Data.csv(folder, "A,n", ",3", ",2"), "counts(n) ~ A").isRefused("A is empty");
    }
}
