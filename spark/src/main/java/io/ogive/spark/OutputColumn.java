package io.ogive.spark;

import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** The columns that a model can add, in their order. */
enum OutputColumn {
    PREDICTION,
    DETAILS,
    RAW_PREDICTION,
    PROBABILITY,
    PREDICTED_LABEL;

    Param<String> param(OgiveParams params) {
        return switch (this) {
            case PREDICTION -> params.predictionCol();
            case DETAILS -> params.detailsCol();
            case RAW_PREDICTION -> params.rawPredictionCol();
            case PROBABILITY -> params.probabilityCol();
            case PREDICTED_LABEL -> params.predictedLabelCol();
        };
    }

    boolean needsProbit() {
        return this != PREDICTION && this != DETAILS;
    }

    StructField field(String name) {
        return switch (this) {
            case PREDICTION -> DataTypes.createStructField(name, DataTypes.DoubleType, true);
            case DETAILS ->
                DataTypes.createStructField(
                        name, DataTypes.createMapType(DataTypes.StringType, DataTypes.DoubleType), true);
            case RAW_PREDICTION, PROBABILITY -> nullable(new AttributeGroup(name, 2).toStructField());
            case PREDICTED_LABEL ->
                nullable(NominalAttribute.defaultAttr()
                        .withName(name)
                        .withNumValues(2)
                        .toStructField());
        };
    }

    private static StructField nullable(StructField field) {
        return new StructField(field.name(), field.dataType(), true, field.metadata());
    }
}
