package io.ogive.bench.scale;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The command {@code bench/effects [job...]}. It fails if a run does, or if effects take over three times their fit. */
public final class AfterFit {
    private static final double MOST_RATIO = 3;

    private static final List<Job> JOBS = List.of(
            job("tobit", Design.LARGE_TOBIT, 1_000_000),
            job("categories50", Design.CATEGORIES50, 200_000),
            job("columns200", Design.COLUMNS200, 100_000),
            job("levels200", Design.LEVELS200, 100_000),
            job("alternatives6", Design.ALTERNATIVES6, 2_500),
            job("equations20", Design.TOBIT20, 100_000),
            job("random-intercept", Design.RANDOM_TOBIT, 1_000_000));

    private AfterFit() {}

    private static Job job(String name, Design design, int rows) {
        return new Job(name, design, "fit", List.of(rows));
    }

    /** Takes the launcher's path, and then the jobs. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> known = JOBS.stream().map(Job::name).toList();
        List<String> names = arguments.length == 1 ? known : List.of(arguments).subList(1, arguments.length);
        if (!known.containsAll(names)) {
            System.err.println("the jobs are " + String.join(", ", known));
            System.exit(2);
        }
        Path folder = Files.createTempDirectory("ogive-effects");
        Path data = folder.resolve("data.csv");
        Path model = folder.resolve("model.json");
        // These are removed in reverse order, after an interrupt too.
        List.of(folder, data, model).forEach(path -> path.toFile().deleteOnExit());
        System.out.println("| Job | Rows | `fit` (s) | `effects` (s) | Ratio | `predict` (s) |");
        System.out.println("| --- |" + " ---: |".repeat(5));
        boolean allMet = true;
        for (String name : names) {
            Job job = JOBS.get(known.indexOf(name));
            int rows = job.sizes().getFirst();
            job.design().write(data, rows);
            List<String> fitting = new ArrayList<>(job.commandLine(arguments[0], data));
            fitting.addAll(List.of("--save", model.toString()));
            double fit = seconds(fitting);
            double effects = seconds(List.of(arguments[0], "effects", model.toString(), data.toString()));
            double predict = seconds(List.of(arguments[0], "predict", model.toString(), data.toString()));
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %,d | %.1f | %.1f | %.2f | %.1f |%n",
                    name,
                    rows,
                    fit,
                    effects,
                    effects / fit,
                    predict);
            allMet &= effects <= MOST_RATIO * fit;
        }
        System.exit(allMet ? 0 : 1);
    }

    private static double seconds(List<String> command) throws IOException, InterruptedException {
        long start = System.nanoTime();
        int status = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start()
                .waitFor();
        if (status != 0) {
            throw new IOException(command.get(1) + " ended with status " + status);
        }
        return (double) (System.nanoTime() - start) / 1e9;
    }
}
