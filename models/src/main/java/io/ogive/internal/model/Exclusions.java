package io.ogive.internal.model;

import io.ogive.Warning;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.ResponseProductsPass;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds selection and endogenous regressors in a system, and warns where nothing but normality identifies them. */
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
                if (i != j && lacksExclusion(packed, grams, i, j)) {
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

    /** Whether the outcome depends on the first equation's response, and its regressors span that one's. Names would not tell. */
    private static boolean lacksExclusion(PackedData data, Matrix[] grams, int first, int outcome) {
        boolean selects = selects(data.dataset, first, outcome);
        if (!selects
                && (data.layout.columns(outcome) <= data.layout.columns(first)
                        || data.design(first).response().isLinear()
                        || data.design(first).response().sharesScale())) {
            return false;
        }
        int[] own = data.layout.positions(first);
        int[] explaining = data.layout.positions(outcome);
        int[] both =
                IntStream.concat(Arrays.stream(own), Arrays.stream(explaining)).toArray();
        Matrix gram = new Matrix(both.length, both.length);
        for (int g = 0; g < grams.length; g++) {
            int[] applying = data.dataset.groups().get(g);
            if (Arrays.binarySearch(applying, first) >= 0 && Arrays.binarySearch(applying, outcome) >= 0) {
                gram = gram.plus(1, grams[g].select(both, both));
            }
        }
        int[] z = Vectors.range(0, own.length);
        int[] x = Vectors.range(own.length, both.length);
        Cholesky factor = Cholesky.of(gram.select(x, x));
        if (factor == null
                || gram.select(z, x).traceOfProduct(factor.solve(gram.select(x, z)))
                        < (1 - UNEXPLAINED)
                                * Arrays.stream(gram.select(z, z).diagonal()).sum()) {
            return false;
        }
        return selects || spansResponse(data, factor, first, outcome);
    }

    private static boolean spansResponse(PackedData data, Cholesky gram, int first, int outcome) {
        double[] sums = data.runner.run(new ResponseProductsPass(
                data.layout, first, data.design(first).response().isCategorical(), outcome));
        double[] products = Arrays.copyOf(sums, sums.length - 1);
        return Vectors.dot(products, gram.solve(products)) >= (1 - UNEXPLAINED) * sums[products.length];
    }
}
