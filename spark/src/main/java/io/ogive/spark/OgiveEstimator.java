package io.ogive.spark;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Posterior;
import io.ogive.Sampling;
import io.ogive.Status;
import io.ogive.input.ModelSchema;
import io.ogive.input.predict.Responses;
import io.ogive.input.prepare.PartitionTotals;
import io.ogive.input.prepare.PartitionedFormulas;
import io.ogive.internal.shard.Distributed;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.SeparatedLevels;
import io.ogive.workflow.internal.store.ModelFile;
import io.ogive.workflow.internal.store.SavedFit;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Fits an equation or a system to a DataFrame by maximum likelihood, with one Spark job for each pass over the rows.
 *
 * {@snippet :
 * OgiveModel model = new OgiveEstimator().setEquations("tobit(y, lower=0) ~ x + g").setErrors("robust").fit(data);
 * Dataset<Row> predicted = model.transform(data);
 * }
 */
public final class OgiveEstimator extends Estimator<OgiveModel> implements OgiveParams, DefaultParamsWritable {
    private final String uid;

    public OgiveEstimator() {
        this(Identifiable.randomUID("ogive"));
    }

    public OgiveEstimator(String uid) {
        this.uid = uid;
        new Settings(this).setDefaults();
    }

    public static MLReader<OgiveEstimator> read() {
        return new DefaultParamsReader<>();
    }

    public static OgiveEstimator load(String path) {
        return read().load(path);
    }

    @Override
    public String uid() {
        return uid;
    }

    public OgiveEstimator setEquations(String... value) {
        set(equations(), value.clone());
        return this;
    }

    public OgiveEstimator setConstraints(String... value) {
        set(constraints(), value.clone());
        return this;
    }

    public OgiveEstimator setMethod(String value) {
        set(method(), value);
        return this;
    }

    public OgiveEstimator setErrors(String value) {
        set(errors(), value);
        return this;
    }

    public OgiveEstimator setWeightCol(String value) {
        set(weightCol(), value);
        return this;
    }

    public OgiveEstimator setSamplingWeights(boolean value) {
        set(samplingWeights(), value);
        return this;
    }

    public OgiveEstimator setClusterCol(String value) {
        set(clusterCol(), value);
        return this;
    }

    public OgiveEstimator setFactors(int value) {
        set(factors(), value);
        return this;
    }

    public OgiveEstimator setMissingResponses(String value) {
        set(missingResponses(), value);
        return this;
    }

    public OgiveEstimator setMaxIter(int value) {
        set(maxIter(), value);
        return this;
    }

    public OgiveEstimator setSeed(long value) {
        set(seed(), value);
        return this;
    }

    public OgiveEstimator setKeepUntrustworthy(boolean value) {
        set(keepUntrustworthy(), value);
        return this;
    }

    public OgiveEstimator setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    public OgiveEstimator setDetailsCol(String value) {
        set(detailsCol(), value);
        return this;
    }

    public OgiveEstimator setRawPredictionCol(String value) {
        set(rawPredictionCol(), value);
        return this;
    }

    public OgiveEstimator setProbabilityCol(String value) {
        set(probabilityCol(), value);
        return this;
    }

    public OgiveEstimator setPredictedLabelCol(String value) {
        set(predictedLabelCol(), value);
        return this;
    }

    /**
     * Fits the equations.
     *
     * @throws BadInputException if the equations or the data cannot be used
     * @throws IllegalStateException if the fit cannot be trusted, unless {@link #keepUntrustworthy} is set
     */
    @Override
    public OgiveModel fit(Dataset<?> data) {
        Settings settings = new Settings(this);
        Fitting options = settings.fitting();
        settings.requireProbitForItsColumns(settings.equations());
        long start = System.nanoTime();
        PartitionedFormulas request = settings.request(data);
        if (options.method() == Method.PAIRWISE) {
            request.requireNoUses();
        }
        try (SparkTable table = new SparkTable(data, request)) {
            long read = System.nanoTime();
            PartitionTotals totals = table.totals;
            Fit fit = table.estimate(
                    model -> Distributed.fit(settings.constrain(model), totals.rowsUsed(), table, options));
            List<String> warnings = Stream.concat(totals.warnings().stream(), fit.warnings().stream())
                    .toList();
            Analysis<Fit> analysis = new Analysis<>(
                    fit,
                    totals.request().design(),
                    totals.schema(),
                    new Analysis.Labels(
                            Responses.transformed(totals.schema().texts()),
                            SeparatedLevels.of(fit, factors(totals.schema()))),
                    null,
                    new Analysis.Rows(totals.rowsRead(), totals.dropped(), totals.incomplete()),
                    warnings,
                    new Analysis.Execution(
                            options.seed(),
                            options.threads(),
                            (double) (read - start) / 1e9,
                            (double) (System.nanoTime() - read) / 1e9));
            log(totals.dropped(), warnings);
            if (fit.status() != Status.OK && !settings.is(keepUntrustworthy())) {
                throw new IllegalStateException(analysis.problem().orElseThrow());
            }
            String json = ModelFile.json(new SavedFit("the fit", analysis)).strip();
            return copyValues(new OgiveModel(uid, json), ParamMap.empty()).setParent(this);
        }
    }

    /** Draws from the posterior of the equations. Of the other parameters, only the weights, constraints and missing responses apply. */
    public Posterior sample(Dataset<?> data, Sampling options) {
        try (SparkTable table = new SparkTable(data, new Settings(this).request(data))) {
            log(table.totals.dropped(), table.totals.warnings());
            return table.estimate(model ->
                    Distributed.sample(new Settings(this).constrain(model), table.totals.rowsUsed(), table, options));
        }
    }

    private static Map<String, Map<String, List<String>>> factors(ModelSchema schema) {
        return schema.equations().stream().collect(Collectors.toMap(ModelSchema.Part::name, ModelSchema.Part::factors));
    }

    private static void log(Map<String, Long> dropped, List<String> warnings) {
        OgiveModel.notes(dropped, warnings)
                .forEach(note -> System.getLogger("io.ogive").log(Level.WARNING, note));
    }

    @Override
    public StructType transformSchema(StructType schema) {
        Settings settings = new Settings(this);
        if (VectorColumns.areSized(settings.equations(), schema)) {
            List<String> _ = settings.request(schema).columns();
        }
        settings.requireProbitForItsColumns(settings.equations());
        return settings.withPredictions(schema);
    }

    @Override
    public OgiveEstimator copy(ParamMap extra) {
        return defaultCopy(extra);
    }
}
