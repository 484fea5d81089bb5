package io.ogive.cli;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.MixtureFit;
import io.ogive.input.Blueprint;
import io.ogive.input.prepare.Prepared;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What {@code fit --save} writes, and {@link SavedFit} reads. docs/predictions.md describes the format. */
final class ModelFile {
    /** Null without {@code --save}, and then nothing is done. */
    private final @Nullable Destination destination;

    private @Nullable Blueprint blueprint;

    /** Checks the place, before the data are read. */
    ModelFile(Arguments arguments) {
        destination = arguments.destination(Option.SAVE);
        if (destination == null) {
            return;
        }
        WholeFile file = new WholeFile(destination);
        file.requireApartFrom(arguments.path(0), "the data file");
        Destination other = arguments.destination(Option.CLASS_PROBABILITIES);
        if (other != null) {
            file.requireApartFrom(other.target(), "the file of --class-probabilities");
        }
    }

    /** The same estimator, which also notes what the data settle about the model. */
    Function<Prepared, Fit> noting(Function<Prepared, Fit> estimator) {
        if (destination == null) {
            return estimator;
        }
        return data -> {
            data.describeTo(described -> blueprint = described);
            return estimator.apply(data);
        };
    }

    void write(Job<Fit> job, @Nullable Comparison comparison, Fitting options, Console console) throws IOException {
        if (destination == null) {
            return;
        }
        // A file that cannot be written should not cost the estimates.
        console.out().flush();
        new WholeFile(destination).writeText("the model", out -> {
            try (Json json = new Json(out)) {
                JsonReport.fit(json, job, comparison, options, true, console);
                model(json, Objects.requireNonNull(blueprint), job.result());
            }
        });
    }

    private static void model(Json json, Blueprint blueprint, Fit fit) throws IOException {
        json.object("model").array("equations");
        for (Blueprint.Part equation : blueprint.equations()) {
            json.element()
                    .put("name", equation.name())
                    .put("text", equation.text())
                    .object("factors");
            for (Map.Entry<String, List<String>> factor : equation.factors().entrySet()) {
                json.put(factor.getKey(), factor.getValue());
            }
            json.end()
                    .put("levels", equation.levels())
                    .put("coefficients", equation.coefficients())
                    .end();
        }
        json.end()
                .put("collinear", collinear(blueprint, fit))
                .put("sample", blueprint.sample())
                .put("warnings", fit.warnings());
        Optional<double[][]> root = fit.covarianceRoot();
        if (root.isPresent()) {
            json.put("vcovRoot", root.get());
        }
        json.end();
    }

    private static List<String> collinear(Blueprint blueprint, Fit fit) {
        Set<String> estimated = new HashSet<>(fit.names());
        return blueprint.equations().stream()
                .flatMap(equation -> equation.coefficients().stream())
                .filter(name -> !estimated.contains(name))
                .filter(name -> !(fit instanceof MixtureFit && estimated.contains(name + "[1]")))
                .toList();
    }
}
