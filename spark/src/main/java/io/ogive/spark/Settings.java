package io.ogive.spark;

import io.ogive.Errors;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Model;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.PartitionedFormulas;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.OptionConverters;

/** MLlib's parameters in Ogive's terms. */
record Settings(OgiveParams params) {
    private <T> Optional<T> get(Param<T> param) {
        return OptionConverters.toJava(params.get(param));
    }

    /** As elsewhere in MLlib, an empty name means no column. */
    private @Nullable String column(Param<String> param) {
        return get(param).filter(name -> !name.isEmpty()).orElse(null);
    }

    PartitionedFormulas request(StructType schema) {
        RowDesign design = new RowDesign(
                column(params.weightCol()), is(params.samplingWeights()), column(params.clusterCol()), null, false);
        if (design.sampling() && design.weights() == null) {
            throw new BadInputException("samplingWeights is set, but there is no weightCol");
        }
        return new PartitionedFormulas(
                List.of(get(params.equations()).orElse(new String[0])), design, List.of(schema.fieldNames()));
    }

    Model constrain(Model model) {
        return model.constrain(get(params.constraints()).orElse(new String[0]));
    }

    boolean is(Param<Object> flag) {
        return get(flag).map(Boolean.class::cast).orElse(false);
    }

    Fitting fitting() {
        Fitting options = Fitting.defaults();
        options = get(params.method())
                .map(name -> named(name, Method.values()))
                .map(options::method)
                .orElse(options);
        if (options.method() == Method.SEQUENTIAL) {
            throw new BadInputException("the sequential estimator is for mixtures, which run on one machine only");
        }
        options = get(params.errors())
                .map(name -> named(name, Errors.values()))
                .map(options::errors)
                .orElse(options);
        options = get(params.maxIter())
                .map(Integer.class::cast)
                .map(options::maxIterations)
                .orElse(options);
        return get(params.seed()).map(Long.class::cast).map(options::seed).orElse(options);
    }

    private static <E extends Enum<E>> E named(String name, E[] choices) {
        return Arrays.stream(choices)
                .filter(choice -> choice.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(name + " is not one of " + Arrays.toString(choices)));
    }

    boolean wantsDetails() {
        return get(params.detailsCol()).isPresent();
    }

    StructType withPredictions(StructType schema) {
        StructType with = add(schema, get(params.predictionCol()).orElse("prediction"), DataTypes.DoubleType);
        return get(params.detailsCol())
                .map(name -> add(with, name, DataTypes.createMapType(DataTypes.StringType, DataTypes.DoubleType)))
                .orElse(with);
    }

    private static StructType add(StructType schema, String name, DataType type) {
        if (Arrays.stream(schema.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
            throw new BadInputException("there is already a column " + name + "; set another for the predictions");
        }
        return schema.add(name, type);
    }
}
