package io.ogive.spark;

import io.ogive.Status;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What {@code spark-submit} runs: it fits equations to Parquet files, and exits as {@code ogive fit} does. */
public final class FitParquet {
    private static final String USAGE = "the arguments are PATH EQUATION... and any of --method NAME, --se NAME,"
            + " --cluster COL, --weights COL, --pweights COL, --missing-responses keep,"
            + " --constrain RESTRICTION, --factors K and --save FOLDER";

    private FitParquet() {}

    public static void main(String[] args) throws IOException {
        int status;
        try (SparkSession spark = SparkSession.builder().appName("Ogive").getOrCreate()) {
            status = run(spark, List.of(args), System.out, System.err);
        } catch (BadInputException refusal) {
            System.err.println("error: " + refusal.getMessage());
            status = 2;
        }
        // A cluster manager takes any call of exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    private static int factors(String text) {
        if (!text.matches("[1-9]\\d{0,3}")) {
            throw new BadInputException("--factors takes a whole number of at least 1, not " + text);
        }
        return Integer.parseInt(text);
    }

    static int run(SparkSession spark, List<String> args, PrintStream out, PrintStream err) throws IOException {
        OgiveEstimator estimator = new OgiveEstimator().setKeepUntrustworthy(true);
        List<String> operands = new ArrayList<>();
        List<String> constraints = new ArrayList<>();
        String folder = null;
        for (Iterator<String> words = args.iterator(); words.hasNext(); ) {
            String word = words.next();
            switch (word.startsWith("--") && words.hasNext() ? word : "") {
                case "" -> operands.add(word);
                case "--method" -> estimator.setMethod(words.next());
                case "--factors" -> estimator.setFactors(factors(words.next()));
                case "--se" -> estimator.setErrors(words.next());
                case "--cluster" -> estimator.setClusterCol(words.next());
                case "--weights", "--pweights" ->
                    estimator.setWeightCol(words.next()).setSamplingWeights(word.equals("--pweights"));
                case "--missing-responses" -> estimator.setMissingResponses(words.next());
                case "--constrain" -> constraints.add(words.next());
                case "--save" -> folder = words.next();
                default -> throw new BadInputException("unknown option " + word + "; " + USAGE);
            }
        }
        if (operands.size() < 2 || operands.getLast().startsWith("--")) {
            throw new BadInputException(USAGE);
        }
        estimator.setEquations(operands.subList(1, operands.size()).toArray(String[]::new));
        estimator.setConstraints(constraints.toArray(String[]::new));
        if (folder != null) {
            Path path = new Path(folder);
            if (path.getFileSystem(spark.sparkContext().hadoopConfiguration()).exists(path)) {
                throw new BadInputException(folder + " exists already, and --save makes a new folder");
            }
        }
        OgiveModel model = estimator.fit(read(spark, operands.getFirst()));
        out.print(model.table());
        model.problem().ifPresent(problem -> err.println("error: " + problem));
        if (folder != null) {
            model.save(folder);
        }
        return model.status() == Status.OK ? 0 : 3;
    }

    private static Dataset<Row> read(SparkSession spark, String path) {
        try {
            return spark.read().parquet(path);
        } catch (Exception failure) {
            // Spark throws it, undeclared, where there is no such path or no Parquet file in it.
            if (failure instanceof AnalysisException) {
                throw new BadInputException("cannot read " + path + ": " + failure.getMessage());
            }
            throw failure;
        }
    }
}
