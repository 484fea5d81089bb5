package io.ogive.spark;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ogive.Fit;
import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.input.Blueprint;
import io.ogive.input.prepare.PartitionTotals;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a saved model holds, as one line of JSON. The components' names, here and within, are the format's keys. */
@SuppressWarnings("ArrayRecordComponent")
record StoredFit(
        int format,
        Blueprint blueprint,
        List<Parameter> parameters,
        double[][] covariance,
        double logLikelihood,
        double observations,
        Status status,
        @Nullable String problem,
        List<String> warnings) {
    private static final int FORMAT = 1;
    private static final ObjectMapper JSON = new ObjectMapper()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES);

    static StoredFit of(Fit fit, PartitionTotals table) {
        List<String> warnings = notes(table);
        warnings.addAll(fit.warnings());
        return new StoredFit(
                FORMAT,
                table.blueprint(),
                fit.parameters(),
                fit.covariance(),
                fit.logLikelihood(),
                fit.observations(),
                fit.status(),
                fit.problem().orElse(null),
                warnings);
    }

    /** What reading the table had to say. */
    static List<String> notes(PartitionTotals table) {
        List<String> notes = new ArrayList<>(table.warnings());
        table.dropped().forEach((reason, rows) -> notes.add("rows dropped for " + reason + ": " + rows));
        return notes;
    }

    String toJson() {
        try {
            return JSON.writeValueAsString(this);
        } catch (JsonProcessingException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    static StoredFit fromJson(String json) {
        try {
            int format = JSON.readTree(json).path("format").asInt();
            if (format != FORMAT) {
                throw new BadInputException(
                        "the saved model has format " + format + ", and this Ogive reads format " + FORMAT);
            }
            return JSON.readValue(json, StoredFit.class);
        } catch (JsonProcessingException damaged) {
            throw new BadInputException("the saved model is damaged: " + damaged.getOriginalMessage());
        }
    }
}
