package io.ogive.tests;

import static io.ogive.tests.Run.ogive;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
    @TempDir
    Path folder;

    private Run fit(String equation, String... lines) {
        return ogive("fit", Data.csv(folder, lines), equation);
    }

    @Test
    void unknownColumn() {
        ogive("fit", Data.FAIR, "tobit(affairs, lower=0) ~ raiting").isRefused("raiting", "rating");
    }

    @Test
    void strayLetter() {
        fit("y ~ dose", "y,dose", "1,10", "2,20", "3,3O", "5,40", "4,50", "7,60")
                .isRefused("dose", "3O", "line 4");
    }

    @Test
    void allCensored() {
        fit("tobit(hours, lower=0) ~ x", "hours,x", "0,1", "0,2", "0,3", "0,5").isRefused("hours", "censored");
    }

    @Test
    void notBinary() {
        fit("probit(vote) ~ x", "vote,x", "0,1", "1,2", "2,3", "0,5").isRefused("vote", "binary", "line 4");
    }

    @Test
    void moreColumnsThanRows() {
        fit("y ~ a + b + c", "y,a,b,c", "1,2,3,5", "2,7,1,8").isRefused("more columns than rows");
    }

    @Test
    void emptyFile() {
        fit("y ~ x").isRefused("empty");
        fit("y ~ x", "y,x").isRefused("no rows");
    }

    @Test
    void missingFile() {
        ogive("fit", folder.resolve("absent.csv"), "y ~ x").isRefused("absent.csv");
    }

    @Test
    void infiniteValue() {
        fit("y ~ dose", "y,dose", "1,1", "2,Inf", "4,3", "3,4", "6,5").isRefused("dose", "line 3");
        fit("wage ~ x", "wage,x", "1,1", "2,2", "-1e999,3", "3,4", "6,5").isRefused("wage", "line 4");
    }

    @Test
    void limitsInTheWrongOrder() {
        ogive("fit", Data.FAIR, "tobit(affairs, lower=4, upper=0) ~ age").isRefused("wrong order");
    }

    @Test
    void malformedEquation() {
        ogive("fit", Data.FAIR, "affairs age").isRefused("~");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "fit|--method|magic|auto, em",
                "fit|--threads|0|at least 1",
                "fit|--threads|two|whole number",
                "fit|--max-iterations|99999999999|at most",
                "fit|--kernel|gpu|auto, vector, scalar",
                "fit|--draws|10|unknown option",
                "fit|--metod|em|--method",
                "sample|--draws|0|at least 1",
                "sample|--warmup|-1|at least 0",
                "sample|--seed|1.5|whole number",
                "sample|--prior|normal|flat",
                "sample|--prior|normal(0,1)|NAME=normal",
                "sample|--prior|y~x=normal(0)|MEAN,SD",
                "sample|--prior|y~x=normal(0,1d)|where a number belongs",
                "sample|--prior|y~x=lkj(2)|lkj(SHAPE)",
                "sample|--prior|y~x=gamma(1,1)|half-cauchy",
                "sample|--checkpoint-every|soon|seconds",
                "sample|--checkpoint-every|-1|at least 0",
                "sample|--checkpoint-every|5|needs --checkpoint",
                "sample|--checkpoint|.|is a folder",
                "sample|--save-draws|no-such-folder/draws.csv|no folder"
            })
    void badOptionIsRefusedBeforeTheFileIsRead(String command, String option, String value, String cause) {
        ogive(command, folder.resolve("absent.csv"), "y ~ x", option, value).isRefused(option, cause);
    }

    @Test
    void incompleteCommandLine() {
        ogive().isRefused("fit", "--help");
        ogive("fitt").isRefused("unknown command 'fitt'");
        ogive("fit", Data.FAIR).isRefused("EQUATION", "ogive fit --help");
        ogive("fit", Data.FAIR, Data.RUUD, "--threads").isRefused("--threads");
        ogive("info", "more").isRefused("unexpected argument 'more'");
    }
}
