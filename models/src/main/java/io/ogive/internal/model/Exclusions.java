package io.ogive.internal.model;

import io.ogive.Column;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.data.Response;
import java.util.ArrayList;
import java.util.List;

/** Finds selection in the patterns of a system, and warns where nothing but normality identifies it. */
final class Exclusions {
    private static final int CHUNK = 1024;

    private Exclusions() {}

    static List<String> warnings(Dataset data, List<EquationSpec> equations) {
        List<String> warnings = new ArrayList<>();
        for (int i = 0; i < data.designs().size(); i++) {
            for (int j = 0; j < data.designs().size(); j++) {
                EquationSpec selector = equations.get(i);
                EquationSpec outcome = equations.get(j);
                if (i != j && selects(data, i, j) && excludesNothing(selector, outcome)) {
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

    /** By values, since default names such as x1 stand for different columns in different equations. */
    private static boolean excludesNothing(EquationSpec selector, EquationSpec outcome) {
        return selector.regressors().stream()
                .filter(column -> column.size() != Column.ANY_SIZE)
                .allMatch(column ->
                        outcome.regressors().stream().anyMatch(other -> agree(column, other, outcome.condition())));
    }

    /** Whether two columns are equal wherever a condition holds and neither is missing. */
    private static boolean agree(Column first, Column second, Column condition) {
        double[] firstValues = new double[CHUNK];
        double[] secondValues = new double[CHUNK];
        double[] holds = new double[CHUNK];
        for (long from = 0; from < first.size() && !first.equals(second); from += CHUNK) {
            int count = (int) Math.min(CHUNK, first.size() - from);
            first.read(from, count, firstValues);
            second.read(from, count, secondValues);
            condition.read(from, count, holds);
            for (int i = 0; i < count; i++) {
                if (Math.abs(holds[i]) > 0 && Math.abs(firstValues[i] - secondValues[i]) > 0) {
                    return false;
                }
            }
        }
        return true;
    }
}
