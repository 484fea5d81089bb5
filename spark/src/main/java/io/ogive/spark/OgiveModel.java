package io.ogive.spark;

import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.input.RowDesign;
import io.ogive.input.predict.NewData;
import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

/** The fit of an {@link OgiveEstimator}. Its figures mean what those of {@link io.ogive.Fit} do. */
public final class OgiveModel extends Model<OgiveModel> implements OgiveParams, MLWritable {
    private final String uid;

    /** The estimates in their stored form, which unlike them is serialisable. */
    private final String json;

    OgiveModel(String uid, StoredFit estimates) {
        this.uid = uid;
        json = estimates.toJson();
    }

    public static MLReader<OgiveModel> read() {
        return new MLReader<>() {
            @Override
            public OgiveModel load(String path) {
                var metadata = DefaultParamsReader.loadMetadata(path, sparkSession(), OgiveModel.class.getName());
                OgiveModel model = new OgiveModel(
                        metadata.uid(),
                        StoredFit.fromJson(
                                sparkSession().read().textFile(dataIn(path)).first()));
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

    private StoredFit estimates() {
        return StoredFit.fromJson(json);
    }

    public List<Parameter> parameters() {
        return estimates().parameters();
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
        return estimates().covariance();
    }

    public double logLikelihood() {
        return estimates().logLikelihood();
    }

    public double observations() {
        return estimates().observations();
    }

    public Status status() {
        return estimates().status();
    }

    public Optional<String> problem() {
        return Optional.ofNullable(estimates().problem());
    }

    /** They include the rows that were dropped, and why. */
    public List<String> warnings() {
        return estimates().warnings();
    }

    /** Adds the predictions. They are null in a row that lacks a regressor. */
    @Override
    public Dataset<Row> transform(Dataset<?> data) {
        StoredFit estimates = estimates();
        if (estimates.status() != Status.OK) {
            System.getLogger("io.ogive")
                    .log(Level.WARNING, "these predictions cannot be trusted: " + estimates.problem());
        }
        Predicting predicting =
                new Predicting(estimates, reader(estimates, data.schema()), new Settings(this).wantsDetails());
        return data.toDF().mapPartitions(predicting, Encoders.row(transformSchema(data.schema())));
    }

    private static RawColumns.Reader reader(StoredFit estimates, StructType schema) {
        return RawColumns.Reader.of(
                schema, NewData.columns(estimates.blueprint(), Arrays.asList(schema.fieldNames())), RowDesign.PLAIN);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        RawColumns.Reader _ = reader(estimates(), schema);
        return new Settings(this).withPredictions(schema);
    }

    @Override
    public OgiveModel copy(ParamMap extra) {
        return copyValues(new OgiveModel(uid, estimates()), extra).setParent(parent());
    }
}
