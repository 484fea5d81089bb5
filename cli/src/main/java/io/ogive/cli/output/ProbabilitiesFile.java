package io.ogive.cli.output;

import io.ogive.ClassProbabilities;
import io.ogive.MixtureFit;
import io.ogive.workflow.internal.format.Csv;
import java.util.List;
import java.util.function.LongFunction;

/** A CSV file with a row for each unit: its name, its probability of being in each class, and its likeliest class. */
public final class ProbabilitiesFile {
    private ProbabilitiesFile() {}

    /** Takes the heading of the first column, and the name of the unit that has a row of the data. */
    public static void write(
            OutputFiles files, Destination file, MixtureFit fit, String heading, LongFunction<String> names) {
        files.write(file, "the class probabilities", out -> {
            out.append(header(heading, fit.classes()));
            ClassProbabilities probabilities = fit.probabilities().orElseThrow();
            for (int unit = 0; unit < probabilities.units(); unit++) {
                out.append(Csv.text(names.apply(probabilities.row(unit))));
                out.append(numbers(probabilities, unit, fit.classes()));
            }
        });
    }

    private static String header(String heading, int classes) {
        StringBuilder rest = new StringBuilder();
        for (int type = 1; type <= classes; type++) {
            rest.append(",p").append(type);
        }
        rest.append(",class");
        // A panel column may itself be called class, and no reader wants two columns with one name.
        boolean clash = List.of(rest.toString().split(",", -1)).contains(heading);
        return Csv.text(heading) + (clash ? rest.toString().replace(",", ",.") : rest) + "\n";
    }

    private static StringBuilder numbers(ClassProbabilities probabilities, int unit, int classes) {
        StringBuilder line = new StringBuilder();
        int likeliest = 0;
        for (int type = 0; type < classes; type++) {
            line.append(',').append(probabilities.get(unit, type));
            if (probabilities.get(unit, type) > probabilities.get(unit, likeliest)) {
                likeliest = type;
            }
        }
        return line.append(',').append(likeliest + 1).append('\n');
    }
}
