package io.ogive.internal.predict;

import static io.ogive.internal.predict.Estimates.ABSENT;

import io.ogive.Column;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.family.Response;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One equation in one class: its linear predictor, and the positions of the parameters by which it is seen. */
final class FittedEquation {

    final String name;
    final Response response;
    final Index index;
    final Estimates estimates;
    final List<GroupedTerms.RandomEffect> random;

    /** For each absorbed factor that has infinite effects, the rank of each row's, which is zero where it is finite. */
    final List<Column> infinite;

    /** The log of each row's σ over the equation's; null where σ is constant. */
    final @Nullable Index scale;

    final int sigma;

    /** The two-step method's ρσ, which it reports in place of both. */
    final int lambda;

    /** None for a probit, whose one cut point is zero. */
    final List<Integer> cuts = new ArrayList<>();

    /** The levels of a categorical response. */
    final List<String> levels;

    /** Takes the function that gives a parameter its class. */
    FittedEquation(EquationSpec spec, UnaryOperator<ParameterId> inClass, Estimates estimates) {
        name = spec.name();
        response = spec.response();
        this.estimates = estimates;
        index = new Index(spec.offset());
        boolean hidesIntercept =
                response.reportsCuts() || !spec.groups().absorbed().isEmpty();
        for (int c = 0; c < spec.terms().size(); c++) {
            String term = spec.terms().get(c);
            if (!(hidesIntercept && term.equals(EquationSpec.INTERCEPT))) {
                index.add(spec.regressors().get(c), inClass.apply(new ParameterId.Coefficient(name, term)), estimates);
            }
        }
        scale = spec.isHeteroskedastic() ? new Index(null) : null;
        for (int c = 0; scale != null && c < spec.scale().terms().size(); c++) {
            scale.add(
                    spec.scale().regressors().get(c),
                    new ParameterId.ScaleCoefficient(name, spec.scale().terms().get(c)),
                    estimates);
        }
        lambda = isMeasured() && !isCensored() ? estimates.find(new ParameterId.Lambda(name)) : ABSENT;
        int own = isMeasured() ? estimates.find(inClass.apply(new ParameterId.Sigma(name))) : ABSENT;
        boolean common = isMeasured() && own == ABSENT && lambda == ABSENT;
        sigma = estimates.positive(common ? estimates.require(new ParameterId.Sigma(name)) : own);
        if (response.reportsCuts()) {
            findCuts(inClass, estimates);
        }
        index.relate(estimates);
        infinite = GroupedTerms.absorb(spec, estimates, index);
        random = GroupedTerms.random(spec, estimates, index);
        if (scale != null) {
            scale.relate(estimates);
        }
        levels = response.levelNames(cuts.size() + 1, estimates.counted(name));
    }

    private void findCuts(UnaryOperator<ParameterId> inClass, Estimates estimates) {
        int position = estimates.require(inClass.apply(new ParameterId.CutPoint(name, 1)));
        while (position != ABSENT) {
            if (!cuts.isEmpty() && estimates.values[position] <= estimates.values[cuts.getLast()]) {
                throw new BadInputException(
                        estimates.names.get(position) + " must be above " + estimates.names.get(cuts.getLast()));
            }
            cuts.add(position);
            position = estimates.find(inClass.apply(new ParameterId.CutPoint(name, cuts.size() + 1)));
        }
    }

    boolean isMeasured() {
        return response.hasUnits();
    }

    boolean isCensored() {
        return response.isCensored();
    }

    double sd(double[] theta) {
        return sigma == ABSENT ? 1 : theta[sigma];
    }

    /** Writes the ends of the levels, from -∞ to +∞, into an array with room for one more than there are levels. */
    double[] cuts(double[] theta, double[] into) {
        for (int level = 1; level < levels.size(); level++) {
            into[level] = cuts.isEmpty() ? 0 : theta[cuts.get(level - 1)];
        }
        into[0] = Double.NEGATIVE_INFINITY;
        into[levels.size()] = Double.POSITIVE_INFINITY;
        return into;
    }

    double[] cuts(double[] theta) {
        return cuts(theta, new double[levels.size() + 1]);
    }
}
