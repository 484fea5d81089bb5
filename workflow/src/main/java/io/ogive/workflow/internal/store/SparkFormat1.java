package io.ogive.workflow.internal.store;

import io.ogive.input.ModelSchema;
import io.ogive.workflow.internal.format.JsonValue;
import io.ogive.workflow.internal.format.JsonWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Rewrites a Spark model of release 0.1.0 as a model file of format 1. That release did not record the method, the kind of
 * standard error, the equations' row counts or the machine. They get defaults here, which a Spark model never shows or saves.
 */
final class SparkFormat1 {
    private SparkFormat1() {}

    static boolean matches(JsonValue json) {
        return json.has("blueprint");
    }

    static String migrate(JsonValue old) {
        ModelSchema schema = ModelFile.schema(old.get("blueprint"));
        String status = old.get("status").text().toLowerCase(Locale.ROOT).replace('_', '-');
        List<String> collinear = new ArrayList<>();
        schema.equations().forEach(equation -> collinear.addAll(equation.coefficients()));
        return JsonWriter.of(1, json -> {
            json.array("parameters");
            for (JsonValue parameter : old.get("parameters").elements()) {
                collinear.remove(parameter.get("name").text());
                json.element()
                        .put("name", parameter.get("name").text())
                        .put("se", number(parameter.get("standardError")));
                for (String key : List.of("estimate", "lower", "upper", "z")) {
                    json.put(key, number(parameter.get(key)));
                }
                json.end();
            }
            json.end()
                    .put(
                            "vcov",
                            old.get("covariance").elements().stream()
                                    .map(row -> row.elements().stream()
                                            .mapToDouble(SparkFormat1::number)
                                            .toArray())
                                    .toArray(double[][]::new))
                    .put("logLik", number(old.get("logLikelihood")))
                    .put("n", number(old.get("observations")))
                    .put("status", status)
                    .put("problem", old.textOrNull("problem"))
                    .put("warnings", old.get("warnings").texts());
            writeDefaults(json);
            ModelFile.writeSchema(json.object("model"), schema);
            json.put("collinear", collinear).end();
        });
    }

    private static void writeDefaults(JsonWriter json) throws IOException {
        json.put("method", "auto").put("errors", "oim").put("converged", true).put("pseudoLikelihood", false);
        json.put("derived", List.of()).put("equations", List.of()).put("history", List.of());
        json.put("rowsRead", 0).put("dropped", Map.of());
        json.object("seconds").put("read", 0).put("fit", 0).end();
        json.object("backend")
                .put("kernel", "auto")
                .put("lanes", 1)
                .put("blas", "")
                .put("threads", 1)
                .end();
    }

    /** What is not finite was written as text, such as "NaN". */
    private static double number(JsonValue value) {
        return value.isText() && List.of("NaN", "Infinity", "-Infinity").contains(value.text())
                ? Double.NaN
                : value.number();
    }
}
