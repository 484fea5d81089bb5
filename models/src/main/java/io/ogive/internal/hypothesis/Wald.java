package io.ogive.internal.hypothesis;

import io.ogive.Fit;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.Method;
import io.ogive.Warning;
import io.ogive.internal.inference.DeltaMethod;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.Echelon;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.internal.plan.RestrictionParser;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Wald's statistic u'V⁻¹u, where u is how far the estimates are from some restrictions and V its variance. */
public final class Wald {
    private Wald() {}

    public static ChiSquare restrictions(Fit fit, List<String> texts) {
        Fits.requireTrusted(fit);
        List<ParameterId> ids = ParameterNames.read(fit);
        int size = ids.size();
        Echelon system = Fits.constraints(fit, ids, Vectors.zeroForNaN(fit.standardErrors()));
        if (Fits.classes(fit) > 1) {
            double[] sumToOne = new double[size + 1];
            Arrays.stream(Fits.indicesOf(fit, ParameterId.Share.class)).forEach(share -> sumToOne[share] = 1);
            sumToOne[size] = -1;
            system.add(sumToOne, "the shares sum to 1");
        }
        int assumed = system.rows().size();
        int redundant = 0;
        for (String text : texts) {
            for (double[] row : RestrictionParser.parse(text, ids)) {
                redundant += system.add(row, text) ? 0 : 1;
            }
        }
        List<double[]> rows =
                system.rows().stream().skip(assumed).map(Echelon.Row::weights).toList();
        if (rows.isEmpty()) {
            throw new BadInputException("there is nothing to test: the restrictions hold whatever the parameters are"
                    + (fit.constraints().isEmpty() ? "" : ", under the fit's constraints"));
        }
        system.rows().forEach(row -> requireInterior(ids.get(row.pivot()), row));
        int[] used = IntStream.range(0, size)
                .filter(j -> rows.stream().anyMatch(row -> row[j] != 0))
                .toArray();
        Matrix weights = Matrix.ofRows(
                rows.stream().map(row -> Vectors.select(row, used)).toArray(double[][]::new));
        double[] constants = rows.stream().mapToDouble(row -> row[size]).toArray();
        double[] u = Vectors.plus(weights.times(Vectors.select(fit.coefficients(), used)), 1, constants);
        List<String> warnings = Fits.checkClusters(fit.clusters(), u.length);
        if (redundant > 0) {
            warnings.add(redundant + (redundant == 1 ? " restriction follows" : " restrictions follow")
                    + " from the others, which lowers the degrees of freedom");
        }
        return statistic(u, weights, fit, used, warnings);
    }

    public static ChiSquare independence(Fit fit) {
        Fits.requireTrusted(fit);
        boolean twoStep = fit.method() == Method.TWOSTEP;
        int[] used = twoStep ? Fits.indicesOf(fit, ParameterId.Lambda.class) : betweenEquations(fit);
        if (fit.equations().stream().anyMatch(equation -> equation.kind().startsWith("multinomial"))) {
            throw new BadInputException(
                    "a choice model's correlations are between differences of utilities, and are not zero when the utilities are independent");
        }
        if (ParameterNames.factors(fit) > 0) {
            throw new BadInputException("the test of independent equations needs free correlations, since under"
                    + " independence no loading is identified; fit without factors");
        }
        if (used.length == 0) {
            throw new BadInputException(
                    "the test of independent equations needs a system with correlations, and this fit has none");
        }
        Echelon constraints = Fits.constraints(fit, ParameterNames.read(fit), fit.standardErrors());
        if (constraints.rows().stream().anyMatch(row -> Arrays.binarySearch(used, row.pivot()) >= 0)) {
            throw new BadInputException(
                    "the test of independent equations needs free correlations, and this fit constrains some; test the others by name");
        }
        double[] u = Vectors.select(fit.coefficients(), used);
        double[] slopes =
                Arrays.stream(u).map(rho -> twoStep ? 1 : 1 / (1 - rho * rho)).toArray();
        // The estimate of atanh ρ is much nearer to normal than that of ρ.
        double[] transformed = Arrays.stream(u)
                .map(rho -> twoStep ? rho : (Math.log1p(rho) - Math.log1p(-rho)) / 2)
                .toArray();
        List<String> warnings = Fits.checkClusters(fit.clusters(), used.length);
        if (fit.codedWarnings().stream().anyMatch(warning -> warning.code() == Warning.Code.ANOTHER_MAXIMUM)) {
            warnings.add(
                    "the likelihood has several maxima, and a Wald test sees only the highest, so it may far overstate the evidence");
        }
        return statistic(transformed, diagonal(slopes), fit, used, warnings);
    }

    private static Matrix diagonal(double[] values) {
        Matrix diagonal = Matrix.identity(values.length);
        for (int i = 0; i < values.length; i++) {
            diagonal.set(i, i, values[i]);
        }
        return diagonal;
    }

    /** The weights are the derivatives of u by the parameters that it uses. */
    private static ChiSquare statistic(double[] u, Matrix weights, Fit fit, int[] used, List<String> warnings) {
        Whitening form =
                Whitening.of(u, weights.toRows(), DeltaMethod.formOf(fit).select(used), 0);
        if (form.rank() < u.length || Double.isNaN(form.sumOfSquares())) {
            throw new BadInputException("the restrictions cannot be tested together, since their covariance is singular"
                    + (fit.covarianceRoot().isEmpty()
                            ? " or has lost its digits; fit the model again with this version, "
                            : "; ")
                    + "test fewer, or centre the regressors"
                    + (fit.clusters() > 0
                            ? ". A contrast that single clusters determine has no clustered variance"
                            : ""));
        }
        return new ChiSquare(form.sumOfSquares(), u.length, warnings);
    }

    /** Refuses a row that puts one parameter at or past a bound of its range. */
    private static void requireInterior(ParameterId id, Echelon.Row row) {
        if (row.used().length == 1 && id instanceof ParameterId.GroupSd sd && row.value() == 0) {
            throw new BadInputException(
                    id.name() + " = 0 is at the bound of that parameter, where Wald's statistic is not chi-square;"
                            + " use the likelihood ratio, by --zero-variance " + sd.factor()
                            + " or --against a fit without that effect");
        }
        if (row.used().length == 1 && !id.range().contains(row.value())) {
            throw new BadInputException(id.name() + " = " + Fits.show(row.value())
                    + " is at or past a bound of that parameter, where the statistic is not chi-square");
        }
    }

    /** The correlations of errors, and those of different equations' random effects. */
    private static int[] betweenEquations(Fit fit) {
        List<ParameterId> ids = ParameterNames.read(fit);
        return IntStream.range(0, ids.size())
                .filter(p -> ids.get(p).withinClass() instanceof ParameterId.Rho
                        || (ids.get(p) instanceof ParameterId.GroupCorrelation pair
                                && !pair.first().equation().equals(pair.second().equation())))
                .toArray();
    }
}
