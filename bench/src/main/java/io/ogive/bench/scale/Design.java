package io.ogive.bench.scale;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A model to draw rows from, with the equations that fit it. Every error has variance 1. */
enum Design {
    /** Five regressors in each equation, of which z is only in the selection and x5 only in the outcome; ρ = 0.5. */
    SELECTION("x1,x2,x3,x4,x5,z,s,y") {
        @Override
        List<String> equations() {
            return List.of("probit(s) ~ x1 + x2 + x3 + x4 + z", "y ~ x1 + x2 + x3 + x4 + x5 if s == 1");
        }

        @Override
        double[] row(RandomGenerator random) {
            double[] x = normals(random, 6, 0);
            double[] e = normals(random, 2, 0.5);
            boolean selected = 0.3 + 0.4 * x[0] - 0.4 * x[1] + 0.2 * x[2] - 0.2 * x[3] + 0.7 * x[5] + e[0] > 0;
            double y = 1 + 0.5 * (x[0] + x[1] - x[2] - x[3] + x[4]) + e[1];
            return new double[] {x[0], x[1], x[2], x[3], x[4], x[5], selected ? 1 : 0, selected ? y : Double.NaN};
        }
    },
    /** Smith Ramírez (2007), section 3.1: no treatment effect, and correlations -0.5, 0.5 and 0.2. */
    TREATMENT3("x1,x2,x3,d,y2,y3") {
        @Override
        List<String> equations() {
            return treatment(3);
        }

        @Override
        double[] row(RandomGenerator random) {
            double x1 = random.nextDouble(-2, 2);
            double x2 = random.nextDouble(1, 2);
            double x3 = random.nextDouble(-1, 1);
            double[] e = normals(random, 2, -0.5);
            // The regression of the third error on the others has slopes 0.8 and 0.6, and leaves a variance of 0.48.
            double e3 = 0.8 * e[0] + 0.6 * e[1] + Math.sqrt(0.48) * random.nextGaussian();
            double d = 1 - x1 + e[0] > 0 ? 1 : 0;
            return new double[] {x1, x2, x3, d, Math.max(0, 1 - 0.5 * x2 + e[1]), Math.max(0, -1 + 0.5 * x3 + e3)};
        }
    },
    /** A probit and seven Tobits, each censored in about half of the rows, with correlations 0.5^|i - j|. */
    TREATMENT8("x1,x2,x3,x4,x5,x6,x7,x8,d,y2,y3,y4,y5,y6,y7,y8") {
        @Override
        List<String> equations() {
            return treatment(8);
        }

        @Override
        double[] row(RandomGenerator random) {
            double[] row = Arrays.copyOf(normals(random, 8, 0), 16);
            double[] e = normals(random, 8, 0.5);
            double d = row[0] + e[0] > 0 ? 1 : 0;
            row[8] = d;
            for (int j = 1; j < 8; j++) {
                row[8 + j] = Math.max(0, -0.3 + 0.5 * d + 0.7 * row[j] + e[j]);
            }
            return row;
        }
    },
    /** The index has variance 1.55 with its error, so the intercept of -3.09 √1.55 leaves 0.1% ones. */
    RARE_PROBIT("x1,x2,x3,x4,x5,y") {
        @Override
        List<String> equations() {
            return List.of("probit(y) ~ x1 + x2 + x3 + x4 + x5");
        }

        @Override
        double[] row(RandomGenerator random) {
            double[] row = normals(random, 6, 0);
            row[5] = -3.847 + index(row) + row[5] > 0 ? 1 : 0;
            return row;
        }
    },
    /** Five levels, cut at -1.5, -0.5, 0.5 and 1.5. */
    ORDERED("x1,x2,x3,x4,x5,y") {
        @Override
        List<String> equations() {
            return List.of("ordered(y) ~ x1 + x2 + x3 + x4 + x5");
        }

        @Override
        double[] row(RandomGenerator random) {
            double[] row = normals(random, 6, 0);
            row[5] = Math.clamp(3 + Math.round(index(row) + row[5]), 1, 5);
            return row;
        }
    },
    /** Twenty regressors, uniform on the hundredths from -2 to 2, which keeps the file short and quick to write. */
    LARGE_PROBIT("x1,x2,x3,x4,x5,x6,x7,x8,x9,x10,x11,x12,x13,x14,x15,x16,x17,x18,x19,x20,y") {
        @Override
        List<String> equations() {
            return List.of("probit(y) ~ .");
        }

        @Override
        double[] row(RandomGenerator random) {
            double[] row = largeRow(random, 20);
            row[20] = row[20] > 0 ? 1 : 0;
            return row;
        }
    },
    /** Ten regressors like those of {@link #LARGE_PROBIT}, with slopes of ±0.15 and an intercept of 0.2. */
    LARGE_TOBIT("x1,x2,x3,x4,x5,x6,x7,x8,x9,x10,y") {
        @Override
        List<String> equations() {
            return List.of("tobit(y, lower=0) ~ .");
        }

        @Override
        double[] row(RandomGenerator random) {
            double[] row = largeRow(random, 10);
            row[10] = Math.max(0, row[10]);
            return row;
        }
    },
    /** Groups of ten rows on average, whose intercepts have variance 1. */
    RANDOM_TOBIT("x1,x2,x3,x4,a,b,y") {
        @Override
        List<String> equations() {
            return List.of("tobit(y, lower=0) ~ x1 + x2 + x3 + x4 + (1 | a)");
        }

        @Override
        double[] row(RandomGenerator random, int rows) {
            double[] row = groupedRow(random, rows, 0);
            row[6] = Math.max(0, row[6]);
            return row;
        }
    },
    /** The same groups, crossed with others of a thousand rows, whose intercepts have a standard deviation of 0.5. */
    CROSSED_PROBIT("x1,x2,x3,x4,a,b,y") {
        @Override
        List<String> equations() {
            return List.of("probit(y) ~ x1 + x2 + x3 + x4 + (1 | a) + (1 | b)");
        }

        @Override
        double[] row(RandomGenerator random, int rows) {
            double[] row = groupedRow(random, rows, 0.5);
            row[6] = row[6] > 0 ? 1 : 0;
            return row;
        }
    },
    /** Fifty levels, each a tenth wide. */
    CATEGORIES50("x1,x2,x3,x4,x5,y") {
        @Override
        List<String> equations() {
            return ORDERED.equations();
        }

        @Override
        double[] row(RandomGenerator random) {
            double[] row = normals(random, 6, 0);
            row[5] = Math.clamp(Math.floor(26 + 10 * (index(row) + row[5])), 1, 50);
            return row;
        }
    },

