package io.ogive.internal.model;

import io.ogive.Warning;
import io.ogive.internal.data.Design;
import io.ogive.internal.family.Slot;
import io.ogive.internal.pass.HeapPass;
import io.ogive.internal.pass.Outliers;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Signs of a mistake in the data: values heaped just inside a limit, and a regressor's far outliers. */
final class DataWarnings {
    /** In standard deviations of the response. A smooth density has well under 1% of its rows so near. */
    private static final double NEAR = 2e-3;

    /** Rows this near count as a heap even if they differ, as they do where limits by row were rounded. */
    private static final double ROUNDING = 1e-5;

    private static final double HEAP_SHARE = 0.02;
    private static final int LEAST_HEAP = 5;

    private DataWarnings() {}

    static List<Warning> of(PackedData data) {
        List<Warning> warnings = new ArrayList<>();
        for (int j = 0; j < data.layout.equations; j++) {
            if (data.design(j).censorsBelow()) {
                heap(data, j, Slot.CENSOR_LOWER).ifPresent(warnings::add);
            }
            if (data.design(j).censorsAbove()) {
                heap(data, j, Slot.CENSOR_UPPER).ifPresent(warnings::add);
            }
        }
        for (Outliers found : data.outliers()) {
            Design design = data.design(found.equation());
            String term = design.mean.name(found.column());
            String value = new BigDecimal(found.value())
                    .round(new MathContext(11))
                    .stripTrailingZeros()
                    .toPlainString();
            String where = data.spec.source().locate(found.firstRow());
            warnings.add(Warnings.of(
                    Warning.Code.OUTLIER,
                    term + " is " + value + " (" + where + ")"
                            + (found.rows() > 1 ? ", and as far out in " + (found.rows() - 1) + " more rows" : "")
                            + ", over " + (long) Outliers.FAR
                            + " standard deviations from its other values"
                            + (found.leaveDigits() ? "" : ", whose differences are lost in its rounding")
                            + "; is that a code for a missing value?",
                    new ParameterId.Coefficient(design.name(), term)));
        }
        return warnings;
    }

    private static Optional<Warning> heap(PackedData data, int j, Slot limit) {
        Design design = data.design(j);
        double[] sums = data.runner.run(new HeapPass(j, limit, NEAR * design.responseSd()));
        double distance = sums[1] / sums[0];
        boolean together =
                sums[2] / sums[0] < 1.0001 * distance * distance || distance < ROUNDING * design.responseSd();
        if (!together
                || sums[0] < Math.max(LEAST_HEAP * data.unitWeight(), HEAP_SHARE * data.dataset.closedWeight(j))) {
            return Optional.empty();
        }
        return Optional.of(Warnings.of(
                Warning.Code.HEAP_AT_LIMIT,
                String.format(
                        Locale.ROOT,
                        "%.0f%% of the uncensored values of %s lie at about %.6g, only %.2g inside its %s limit; if they are censored and were rounded, move the limit past them",
                        100 * sums[0] / data.dataset.closedWeight(j),
                        design.name(),
                        design.inUserUnits(sums[3] / sums[0]),
                        distance * design.responseUnit(),
                        limit == Slot.CENSOR_LOWER ? "lower" : "upper")));
    }
}
