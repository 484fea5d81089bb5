package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.Scorer;
import io.ogive.internal.data.ChoiceSpec;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The predictions of a choice, each in the row of its case and alternative. */
final class ChoiceForecast implements Forecast {
    private final ChoiceSpec spec;
    private final Estimates estimates;
    private final Choices choices;
    private final double[] theta;

    ChoiceForecast(ChoiceSpec spec, Estimates estimates) {
        this.spec = spec;
        this.estimates = estimates;
        choices = new Choices(spec, estimates);
        theta = estimates.values;
    }

    @Override
    public Map<String, Column> columns() {
        Boxes boxes = choices.boxes(choices.offers.cases.size());
        Map<String, Column> columns = new LinkedHashMap<>();
        columns.put("linear(" + spec.name() + ")", choices.offers.byRow(this::utilities));
        columns.put("prob(" + spec.name() + ")", choices.offers.byRow(choices.chunkRows(), (from, n) -> {
            double[][] eta = choices.predictors(theta, from, n);
            double[][] offered = choices.readSides(from, n);
            return () -> choices.evaluate(theta, eta, offered, boxes);
        }));
        return columns;
    }

    @Override
    public Map<String, Column> columns(String equation) {
        requireOwn(equation);
        return columns();
    }

    @Override
    public SystemForecast system() {
        throw new BadInputException("a multinomial probit has no other equation to be given");
    }

    @Override
    public Scorer scorer(Function<Column, ToDoubleFunction<double[]>> values) {
        throw new BadInputException(
                "a multinomial probit predicts from all the rows of a case, so it cannot score a single row");
    }

    @Override
    public Subject subject(String equation) {
        requireOwn(equation);
        Offers offers = choices.offers;
        return new Subject(
                choices,
                estimates,
                offers.cases.size(),
                column -> offers.byCase(column, Offers::firstRow),
                c -> spec.source().locate(Offers.firstRow(offers.cases.get((int) c))));
    }

    private double[][] utilities(int from, int n) {
        return choices.indexes().stream()
                .map(index -> index.values(theta, from, n))
                .toArray(double[][]::new);
    }

    @Override
    public Column draw(String equation, long seed, boolean latent) {
        requireOwn(equation);
        CorrelatedNormals errors = choices.errors(theta);
        long key = Draws.errorKey(seed);
        return choices.offers.byRow((from, n) -> {
            double[][] utility = utilities(from, n);
            for (int c = 0; c < n; c++) {
                int[] offer = choices.offers.cases.get(from + c);
                double best = Double.NEGATIVE_INFINITY;
                for (int j = 0; j < offer.length; j++) {
                    utility[j][c] +=
                            j == 0 ? 0 : choices.sd(theta, j) * errors.draw(j - 1, key, Counters.tag(from + c));
                    best = offer[j] == Offers.NONE ? best : Math.max(best, utility[j][c]);
                }
                for (int j = 0; !latent && j < offer.length; j++) {
                    utility[j][c] = Double.isNaN(best) ? best : utility[j][c] == best ? 1 : 0;
                }
            }
            return utility;
        });
    }

    @Override
    public Column drawClass(long seed) {
        return new Computed(choices.offers.size, (_, n) -> ChoiceSpec.read(Column.constant(1), n));
    }

    private void requireOwn(String equation) {
        if (!equation.equals(spec.name())) {
            throw new BadInputException("no equation is named " + equation + "; there is " + spec.name());
        }
    }
}
