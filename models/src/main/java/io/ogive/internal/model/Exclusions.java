package io.ogive.internal.model;

import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.data.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds selection in the patterns of a system, and warns where nothing but normality identifies it. */
final class Exclusions {
    private Exclusions() {}

    static List<String> warnings(Dataset data) {
        List<String> warnings = new ArrayList<>();
        for (int i = 0; i < data.designs().size(); i++) {
            for (int j = 0; j < data.designs().size(); j++) {
                Design selector = data.designs().get(i);
                Design outcome = data.designs().get(j);
                if (i != j && selects(data, i, j) && terms(outcome).containsAll(terms(selector))) {
                    warnings.add("no regressor of " + selector.name() + " is excluded from " + outcome.name()
                            + ", so their correlation is identified only by the assumption of normal errors");
                }
            }
        }
        return warnings;
    }

    /** Whether an equation applies in some rows, and only ever at one level of a categorical one. */
    static boolean selects(Dataset data, int selector, int outcome) {
        if (data.designs().get(selector).response().scale() != Response.Scale.CATEGORICAL) {
            return false;
        }
        List<Pattern> applying = data.patterns().stream()
                .filter(pattern -> pattern.applies(outcome))
                .toList();
        return applying.stream().anyMatch(pattern -> pattern.applies(selector))
                && applying.stream()
                                .map(pattern -> pattern.level(selector))
                                .distinct()
                                .count()
                        == 1;
    }

    private static List<String> terms(Design design) {
        return IntStream.range(0, design.columns())
                .filter(c -> c != design.intercept())
                .mapToObj(design::term)
                .toList();
    }
}