    /** Like {@link #LARGE_TOBIT}, with 200 regressors. */
    COLUMNS200(IntStream.rangeClosed(1, 200).mapToObj(j -> "x" + j).collect(Collectors.joining(",", "", ",y"))) {
        @Override
        List<String> equations() {
            return LARGE_TOBIT.equations();
        }

        @Override
        double[] row(RandomGenerator random) {
            double[] row = largeRow(random, 200);
            row[200] = Math.max(0, row[200]);
            return row;
        }
    },

    /** A Tobit on five regressors and a factor of 200 equally likely levels. */
    LEVELS200("x1,x2,x3,x4,x5,g,y") {
        @Override
        List<String> equations() {
            return List.of("tobit(y, lower=0) ~ x1 + x2 + x3 + x4 + x5 + factor(g)");
        }

        @Override
        double[] row(RandomGenerator random) {
            double[] row = normals(random, 7, 0);
            row[5] = random.nextInt(200);
            row[6] = Math.max(0, index(row) + 0.5 * Math.sin(row[5]) + row[6]);
            return row;
        }
    },

    /** A case in each row, with a cost and a time for each of six alternatives, whose errors have correlations 0.5^|i - j|. */
    ALTERNATIVES6("cost1,cost2,cost3,cost4,cost5,cost6,time1,time2,time3,time4,time5,time6,income,y") {
        @Override
        List<String> equations() {
            return List.of("multinomial(y) ~ cost + time | income");
        }

        @Override
        double[] row(RandomGenerator random) {
            double[] row = normals(random, 14, 0);
            double[] utility = normals(random, 6, 0.5);
            int best = 0;
            for (int j = 0; j < 6; j++) {
                utility[j] += -0.6 * row[j] - 0.3 * row[6 + j] + 0.1 * j * row[12];
                best = utility[j] > utility[best] ? j : best;
            }
            row[13] = best + 1;
            return row;
        }
    },

    TOBIT5(5, false),
    TOBIT10(10, false),
    TOBIT20(20, false),
    TOBIT40(40, false),
    MIXED50(50, true);

    private static final long SEED = 2007;

    /** Cells have up to six decimals, about as many as a survey file's. */
    private static final int UNIT = 1_000_000;

    private final String header;

    private final boolean mixed;

    Design(String header) {
        this.header = header;
        mixed = false;
    }

    /**
     * So many responses on two regressors, whose errors have one common factor and correlations from 0.16 to 0.49. They are
     * Tobits that are censored in half of the rows, or two probits, two ordered probits of four levels and a Tobit in turn.
     */
    Design(int responses, boolean mixed) {
        header = IntStream.rangeClosed(1, responses)
                .mapToObj(j -> "y" + j)
                .collect(Collectors.joining(",", "x1,x2,", ""));
        this.mixed = mixed;
    }

