package io.ogive.spark;

import io.ogive.Errors;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Model;
import io.ogive.input.RowDesign;
import io.ogive.input.predict.Responses;
import io.ogive.input.prepare.PartitionedFormulas;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.OptionConverters;

/** MLlib's parameters in Ogive's terms. */
record Settings(OgiveParams params) {
    private static final String AUTO = "auto";

    /** Only the prediction is on by default, since a pipeline may use the other columns' usual names for its own. */
    void setDefaults() {
        params.setDefault(params.constraints(), new String[0]);
        params.setDefault(params.factors(), 0);
        params.setDefault(params.method(), AUTO);
        params.setDefault(params.errors(), AUTO);
        params.setDefault(params.weightCol(), "");
        params.setDefault(params.samplingWeights(), false);
        params.setDefault(params.clusterCol(), "");
        params.setDefault(params.missingResponses(), "drop");
        params.setDefault(params.maxIter(), 0);
        params.setDefault(params.seed(), Fitting.defaults().seed());
        params.setDefault(params.keepUntrustworthy(), false);
        for (OutputColumn output : OutputColumn.values()) {
            params.setDefault(output.param(params), output == OutputColumn.PREDICTION ? "prediction" : "");
        }
    }

    private <T> Optional<T> get(Param<T> param) {
        return OptionConverters.toJava(params.get(param)).or(() -> OptionConverters.toJava(params.getDefault(param)));
    }

    /** As elsewhere in MLlib, an empty name means no column. */
    private @Nullable String column(Param<String> param) {
        return get(param).filter(name -> !name.isEmpty()).orElse(null);
    }

    List<String> equations() {
        return List.of(get(params.equations()).orElse(new String[0]));
    }

    PartitionedFormulas request(Dataset<?> data) {
        return request(VectorColumns.in(equations(), data.schema(), field -> VectorColumns.size(data, field)));
    }

    PartitionedFormulas request(StructType schema) {
        return request(VectorColumns.in(equations(), schema, VectorColumns::statedSize));
    }

    private PartitionedFormulas request(VectorColumns vectors) {
        String missing = named(get(params.missingResponses()).orElse("drop"), new String[] {"drop", "keep"});
        RowDesign design = new RowDesign(
                column(params.weightCol()),
                is(params.samplingWeights()),
                column(params.clusterCol()),
                null,
                false,
                missing.equals("keep"));
        if (design.sampling() && design.weights() == null) {
            throw new BadInputException("samplingWeights is set, but there is no weightCol");
        }
        return new PartitionedFormulas(vectors.expand(equations()), design, vectors.names());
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
                .filter(name -> !name.equals(AUTO))
                .map(name -> named(name, Errors.values()))
                .map(options::errors)
                .orElse(options);
        options = get(params.factors())
                .map(Integer.class::cast)
                .filter(count -> count != 0)
                .map(options::factors)
                .orElse(options);
        options = get(params.maxIter())
                .map(Integer.class::cast)
                .filter(limit -> limit != 0)
                .map(options::maxIterations)
                .orElse(options);
        return get(params.seed()).map(Long.class::cast).map(options::seed).orElse(options);
    }

    private static <E> E named(String name, E[] choices) {
        return Arrays.stream(choices)
                .filter(choice -> choice.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(name + " is not one of " + Arrays.toString(choices)));
    }

    /** Those that have a name. */
    List<OutputColumn> outputs() {
        return Arrays.stream(OutputColumn.values())
                .filter(output -> column(output.param(params)) != null)
                .toList();
    }

    void requireProbitForItsColumns(List<String> equations) {
        for (OutputColumn output : outputs()) {
            if (output.needsProbit() && !Responses.lastIsProbit(equations)) {
                throw new BadInputException(output.param(params).name() + " needs a probit as the last equation");
            }
        }
    }

    StructType withPredictions(StructType schema) {
        StructType with = schema;
        for (OutputColumn output : outputs()) {
            String name = params.getOrDefault(output.param(params));
            if (Arrays.stream(with.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
                throw new BadInputException("there is already a column " + name + "; set another for the predictions");
            }
            with = with.add(output.field(name));
        }
        return with;
    }
}
