package io.ogive.internal.model;

import io.ogive.Warning;
import io.ogive.internal.data.Design;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import io.ogive.internal.term.ColumnMoments;
import java.util.ArrayList;
import java.util.List;

/** What the regressors of an equation's log σ show before any fit. */
final class ScaleWarnings {
    /** In standard deviations of z from its mean. So far out, exp(z̄'γ) is uncertain by a large factor in most samples. */
    private static final double FAR = 10;

    /** The same where z stays uncentred inside, since the default prior and the search then feel it sooner. */
    private static final double FAR_IF_UNCENTRED = 4;

    private ScaleWarnings() {}

    static List<Warning> of(Design design) {
        List<Warning> warnings = new ArrayList<>();
        for (int c = 0; c < design.scale.columns(); c++) {
            ParameterId id = new ParameterId.ScaleCoefficient(design.name(), design.scale.name(c));
            ColumnMoments z = design.scale.moments(c);
            if (z.distanceFromZero() > (design.scale.isCentred() ? FAR : FAR_IF_UNCENTRED)) {
                String affected = design.response().hasUnits()
                        ? new ParameterId.Sigma(design.name()).name()
                                + " is the standard deviation there, and says little"
                        : "the coefficients of " + design.name()
                                + " are in units of the error there, which spoils their tests"
                                + (design.scale.isCentred() ? "" : ", the search and the default prior");
                warnings.add(Warnings.of(
                        Warning.Code.UNCENTRED_SCALE,
                        "the column of " + id.name() + " is far from zero, but " + affected
                                + "; subtract its mean inside het()",
                        id));
            }
            if (design.points() > 0 && z.nonzeros() <= design.mean.columns()) {
                warnings.add(Warnings.of(
                        Warning.Code.RISES_TO_BOUNDARY,
                        "the column of " + id.name() + " is nonzero in only " + z.nonzeros()
                                + " of the rows, which the mean can fit exactly, so the likelihood may be unbounded as their variance goes to zero",
                        id));
            }
        }
        return warnings;
    }
}
