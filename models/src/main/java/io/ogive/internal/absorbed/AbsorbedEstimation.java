package io.ogive.internal.absorbed;

import io.ogive.Column;
import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.family.Values;
import io.ogive.internal.fit.Estimation;
import io.ogive.internal.fit.Search;
import io.ogive.internal.grouped.FactorColumn;
import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.grouped.PackedRows;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ConstrainedProblem;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Direction;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ConstraintMap;
import io.ogive.internal.runtime.CostModel;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.UnaryOperator;

/** Maximum likelihood for an equation with absorbed effects. */
public final class AbsorbedEstimation {
    private static final int MOST_FACTORS = 3;

    /** The theory of the correction covers so many factors. */
    static final int MOST_CORRECTED = 2;

    /** Settling the effects takes about so many passes for each of a plain fit. */
    private static final double PASSES = 3;

    private AbsorbedEstimation() {}

    public static Fit fit(ModelSpec spec, Fitting options) {
        refuseUnsuited(spec, options);
        List<FactorColumn> columns = spec.equations().getFirst().groups().absorbed().stream()
                .map(factor -> new FactorColumn(spec, factor.name()))
                .toList();
        InformativeRows informative = new InformativeRows(spec, columns);
        ModelSpec narrowed = spec.withEquations(List.of(withIntercept(informative.equation)));
        try (PackedData data = PackedData.open(narrowed, options, PASSES * CostModel.passes(options))) {
            PackedRows rows = new PackedRows(data);
            Indicators indicators = new Indicators(
                    rows,
                    columns.stream().map(column -> new Grouping(column, rows)).toList());
            AbsorbedProblem absorbed = new AbsorbedProblem(indicators, options, informative);
            Problem problem = ConstrainedProblem.under(absorbed, spec.constraints());
            ConstraintMap map = problem instanceof ConstrainedProblem constrained
                    ? constrained.map()
                    : ConstraintMap.none(absorbed.basis.map.size);
            UnaryOperator<Stop> estimate = UnaryOperator.identity();
            if (data.design(0).response().isLinear()) {
                estimate = countingDegrees(absorbed, map);
            } else if (options.correctBias()) {
                estimate = maximum -> lessBias(maximum, absorbed, map);
            }
            return Estimation.fit(problem, options, () -> new Search(problem, options), estimate);
        }
    }

    private static void refuseUnsuited(ModelSpec spec, Fitting options) {
        EquationSpec equation = spec.equations().getFirst();
        int factors = equation.groups().absorbed().size();
        refuse(spec.equations().size() > 1, "absorb() applies to a single equation, not to a system");
        refuse(!equation.groups().random().isEmpty(), "an equation takes absorb() or random effects, but not both");
        refuse(equation.isHeteroskedastic(), "an equation takes absorb() or het(), but not both");
        refuse(
                !equation.response().isNormal() || equation.response().isTruncated(),
                "absorb() applies to a linear, probit, tobit, interval or ordered response, but " + equation.name()
                        + " is " + equation.response().kind());
        refuse(factors > MOST_FACTORS, "an equation absorbs up to " + MOST_FACTORS + " factors, not " + factors);
        Errors errors = options.errors().orElse(Errors.OIM);
        refuse(
                !EnumSet.of(Errors.OIM, Errors.ROBUST, Errors.CLUSTER).contains(errors),
                errors + " standard errors do not apply with absorb(); these do: oim, robust, cluster");
        if (options.correctBias() && !equation.response().isLinear()) {
            refuse(
                    factors > MOST_CORRECTED,
                    "the correction of bias applies to one or two absorbed factors, not to " + factors);
            refuse(spec.samplingWeights(), "the correction of bias takes no sampling weights");
        }
    }

    private static void refuse(boolean unsuited, String message) {
        if (unsuited) {
            throw new BadInputException(message);
        }
    }

    /** The effects span a constant, and with one in front the other columns are centred. */
    private static EquationSpec withIntercept(EquationSpec equation) {
        List<String> terms = new ArrayList<>(equation.terms());
        List<Column> columns = new ArrayList<>(equation.regressors());
        if (!terms.contains(EquationSpec.INTERCEPT)) {
            terms.addFirst(EquationSpec.INTERCEPT);
            columns.addFirst(Column.constant(1));
        }
        return equation.withRegressors(terms, columns);
    }

    /** Makes σ² the sum of squares over the residual degrees of freedom. The information there gives the errors of least squares. */
    private static UnaryOperator<Stop> countingDegrees(AbsorbedProblem problem, ConstraintMap map) {
        int sigma = problem.basis.map.size - 1;
        int[] free = map.coordinatesOf(new int[] {sigma});
        double n = problem.sampleDesign().observations();
        double degrees = problem.scores.residualDegrees(map.size - free.length);
        if (!(degrees > 0)) {
            throw new BadInputException(problem.equations().getFirst().name() + " has no degrees of freedom left: its "
                    + Values.show(n) + " observations must give " + problem.absorbed() + " absorbed effects and "
                    + (map.size - free.length) + " coefficients");
        }
        double[] change = new double[sigma + 1];
        change[sigma] = StrictMath.log(n / degrees) / 2;
        return maximum -> moved(maximum, map.free(change));
    }

    private static Stop lessBias(Stop maximum, AbsorbedProblem problem, ConstraintMap map) {
        WithinBasis basis = problem.basis;
        IncidentalBias bias = new IncidentalBias(
                problem.indicators,
                problem.likelihood.terms,
                problem.likelihood.at(map.full(maximum.theta())).orElseThrow(),
                basis.leastShare);
        Direction direction =
                Direction.of(map.free(basis.map.free(bias.information)), map.free(basis.map.free(bias.score)));
        Stop corrected = moved(maximum, Vectors.times(-1, direction.step()));
        refuse(
                direction.ridged() || !problem.isFeasible(map.full(corrected.theta())),
                "the levels have too few rows for the correction of bias, which would leave the parameter space");
        return corrected;
    }

    /** The log-likelihood stays that of the maximum, which is what tests compare. */
    private static Stop moved(Stop maximum, double[] change) {
        return new Stop(maximum.reason(), Vectors.plus(maximum.theta(), 1, change), maximum.logLikelihood());
    }
}
