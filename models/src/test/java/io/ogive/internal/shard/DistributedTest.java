package io.ogive.internal.shard;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Column;
import io.ogive.Errors;
import io.ogive.ExponentialDuration;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Linear;
import io.ogive.Marginal;
import io.ogive.Method;
import io.ogive.Model;
import io.ogive.OrderedProbit;
import io.ogive.Posterior;
import io.ogive.Precision;
import io.ogive.Prior;
import io.ogive.Probit;
import io.ogive.RandomEffects;
import io.ogive.Regressors;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.Status;
import io.ogive.Tobit;
import io.ogive.kernel.BadInputException;
import io.ogive.testing.Checks;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Parts in this process, with everything serialised between them, against one machine's answers. */
class DistributedTest {
    private static final Sampling GIBBS =
            Sampling.defaults().sampler(Sampler.GIBBS).chains(3).warmup(20).draws(30);

    private record Row(double x, double z, double latent, double other) {}

    /** Sorted by the response, so that parts lack patterns and levels. */
    private static List<Row> rows(int count) {
        Random random = new Random(3);
        return Stream.generate(() -> {
                    double x = 2000 + random.nextGaussian();
                    double z = random.nextGaussian();
                    double e = random.nextGaussian();
                    return new Row(x, z, 0.5 * (x - 2000) + z + e, x - 2000 + 0.6 * e + 0.8 * random.nextGaussian());
                })
                .limit(count)
                .sorted(Comparator.comparingDouble(Row::latent))
                .toList();
    }

    /** In groups of ten, which no part splits. Each row's z is its group. */
    private static List<Row> groupedRows() {
        Random random = new Random(5);
        List<Row> rows = new ArrayList<>();
        for (int group = 0; group < 100; group++) {
            double[] effects =
                    DoubleStream.generate(random::nextGaussian).limit(5).toArray();
            for (int i = 0; i < 10; i++) {
                double x = random.nextGaussian();
                double other = 0.6 * effects[2] + random.nextGaussian();
                double latent = effects[0] + (1 + 0.4 * effects[1]) * x + 0.7 * effects[other > 0 ? 3 : 4];
                rows.add(new Row(x, group, latent + random.nextGaussian(), other));
            }
        }
        return rows;
    }

    @ParameterizedTest
    @CsvSource({"random slope", "random nested", "random selection"})
    void randomEffectsAreThoseOfOneMachineThoughPartsAreLost(String kind) {
        List<Row> rows = groupedRows();
        Fit expected = model(kind, rows).fit();
        try (Parts parts = new Parts(kind, rows, 7)) {
            Fit fit = Distributed.fit(model(kind, List.of()), rows.size(), parts, Fitting.defaults());
            Checks.assertOk(fit);
            assertArrayEquals(expected.coefficients(), fit.coefficients(), 1e-4);
            assertArrayEquals(expected.standardErrors(), fit.standardErrors(), 1e-4);
            assertEquals(expected.logLikelihood(), fit.logLikelihood(), 1e-4);
            assertEquals(
                    expected.levelEffects().getLast().estimate(70),
                    fit.levelEffects().getLast().estimate(70),
                    1e-4);
        }
    }

    @Test
    void aPosteriorByQuadratureIsThatOfGibbs() {
        List<Row> rows = groupedRows();
        Sampling options = Sampling.defaults()
                .chains(2)
                .warmup(100)
                .draws(1_000)
                .prior(Prior.weak().lkj(8));
        Posterior expected = model("random slope", rows).sample(options);
        try (Parts parts = new Parts("random slope", rows, 1_000)) {
            Posterior posterior = Distributed.sample(model("random slope", List.of()), rows.size(), parts, options);
            for (Marginal own : expected.parameters()) {
                assertEquals(own.mean(), posterior.parameter(own.name()).mean(), 0.15 * own.sd(), own.name());
                assertEquals(own.sd(), posterior.parameter(own.name()).sd(), 0.15 * own.sd(), own.name());
            }
        }
    }

    @Test
    void aGroupInTwoPartsIsRefused() {
        List<Row> rows = groupedRows().subList(3, 1_000);
        try (Parts parts = new Parts("random slope", rows, 1_000)) {
            BadInputException refusal = assertThrows(
                    BadInputException.class,
                    () -> Distributed.fit(model("random slope", List.of()), rows.size(), parts, Fitting.defaults()));
            assertTrue(refusal.getMessage().contains("rows in two partitions"));
        }
    }

