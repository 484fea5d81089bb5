package io.ogive.internal.model;

import io.ogive.Warning;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.family.Response;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.PairProductsPass;
import io.ogive.internal.pass.SelectionPass;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Finds selection and endogenous regressors in a system, and warns where nothing but normality identifies them. */
public final class Exclusions {
    /** A smaller share of the regressors' sum of squares is rounding. */
    private static final double UNEXPLAINED = 1e-9;

    private Exclusions() {}

    /** An outcome that depends on another equation's response, by its condition or by a regressor. */
    record Dependence(int first, int outcome, boolean lacksExclusion) {}

    /** Those that the data show. Names would not tell. */
    static List<Dependence> find(PackedData data) {
        List<Dependence> found = new ArrayList<>();
        for (int j = 0; j < data.layout.equations; j++) {
            IntPredicate selects = selectors(data, j);
            for (int i = 0; i < data.layout.equations; i++) {
                if (i != j) {
                    between(data, i, j, selects.test(i)).ifPresent(found::add);
                }
            }
        }
        found.sort(Comparator.comparingInt(Dependence::first));
        return found;
    }

    static List<Warning> warnings(PackedData data, List<Dependence> found) {
        List<Warning> warnings = new ArrayList<>();
        for (Dependence dependence : found) {
            int i = dependence.first;
            int j = dependence.outcome;
            if (dependence.lacksExclusion) {
                warnings.add(Warnings.of(
                        Warning.Code.WEAK_IDENTIFICATION,
                        "no regressor of " + data.design(i).name() + " is excluded from "
                                + data.design(j).name()
                                + ", so their correlation is identified only by the assumption of normal errors",
                        new ParameterId.Rho(
                                data.design(Math.min(i, j)).name(),
                                data.design(Math.max(i, j)).name())));
            }
        }
        return warnings;
    }

    /** The equations that {@link #selects} an outcome's rows, however they are packed. */
    static IntPredicate selectors(PackedData data, int outcome) {
        if (!data.dataset.isByRow()) {
            return i -> selects(data.dataset, i, outcome);
        }
        long rows = data.design(outcome).summary().rows();
        if (data.dataset.designs().stream().allMatch(design -> design.summary().rows() <= rows)) {
            return _ -> false;
        }
        boolean[] constant = new SelectionPass(data.layout.equations, outcome).run(data.runner);
        return i -> constant[i] && data.design(i).response().isCategorical();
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

    /** An exclusion is lacking where the outcome's regressors span the first equation's. */
    private static Optional<Dependence> between(PackedData data, int first, int outcome, boolean selects) {
        Response response = data.design(first).response();
        int own = data.layout.columns(first);
        int last = own + data.layout.columns(outcome);
        if (!selects && (data.layout.columns(outcome) <= own || response.isLinear() || response.sharesScale())) {
            return Optional.empty();
        }
        Matrix gram = new PairProductsPass(data.layout, first, response.isCategorical(), outcome).run(data.runner);
        int[] x = Vectors.range(own, last);
        return selects || spans(gram, x, new int[] {last})
                ? Optional.of(new Dependence(first, outcome, spans(gram, x, Vectors.range(0, own))))
                : Optional.empty();
    }

    private static boolean spans(Matrix gram, int[] x, int[] z) {
        Cholesky factor = Cholesky.of(gram.select(x, x));
        return factor != null
                && gram.select(z, x).traceOfProduct(factor.solve(gram.select(x, z)))
                        >= (1 - UNEXPLAINED)
                                * Arrays.stream(gram.select(z, z).diagonal()).sum();
    }
}
