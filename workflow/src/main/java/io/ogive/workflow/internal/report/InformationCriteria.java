package io.ogive.workflow.internal.report;

import io.ogive.Fit;
import io.ogive.Method;
import io.ogive.MixtureFit;
import io.ogive.input.RowDesign;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.run.Analysis;

/** Akaike's 2q - 2 log L and Schwarz's q log n - 2 log L, for q free parameters. NaN unless log L is a maximised log-likelihood. */
record InformationCriteria(double aic, double bic) {
    static InformationCriteria of(Fit fit, RowDesign design, boolean correctsBias) {
        if (fit instanceof MixtureFit mixture) {
            return new InformationCriteria(mixture.aic(), mixture.bic());
        }
        Method method = fit.method();
        if (design.sampling()
                || correctsBias
                || method == Method.TWOSTEP
                || method == Method.SEQUENTIAL
                || method == Method.PAIRWISE) {
            return new InformationCriteria(Double.NaN, Double.NaN);
        }
        double deviance = -2 * fit.logLikelihood();
        int free = fit.freeParameters();
        return new InformationCriteria(deviance + 2.0 * free, deviance + free * Math.log(fit.observations()));
    }

    static InformationCriteria of(Analysis<Fit> analysis) {
        return of(analysis.result(), analysis.design(), analysis.execution().correctsBias());
    }

    boolean isDefined() {
        return Double.isFinite(aic);
    }

    /** Whole lines, or none. */
    String text() {
        return isDefined() ? "AIC: " + Numbers.fixed(aic, 3) + "\nBIC: " + Numbers.fixed(bic, 3) + "\n" : "";
    }
}
