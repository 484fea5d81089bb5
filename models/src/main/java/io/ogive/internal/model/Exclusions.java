package io.ogive.internal.model;

import io.ogive.Warning;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds selection in the patterns of a system, and warns where nothing but normality identifies it. */
public final class Exclusions {
    /** A smaller share of the regressors' sum of squares is rounding. */
    private static final double UNEXPLAINED = 1e-9;

    private Exclusions() {}

    /** Takes the cross-products of the regressors, by group. */
    static List<Warning> warnings(PackedData packed, Matrix[] grams) {
        Dataset data = packed.dataset;
        List<Warning> warnings = new ArrayList<>();
        for (int i = 0; i < data.designs().size(); i++) {
            for (int j = 0; j < data.designs().size(); j++) {
                Design selector = packed.design(i);
                Design outcome = packed.design(j);
                if (i != j && selects(data, i, j) && excludesNothing(packed, grams, i, j)) {
                    warnings.add(Warnings.of(
                            Warning.Code.WEAK_IDENTIFICATION,
                            "no regressor of " + selector.name() + " is excluded from " + outcome.name()
                                    + ", so their correlation is identified only by the assumption of normal errors",
                            new ParameterId.Rho(
                                    packed.design(Math.min(i, j)).name(),
                                    packed.design(Math.max(i, j)).name())));
                }
            }
        }
        return warnings;
    }

    /** Whether an equation applies in some rows, and only ever at one level of a categorical one. */
    public static boolean selects(Dataset data, int selector, int outcome) {
        if (!data.designs().get(selector).response().isCategorical()) {
            return false;
        }
        Pattern seen = null;
        boolean together = false;
        for (Pattern pattern : data.patterns()) {
            if (pattern.applies(outcome)) {
                if (seen != null && seen.level(selector) != pattern.level(selector)) {
                    return false;
                }
                seen = pattern;
                together |= pattern.applies(selector);
            }
        }
        return together;
    }

    /** Whether the outcome's regressors span the selector's where both apply. Names would not tell. */
    private static boolean excludesNothing(PackedData data, Matrix[] grams, int selector, int outcome) {
        Matrix gram = new Matrix(data.layout.coefficients, data.layout.coefficients);
        for (int g = 0; g < grams.length; g++) {
            int[] applying = data.dataset.groups().get(g);
            boolean both = Arrays.binarySearch(applying, selector) >= 0 && Arrays.binarySearch(applying, outcome) >= 0;
            gram = gram.plus(both ? 1 : 0, grams[g]);
        }
        int[] selecting = data.layout.positions(selector);
        int[] explaining = data.layout.positions(outcome);
        Cholesky factor = Cholesky.of(gram.select(explaining, explaining));
        double total =
                Arrays.stream(gram.select(selecting, selecting).diagonal()).sum();
        return factor != null
                && gram.select(selecting, explaining).traceOfProduct(factor.solve(gram.select(explaining, selecting)))
                        >= (1 - UNEXPLAINED) * total;
    }
}
