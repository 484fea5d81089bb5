package io.ogive.input.prepare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.input.Fixture;
import io.ogive.input.ReadOptions;
import io.ogive.input.RowDesign;
import io.ogive.input.source.DataSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file with one row a case, against the same choices with a row for each alternative. */
class WideChoicesTest extends Fixture {
    private static final List<String> MODES = List.of("train", "bus", "car");

    private final StringBuilder wide = new StringBuilder("y,cost.train,cost_bus,costcar,income,g\n");
    private final StringBuilder tall = new StringBuilder("y,id,mode,cost,income,g\n");

    WideChoicesTest() {
        Random random = new Random(1);
        for (int id = 0; id < 200; id++) {
            double income = random.nextGaussian();
            double[] costs = random.doubles(3).toArray();
            int best = 0;
            double most = Double.NEGATIVE_INFINITY;
            for (int j = 0; j < 3; j++) {
                double utility = 0.3 * j * income - 3 * costs[j] + random.nextGaussian();
                best = utility > most ? j : best;
                most = Math.max(most, utility);
            }
            String ofCase = "," + (id == 5 ? "" : income) + "," + (id % 2 == 0 ? "u" : "v") + "\n";
            wide.append(MODES.get(best));
            for (int j = 0; j < 3; j++) {
                String cost = "," + (id % 50 == 7 && j == (best + 1) % 3 ? "" : costs[j]);
                wide.append(cost);
                tall.append((j == best ? 1 : 0) + "," + id + "," + MODES.get(j) + cost + ofCase);
            }
            wide.append(ofCase);
        }
    }

    private Fit choice(CharSequence csv, String equation) {
        try (ModelFrame prepared = prepare(csv.toString(), equation)) {
            return prepared.fit(Fitting.defaults());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '#', commentCharacter = '\\', textBlock = """
            multinomial(y) ~ cost | income + g; multinomial(y, id, mode) ~ cost | income + g
            multinomial(y) ~ log(cost) if !is.na(cost); multinomial(y, id, mode) ~ log(cost) if !is.na(cost)
            multinomial(y, levels=c('car', 'bus', 'train')) ~ cost; multinomial(y, id, relevel(mode, 'car')) ~ cost
            multinomial(relevel(y, 'car')) ~ cost; multinomial(y, id, relevel(mode, 'car')) ~ cost
            multinomial(y) ~ income if y != 'bus'; multinomial(y, id, mode) ~ 0 | income if mode != 'bus'
            multinomial(y) ~ cost if .alternative != 'bus'; multinomial(y, id, mode) ~ cost if mode != 'bus'
            """)
    void fitsAsTheLongFormDoes(String onWide, String onTall) {
        Fit expected = choice(tall, onTall);
        Fit actual = choice(wide, onWide);
        assertEquals(expected.names(), actual.names());
        assertEquals(expected.observations(), actual.observations());
        assertArrayEquals(expected.coefficients(), actual.coefficients(), 1e-9);
    }

    @Test
    void anAlternativeMayBeSpelledNa() {
        DataSource source = DataSource.of(
                file(wide.toString().replace("train", "NA")),
                ReadOptions.onThreads(1).notMissing(List.of("NA")));
        try (ModelFrame prepared = Formulas.of(List.of("multinomial(y) ~ cost")).read(source, RowDesign.PLAIN)) {
            assertArrayEquals(
                    choice(wide, "multinomial(y) ~ cost").coefficients(),
                    prepared.fit(Fitting.defaults()).coefficients(),
                    1e-9);
        }
    }

    @Test
    void countsTheFilesOwnRowsAndSavesItsAlternatives() {
        try (ModelFrame prepared = prepare(wide.toString(), "multinomial(y) ~ cost | income")) {
            prepared.keepSchema();
            var _ = prepared.bindRows();
            assertEquals(200, prepared.rowsRead());
            assertEquals(Map.of("missing income", 1L, "missing cost", 4L), prepared.dropped());
            assertEquals(
                    List.of("multinomial(y, levels = c(\"bus\", \"car\", \"train\")) ~ cost | income"),
                    Objects.requireNonNull(prepared.schema()).texts());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '#', commentCharacter = '\\', textBlock = """
            multinomial(y) ~ cost + income; put it after the bar
            multinomial(y) ~ cost + incme; did you mean income?
            multinomial(y) ~ cost | .; name the terms
            multinomial(y, levels=c('bus', 'air')) ~ cost; such as cost.air or cost_air
            multinomial(y, levels=c('bus', 'bus')) ~ cost; two or more different
            multinomial(y, levels=c('bus', 'car')) ~ cost; line
            multinomial(y) ~ log(cost - 1); (line 2)
            multinomial(income > 0) ~ cost; use probit()
            multinomial(ifelse(income > 0, 'Yes', 'No')) ~ g; id=, alt=
            """)
    void refusesWithTheCause(String equation, String mention) {
        assertRefused(() -> choice(wide, equation), mention);
    }
}
