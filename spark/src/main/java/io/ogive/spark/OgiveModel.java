package io.ogive.spark;

import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.input.RowDesign;
import io.ogive.input.predict.FormulaColumns;
import io.ogive.input.predict.NewData;
import io.ogive.workflow.internal.report.TextReport;
import io.ogive.workflow.internal.store.ModelFile;
import io.ogive.workflow.internal.store.SavedFit;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The fit of an {@link OgiveEstimator}. Its figures mean what those of {@link io.ogive.Fit} do. */
public final class OgiveModel extends Model<OgiveModel> implements OgiveParams, MLWritable {
    private final String uid;

    /** The model file's text, which unlike the fit is serialisable. A model of an earlier format is saved again as it came. */
    private final String json;

    private transient @Nullable SavedFit parsed;

    OgiveModel(String uid, String json) {
        this.uid = uid;
        new Settings(this).setDefaults();
        this.json = json;
        parsed = ModelFile.parse(json);
    }

    public static MLReader<OgiveModel> read() {
        return new MLReader<>() {
            @Override
            public OgiveModel load(String path) {
                var metadata = DefaultParamsReader.loadMetadata(path, sparkSession(), OgiveModel.class.getName());
                OgiveModel model = new OgiveModel(
                        metadata.uid(),
                        sparkSession().read().textFile(dataIn(path)).first());
                metadata.getAndSetParams(model, scala.Option.empty());
                return model;
            }
        };
    }

    public static OgiveModel load(String path) {
        return read().load(path);
    }

    @Override
    public MLWriter write() {
        return new MLWriter() {
            @Override
            public void saveImpl(String path) {
                DefaultParamsWriter.saveMetadata(OgiveModel.this, path, sparkSession());
                sparkSession()
                        .createDataset(List.of(json), Encoders.STRING())
                        .coalesce(1)
                        .write()
                        .text(dataIn(path));
            }
        };
    }

    private static String dataIn(String path) {
        return new Path(path, "data").toString();
    }

    @Override
    public String uid() {
        return uid;
    }

    public OgiveModel setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    public OgiveModel setDetailsCol(String value) {
        set(detailsCol(), value);
        return this;
    }

    public OgiveModel setRawPredictionCol(String value) {
        set(rawPredictionCol(), value);
        return this;
    }

    public OgiveModel setProbabilityCol(String value) {
        set(probabilityCol(), value);
        return this;
    }

    public OgiveModel setPredictedLabelCol(String value) {
        set(predictedLabelCol(), value);
        return this;
    }

    private synchronized SavedFit saved() {
        if (parsed == null) {
            parsed = ModelFile.parse(json);
        }
        return parsed;
    }

    public List<Parameter> parameters() {
        return saved().fit().parameters();
    }

    public List<String> names() {
        return parameters().stream().map(Parameter::name).toList();
    }

    public double[] coefficients() {
        return parameters().stream().mapToDouble(Parameter::estimate).toArray();
    }

    public double[] standardErrors() {
        return parameters().stream().mapToDouble(Parameter::standardError).toArray();
    }

    public double[][] covariance() {
        return saved().fit().covariance();
    }

    public double logLikelihood() {
        return saved().fit().logLikelihood();
    }

    public double observations() {
        return saved().fit().observations();
    }

    public Status status() {
        return saved().fit().status();
    }

    public Optional<String> problem() {
        return saved().fit().problem();
    }

    /** They include the rows that were dropped, and why. */
    public List<String> warnings() {
        return notes(saved().analysis().rows().dropped(), saved().analysis().warnings());
    }

    static List<String> notes(Map<String, Long> dropped, List<String> warnings) {
        return Stream.concat(
                        dropped.entrySet().stream()
                                .map(rows -> "rows dropped for " + rows.getKey() + ": " + rows.getValue()),
                        warnings.stream())
                .toList();
    }

    /** The fit as {@code ogive fit} prints it. */
    String table() {
        return TextReport.fit(saved().analysis(), false);
    }

    /** Adds the predictions. They are null in a row that lacks a regressor. */
    @Override
    public Dataset<Row> transform(Dataset<?> data) {
        SavedFit saved = saved();
        if (!saved.isTrusted()) {
            System.getLogger("io.ogive").log(Level.WARNING, "these predictions cannot be trusted: " + saved.problem());
        }
        Dataset<Row> input = data.toDF();
        StructType schema = transformSchema(input.schema());
        List<OutputColumn> outputs = new Settings(this).outputs();
        if (outputs.isEmpty()) {
            return input;
        }
        PartitionPredictor predictor = new PartitionPredictor(saved, reader(saved, input.schema()), outputs);
        return InputColumns.extend(input, predictor, schema);
    }

    private static RawColumns.Reader reader(SavedFit saved, StructType schema) {
        VectorColumns vectors =
                VectorColumns.named(FormulaColumns.named(saved.schema().texts()), schema);
        return RawColumns.Reader.of(schema, vectors, NewData.columns(saved.schema(), vectors.names()), RowDesign.PLAIN);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        RawColumns.Reader _ = reader(saved(), schema);
        Settings settings = new Settings(this);
        settings.requireProbitForItsColumns(saved().schema().texts());
        return settings.withPredictions(schema);
    }

    @Override
    public OgiveModel copy(ParamMap extra) {
        return copyValues(new OgiveModel(uid, json), extra).setParent(parent());
    }
}
