package io.ogive.internal.predict;

import static io.ogive.internal.predict.Estimates.ABSENT;

import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** Every equation in every class of a model, with the shares and correlations. A plain model has one class. */
final class FittedEquations {
    /** How far stated shares may sum from 1. */
    private static final double SHARE_ROUNDING = 1e-6;

    final ModelSpec spec;
    final Estimates estimates;
    final int classes;
    final int equations;

    private final FittedEquation[][] fittedEquations;
    private final int[] shares;
    private final int[][][] correlations;

    FittedEquations(ModelSpec spec, int classes, Estimates estimates) {
        this.spec = spec;
        this.classes = classes;
        this.estimates = estimates;
        equations = spec.equations().size();
        fittedEquations = new FittedEquation[classes][equations];
        shares = new int[classes];
        correlations = new int[classes][equations][equations];
        for (int k = 0; k < classes; k++) {
            int rank = k + 1;
            UnaryOperator<ParameterId> inClass = id -> classes == 1 ? id : id.inClass(rank);
            shares[k] = classes == 1 ? ABSENT : estimates.positive(estimates.require(new ParameterId.Share(rank)));
            for (int j = 0; j < equations; j++) {
                fittedEquations[k][j] = new FittedEquation(spec.equations().get(j), inClass, estimates);
                if (fittedEquations[k][j].cuts.size() != fittedEquations[0][j].cuts.size()) {
                    throw new BadInputException(
                            "the classes differ in the number of cut points of " + fittedEquations[k][j].name);
                }
                for (int i = 0; i < j; i++) {
                    ParameterId rho = new ParameterId.Rho(fittedEquations[k][i].name, fittedEquations[k][j].name);
                    int own = estimates.find(inClass.apply(rho));
                    correlations[k][i][j] = estimates.correlation(own == ABSENT ? estimates.find(rho) : own);
                    correlations[k][j][i] = correlations[k][i][j];
                }
            }
        }
        double total = classes == 1
                ? 1
                : Arrays.stream(shares).mapToDouble(p -> estimates.values[p]).sum();
        if (Math.abs(total - 1) > SHARE_ROUNDING) {
            throw new BadInputException("the shares must sum to 1, but sum to " + total);
        }
        List<GroupedTerms.RandomEffect> random = randomEffects();
        random.forEach(first -> random.forEach(second -> GroupedTerms.correlation(first, second, estimates)));
        estimates.refuseUnused();
    }

    /** Those of every equation. A mixture has none. */
    List<GroupedTerms.RandomEffect> randomEffects() {
        return Arrays.stream(fittedEquations[0])
                .flatMap(fitted -> fitted.random.stream())
                .toList();
    }

    FittedEquation fitted(int k, int equation) {
        return fittedEquations[k][equation];
    }

    int share(int k) {
        return shares[k];
    }

    int correlation(int k, int first, int second) {
        return correlations[k][first][second];
    }

    List<String> names() {
        return Arrays.stream(fittedEquations[0]).map(fitted -> fitted.name).toList();
    }

    int equation(String name) {
        List<String> names = names();
        if (!names.contains(name)) {
            throw new BadInputException("no equation is named " + name + "; there are " + String.join(", ", names));
        }
        return names.indexOf(name);
    }

    int probit(String name) {
        int position = equation(name);
        if (!fittedEquations[0][position].response.isBinary()) {
            throw new BadInputException(
                    name + " must be probit, but is " + fittedEquations[0][position].response.kind());
        }
        return position;
    }

    /** An equation in each class, whatever the other equations show. */
    List<Branch> branches(int equation) {
        List<Branch> branches = new ArrayList<>();
        for (int k = 0; k < classes; k++) {
            branches.add(new Branch(shares[k], fittedEquations[k][equation], null, 0, ABSENT));
        }
        return branches;
    }

    /** An equation in each class, where a probit shows a level. */
    List<Branch> branches(int equation, int probit, int level) {
        List<Branch> branches = new ArrayList<>();
        for (int k = 0; k < classes; k++) {
            FittedEquation fitted = fittedEquations[k][equation];
            int rho = correlations[k][probit][equation];
            if (rho == ABSENT && fitted.lambda == ABSENT) {
                throw new BadInputException("the model has no correlation between " + fittedEquations[k][probit].name
                        + " and " + fitted.name + ", so it does not say what one is given the other");
            }
            branches.add(new Branch(shares[k], fitted, fittedEquations[k][probit], level, rho));
        }
        return branches;
    }
}