    private static Model model(String kind, List<Row> rows) {
        Function<ToDoubleFunction<Row>, Column> column =
                value -> Column.of(rows.stream().mapToDouble(value).toArray());
        Regressors x = Regressors.intercept().with("x", column.apply(Row::x));
        Regressors both = x.with("z", column.apply(Row::z));
        Column d = column.apply(row -> row.latent > 0 ? 1 : 0);
        RandomEffects groups = RandomEffects.of("g", column.apply(Row::z));
        Model tobit = Model.of(Tobit.of(column.apply(Row::latent), both).lower(0));
        return switch (kind) {
            case "tobit" -> tobit;
            case "random slope" ->
                Model.of(Linear.of(column.apply(Row::latent), x.random(groups.with("x", column.apply(Row::x)))));
            case "random nested" ->
                Model.of(Probit.of(
                                d,
                                x.random(groups)
                                        .random(RandomEffects.of(
                                                "g:h", column.apply(row -> 2 * row.z + (row.other > 0 ? 1 : 0))))))
                        .clusters(column.apply(row -> row.z % 40));
            case "random selection" ->
                Model.of(
                        Probit.of(d, x.random(groups)).named("d"),
                        Linear.of(
                                        column.apply(Row::other),
                                        Regressors.intercept().random(groups))
                                .where(d));
            case "weighted" -> tobit.frequencyWeights(column.apply(row -> row.latent < -2 ? 0 : row.z > 0 ? 2 : 1));
            case "clustered" -> tobit.clusters(column.apply(row -> Math.rint(20 * row.other)));
            case "ordered" ->
                Model.of(OrderedProbit.of(column.apply(row -> Math.clamp(Math.rint(row.latent), -2, 2)), both));
            case "duration" -> Model.of(ExponentialDuration.of(column.apply(row -> Math.exp(row.other)), d, x));
            case "het" ->
                Model.of(
                        Probit.of(d, both.het("x", column.apply(row -> row.x - 1999)))
                                .named("d"),
                        Linear.of(column.apply(Row::other), x.het("z", column.apply(Row::z)))
                                .where(d));
            case "constrained" ->
                Model.of(
                                Probit.of(d, both.het("z", column.apply(row -> 1 + row.z)))
                                        .named("d"),
                                Linear.of(column.apply(Row::other), x).named("a"),
                                Tobit.of(column.apply(row -> row.other * row.z), x)
                                        .lower(0))
                        .constrain("d~z = 1", "rho(d,y) = rho(a,y)");
            case "selection" ->
                Model.of(
                        Probit.of(d, both).named("d"),
                        Linear.of(column.apply(Row::other), x).where(d));
            default ->
                Model.of(Probit.of(d, both).named("d"), Probit.of(column.apply(row -> row.other > 0 ? 1 : 0), x));
        };
    }

