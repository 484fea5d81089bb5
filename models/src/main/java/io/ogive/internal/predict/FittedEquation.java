package io.ogive.internal.predict;

import static io.ogive.internal.predict.Estimates.ABSENT;

import io.ogive.Column;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.family.CensoredResponse;
import io.ogive.internal.family.OrdinalResponse;
import io.ogive.internal.family.Response;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One equation in one class: its linear predictor, and the places of the parameters by which it is seen. */
final class FittedEquation {
    private static final Column NO_LOWER = Column.constant(Double.NEGATIVE_INFINITY);
    private static final Column NO_UPPER = Column.constant(Double.POSITIVE_INFINITY);

    final String name;
    final Response response;
    final Index index;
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
        index = new Index(spec.offset());
        for (int c = 0; c < spec.terms().size(); c++) {
            String term = spec.terms().get(c);
            if (!(response.reportsCuts() && term.equals(EquationSpec.INTERCEPT))) {
                index.add(spec.regressors().get(c), inClass.apply(new ParameterId.Coefficient(name, term)), estimates);
            }
        }
        lambda = isMeasured() && !isCensored() ? estimates.find(new ParameterId.Lambda(name)) : ABSENT;
        int own = isMeasured() ? estimates.find(inClass.apply(new ParameterId.Sigma(name))) : ABSENT;
        boolean common = isMeasured() && own == ABSENT && lambda == ABSENT;
        sigma = estimates.positive(common ? estimates.require(new ParameterId.Sigma(name)) : own);
        if (response instanceof OrdinalResponse ordinal) {
            findCuts(inClass, estimates);
            levels = levels(ordinal, estimates);
        } else {
            levels = response.scale() == Response.Scale.CATEGORICAL ? List.of("0", "1") : List.of();
        }
    }

    private void findCuts(UnaryOperator<ParameterId> inClass, Estimates estimates) {
        int place = estimates.require(inClass.apply(new ParameterId.CutPoint(name, 1)));
        while (place != ABSENT) {
            if (!cuts.isEmpty() && estimates.values[place] <= estimates.values[cuts.getLast()]) {
                throw new BadInputException(
                        estimates.names.get(place) + " must be above " + estimates.names.get(cuts.getLast()));
            }
            cuts.add(place);
            place = estimates.find(inClass.apply(new ParameterId.CutPoint(name, cuts.size() + 1)));
        }
    }

    /** A level that nothing names is known by its rank, marked so that it cannot pass for a value. */
    private List<String> levels(OrdinalResponse ordinal, Estimates estimates) {
        int count = cuts.size() + 1;
        List<String> counted = estimates.counted(name);
        if (counted.size() == count) {
            return counted.stream().map(label -> label.replaceFirst("^at ", "")).toList();
        }
        return ordinal.labels().size() == count
                ? ordinal.labels()
                : IntStream.rangeClosed(1, count).mapToObj(rank -> "#" + rank).toList();
    }

    boolean isMeasured() {
        return response.scale() == Response.Scale.MEASURED;
    }

    boolean isProbit() {
        return !levels.isEmpty() && cuts.isEmpty();
    }

    boolean isCensored() {
        return response.isCensored();
    }

    boolean isTruncated() {
        return response.isTruncated();
    }

    /** The lower and upper limits of censoring, then those of truncation. */
    List<Column> limits() {
        return response instanceof CensoredResponse limited
                ? List.of(limited.lower(), limited.upper(), limited.truncateLower(), limited.truncateUpper())
                : List.of(NO_LOWER, NO_UPPER, NO_LOWER, NO_UPPER);
    }

    double sd(double[] theta) {
        return sigma == ABSENT ? 1 : theta[sigma];
    }

    /** The lower end of a level's range, which is the upper end of the one before. */
    double cut(double[] theta, int level) {
        if (level == 0 || level == levels.size()) {
            return level == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return cuts.isEmpty() ? 0 : theta[cuts.get(level - 1)];
    }
}
