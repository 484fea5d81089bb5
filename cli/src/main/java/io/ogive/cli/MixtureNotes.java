package io.ogive.cli;

import io.ogive.Fit;
import io.ogive.MixtureFit;
import io.ogive.Parameter;
import io.ogive.input.RowDesign;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** What a mixture adds to a fit's text. Each part is whole lines, and is empty for any other fit. */
final class MixtureNotes {
    private MixtureNotes() {}

    static String classes(Fit fit, RowDesign design) {
        if (!(fit instanceof MixtureFit mixture)) {
            return "";
        }
        return "Classes: " + mixture.classes() + "\nUnits: " + Numbers.count(mixture.units())
                + (design.panel() == null ? " (each row is one)" : " (by " + design.panel() + ")") + "\n";
    }

    static String criteria(Fit fit) {
        if (!(fit instanceof MixtureFit mixture)) {
            return "";
        }
        String criteria =
                "AIC: " + Numbers.fixed(mixture.aic(), 3) + "\nBIC: " + Numbers.fixed(mixture.bic(), 3) + "\n";
        if (mixture.classes() == 1) {
            return criteria;
        }
        return criteria + "Entropy: " + Numbers.fixed(mixture.entropy(), 3)
                + " (1 when every unit's class is certain)\n"
                + mixture.startsAtBest() + " of " + Numbers.count(mixture.starts(), "start") + " reached this "
                + (fit.problem().isEmpty() ? "maximum" : "point") + ".\n";
    }

    /** Opens a section of the table for each class, and hands over each parameter with its name within the section. */
    static void byClass(MixtureFit fit, ParameterTable table, BiConsumer<String, Parameter> row) {
        List<Parameter> common = new ArrayList<>(fit.parameters());
        for (int type = 1; type <= fit.classes(); type++) {
            String suffix = "[" + type + "]";
            table.section("Class " + type);
            for (Parameter parameter : List.copyOf(common)) {
                String name = parameter.name();
                if (name.endsWith(suffix)) {
                    row.accept(name.substring(0, name.length() - suffix.length()), parameter);
                    common.remove(parameter);
                }
            }
        }
        table.section("All classes");
        common.forEach(parameter -> row.accept(parameter.name(), parameter));
    }
}