    List<String> equations() {
        return IntStream.rangeClosed(1, columns() - 2)
                .mapToObj(j -> (isTobit(j) ? "tobit(y%d, lower=0)" : j % 5 % 2 == 1 ? "probit(y%d)" : "ordered(y%d)")
                                .formatted(j)
                        + " ~ x1 + x2")
                .toList();
    }

    /** The cells of one row, with NaN for an empty one. */
    double[] row(RandomGenerator random) {
        double[] row = normals(random, columns(), 0);
        double common = random.nextGaussian();
        for (int j = 1; j + 1 < row.length; j++) {
            double loading = 0.4 + 0.05 * (j % 7);
            double latent = 0.4 * Math.sin(j) * row[0]
                    + 0.4 * Math.cos(j) * row[1]
                    + loading * common
                    + Math.sqrt(1 - loading * loading) * row[j + 1];
            double level = j % 5 % 2 == 1 ? (latent > 0 ? 1 : 0) : Math.clamp(Math.floor(latent / 0.8) + 2, 0, 3);
            row[j + 1] = isTobit(j) ? Math.max(0, latent) : level;
        }
        return row;
    }

    /** The same in a file of so many rows. */
    double[] row(RandomGenerator random, int rows) {
        return row(random);
    }

    private boolean isTobit(int response) {
        return !mixed || response % 5 == 0;
    }

    int columns() {
        return header.split(",", -1).length;
    }

    /** Without groups, a smaller file is the start of a larger one. */
    void write(Path file, int rows) throws IOException {
        RandomGenerator random = new SplittableRandom(SEED);
        StringBuilder line = new StringBuilder();
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(header + "\n");
            for (int i = 0; i < rows; i++) {
                line.setLength(0);
                for (double cell : row(random, rows)) {
                    if (!Double.isNaN(cell)) {
                        appendDecimal(line, Math.round(cell * UNIT));
                    }
                    line.append(',');
                }
                line.setCharAt(line.length() - 1, '\n');
                out.append(line);
            }
        }
    }

    private static void appendDecimal(StringBuilder line, long millionths) {
        long size = Math.abs(millionths);
        line.append(millionths < 0 ? "-" : "").append(size / UNIT);
        long rest = size % UNIT;
        if (rest > 0) {
            line.append('.');
        }
        for (; rest > 0; rest = rest * 10 % UNIT) {
            line.append((char) ('0' + rest * 10 / UNIT));
        }
    }

    /** So many regressors, and then the latent value. */
    private static double[] largeRow(RandomGenerator random, int regressors) {
        double[] row = new double[regressors + 1];
        row[regressors] = 0.2 + random.nextGaussian();
        for (int j = 0; j < regressors; j++) {
            row[j] = random.nextInt(-200, 201) / 100.0;
            row[regressors] += (j % 2 == 0 ? 0.15 : -0.15) * row[j];
        }
        return row;
    }

    /** Four regressors, two levels and the latent value. A level's effect is the first draw of a generator that it seeds. */
    private static double[] groupedRow(RandomGenerator random, int rows, double secondSd) {
        double[] row = normals(random, 7, 0);
        row[4] = random.nextInt(Math.max(2, rows / 10));
        row[5] = random.nextInt(Math.max(2, rows / 1_000));
        row[6] += 0.4 * (row[3] - row[0])
                + 0.2 * (row[2] - row[1])
                + new SplittableRandom((long) row[4]).nextGaussian()
                + secondSd * new SplittableRandom(-1 - (long) row[5]).nextGaussian();
        return row;
    }

    /** A linear predictor in five independent standard normals, with variance 0.55. */
    private static double index(double[] x) {
        return 0.5 * x[0] - 0.4 * x[1] + 0.3 * x[2] - 0.2 * x[3] + 0.1 * x[4];
    }

    /** Standard normals with correlations ρ^|i - j|. */
    private static double[] normals(RandomGenerator random, int count, double rho) {
        double[] values = new double[count];
        values[0] = random.nextGaussian();
        for (int i = 1; i < count; i++) {
            values[i] = rho * values[i - 1] + Math.sqrt(1 - rho * rho) * random.nextGaussian();
        }
        return values;
    }

    private static List<String> treatment(int count) {
        List<String> equations = new ArrayList<>(List.of("probit(d) ~ x1"));
        for (int j = 2; j <= count; j++) {
            equations.add("tobit(y" + j + ", lower=0) ~ d + x" + j);
        }
        return equations;
    }
}