    @ParameterizedTest
    @CsvSource({
        "tobit, AUTO, OIM, 1500",
        "tobit, FAIR, EXPECTED, 1500",
        "tobit, SIMEM_SHARED, OIM, 600",
        "weighted, EM, ROBUST, 1500",
        "clustered, AUTO, CLUSTER, 1500",
        "ordered, AUTO, OPG, 1500",
        "duration, SQUAREM, OIM, 1500",
        "selection, AUTO, ROBUST, 1500",
        "selection, TWOSTEP, OIM, 1500",
        "selection, AUTO, OIM, 25000",
        "het, AUTO, OIM, 25000",
        "constrained, AUTO, OIM, 600",
        "bivariate, AUTO, OIM, 600"
    })
    void aFitIsThatOfOneMachine(String kind, Method method, Errors errors, int count) {
        List<Row> rows = rows(count);
        Fitting options = Fitting.defaults().method(method).errors(errors);
        Fit expected = model(kind, rows).fit(options);
        assertEquals(Status.OK, expected.status());
        try (Parts parts = new Parts(kind, rows, 7)) {
            Fit fit = Distributed.fit(model(kind, List.of()), count, parts, options);
            assertEquals(expected.names(), fit.names());
            assertEquals(expected.equations(), fit.equations());
            assertEquals(expected.observations(), fit.observations());
            for (int p = 0; p < fit.names().size(); p++) {
                double error = Math.sqrt(expected.covariance()[p][p]);
                assertEquals(
                        expected.coefficients()[p],
                        fit.coefficients()[p],
                        1e-8 * error,
                        fit.names().get(p));
                assertEquals(
                        error,
                        Math.sqrt(fit.covariance()[p][p]),
                        1e-7 * error,
                        fit.names().get(p));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void chainsWhoseLatentValuesAreLostGoOnAsIfUnbroken(Precision precision) {
        List<Row> rows = rows(400);
        Sampling options = GIBBS.precision(precision);
        try (Parts steady = new Parts("bivariate", rows, Integer.MAX_VALUE);
                Parts failing = new Parts("bivariate", rows, 13)) {
            Posterior unbroken = Distributed.sample(model("bivariate", List.of()), 400, steady, options);
            Posterior broken = Distributed.sample(model("bivariate", List.of()), 400, failing, options);
            assertArrayEquals(unbroken.coefficients(), broken.coefficients());
            assertTrue(failing.jobs > steady.jobs, "no sweep was run again");
        }
    }

    /** Draws in doubles depend on the rows alone. Those in floats depend on the blocks too, and so on the parts. */
    @ParameterizedTest
    @CsvSource({"bivariate, GIBBS", "bivariate, INDEPENDENCE", "tobit, INDEPENDENCE"})
    void chainsAreThoseOfOneMachine(String kind, Sampler sampler) {
        List<Row> rows = rows(400);
        Sampling options = GIBBS.sampler(sampler).precision(Precision.DOUBLE);
        try (Parts parts = new Parts(kind, rows, 13)) {
            assertArrayEquals(
                    model(kind, rows).sample(options).coefficients(),
                    Distributed.sample(model(kind, List.of()), 400, parts, options)
                            .coefficients(),
                    1e-4);
        }
    }

    @ParameterizedTest
    @CsvSource({"GIBBS, 32", "INDEPENDENCE, 2"})
    void allChainsShareEachJob(Sampler sampler, int jobsFor32Draws) {
        int[] jobs = new int[2];
        for (int more = 0; more < 2; more++) {
            try (Parts parts = new Parts("bivariate", rows(400), Integer.MAX_VALUE)) {
                Distributed.sample(
                        model("bivariate", List.of()),
                        400,
                        parts,
                        GIBBS.sampler(sampler).draws(30 + 32 * more));
                jobs[more] = parts.jobs;
            }
        }
        assertEquals(jobsFor32Draws, jobs[1] - jobs[0]);
    }

    /** Uneven parts, one of them empty, on two machines. The first loses all that it holds after every so many jobs. */
    private static final class Parts implements Partitions, AutoCloseable {
        private static final double[] ENDS = {0, 0.02, 0.02, 0.3, 0.9, 1};

        int jobs;

        private final String kind;
        private final List<Row> rows;
        private final int lifetime;
        private final Shards[] machines = {new Shards(), new Shards()};

        Parts(String kind, List<Row> rows, int lifetime) {
            this.kind = kind;
            this.rows = rows;
            this.lifetime = lifetime;
        }

        private record Place(int index, long firstRow, Model model, Shards shards) implements Site {}

        private record Value<T>(T get) implements Shared<T> {}

        @Override
        public <T> List<T> map(Task<T> task) {
            if (++jobs % lifetime == 0) {
                machines[0].close();
            }
            List<T> results = new ArrayList<>();
            for (int p = 0; p + 1 < ENDS.length; p++) {
                int from = (int) (ENDS[p] * rows.size());
                List<Row> own = rows.subList(from, (int) (ENDS[p + 1] * rows.size()));
                results.add(sent(
                        sent(task).run(new Place(p, from, own.isEmpty() ? null : model(kind, own), machines[p % 2]))));
            }
            return results;
        }

        @Override
        public <T> Shared<T> share(T value) {
            return new Value<>(value);
        }

        @SuppressWarnings("unchecked")
        private static <T> T sent(T value) {
            try {
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                    out.writeObject(value);
                }
                return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
            } catch (IOException | ClassNotFoundException failure) {
                throw new AssertionError(failure);
            }
        }

        @Override
        public void close() {
            Arrays.stream(machines).forEach(Shards::close);
        }
    }
}
