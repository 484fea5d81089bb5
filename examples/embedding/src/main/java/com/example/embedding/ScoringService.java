package com.example.embedding;

import io.ogive.Status;
import io.ogive.workflow.Data;
import io.ogive.workflow.FittedModel;
import io.ogive.workflow.FormulaScorer;
import io.ogive.workflow.Specification;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Fits a formula to a CSV file, saves and loads the model, and scores rows from eight threads. Takes the path of fair.csv. */
public final class ScoringService {
    private static final int THREADS = 8;

    private ScoringService() {}

    public static void main(String[] arguments) throws Exception {
        FittedModel fitted = Specification.of("tobit(affairs, lower=0) ~ gender + age + rating")
                .fit(Data.file(Path.of(arguments[0])));
        System.out.print(fitted.table());
        if (fitted.fit().status() != Status.OK) {
            throw new IllegalStateException(fitted.fit().problem().orElseThrow());
        }

        Path file = Files.createTempFile("affairs", ".json");
        fitted.save(file);
        FormulaScorer scorer = FittedModel.load(file).scorer();
        Files.delete(file);

        Map<String, Double> one = scorer.score(Map.of("gender", "male", "age", 37, "rating", 4));
        System.out.printf(Locale.ROOT, "one row: %.4f%n", one.get("mean(affairs)"));

        Callable<Double> work = () -> meanOverAges(scorer);
        try (ExecutorService pool = Executors.newFixedThreadPool(THREADS)) {
            for (Future<Double> thread : pool.invokeAll(Collections.nCopies(THREADS, work))) {
                System.out.printf(Locale.ROOT, "mean over ages: %.4f%n", thread.get());
            }
        }
    }

    /** Threads share the scorer. Each has its own two arrays, so the loop allocates nothing. */
    private static double meanOverAges(FormulaScorer scorer) {
        double[] row = {scorer.encode("male"), Double.NaN, 4}; // In the order of scorer.inputs().
        double[] predictions = new double[scorer.names().size()];
        int mean = scorer.names().indexOf("mean(affairs)");
        double sum = 0;
        for (int age = 20; age < 60; age++) {
            row[1] = age;
            scorer.score(row, predictions);
            sum += predictions[mean];
        }
        return sum / 40;
    }
}
