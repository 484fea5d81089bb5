package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.internal.family.OrdinalResponse;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One equation as a user described it.
 *
 * @param terms the regressors' names, with the intercept if there is one
 * @param condition nonzero in the rows where the equation applies
 */
public record EquationSpec(
        String name,
        Response response,
        List<String> terms,
        List<Column> regressors,
        @Nullable Column offset,
        Column condition,
        ScaleSpec scale,
        GroupSpec groups) {

    public static final String INTERCEPT = "(Intercept)";

    /**
     * The names and columns of the regressors of log σ.
     *
     * @param centred whether they may be centred inside where σ is pinned at z = 0. That multiplies the coefficients by exp(z̄'γ),
     *     so that a prior on them, or a constraint that is not homogeneous, would no longer be linear
     */
    public record ScaleSpec(List<String> terms, List<Column> regressors, boolean centred) {
        public static final ScaleSpec CONSTANT = new ScaleSpec(List.of(), List.of(), true);
    }

    /** An equation whose σ is constant, with no grouped effects. */
    public EquationSpec(
            String name,
            Response response,
            List<String> terms,
            List<Column> regressors,
            @Nullable Column offset,
            Column condition) {
        this(name, response, terms, regressors, offset, condition, ScaleSpec.CONSTANT, GroupSpec.NONE);
    }

    EquationSpec uncentred() {
        return new EquationSpec(
                name,
                response,
                terms,
                regressors,
                offset,
                condition,
                new ScaleSpec(scale.terms, scale.regressors, false),
                groups);
    }

    /** The coefficients of the mean, and every cut point that it could have. */
    public List<ParameterId> linearParameters() {
        List<ParameterId> ids = new ArrayList<>();
        terms.stream()
                .filter(term -> !(response.reportsCuts() && term.equals(INTERCEPT)))
                .forEach(term -> ids.add(new ParameterId.Coefficient(name, term)));
        for (int cut = 1; response.reportsCuts() && cut < OrdinalResponse.MOST_LEVELS; cut++) {
            ids.add(new ParameterId.CutPoint(name, cut));
        }
        return ids;
    }

    public boolean isHeteroskedastic() {
        return !scale.terms.isEmpty();
    }

    /** The regressors of the mean, and then those of log σ. */
    public List<Column> allRegressors() {
        return Stream.concat(regressors.stream(), scale.regressors.stream()).toList();
    }

    public EquationSpec withResponse(Response other) {
        return new EquationSpec(name, other, terms, regressors, offset, condition, scale, groups);
    }

    public EquationSpec withRegressors(List<String> otherTerms, List<Column> columns) {
        return new EquationSpec(name, response, otherTerms, columns, offset, condition, scale, groups);
    }

    public EquationSpec withGroups(GroupSpec other) {
        return new EquationSpec(name, response, terms, regressors, offset, condition, scale, other);
    }

    public EquationSpec withName(String other) {
        return new EquationSpec(other, response, terms, regressors, offset, condition, scale, groups);
    }

    public EquationSpec withoutRandom(String factor) {
        GroupSpec fewer = new GroupSpec(
                groups.random().stream()
                        .filter(term -> !term.factor().name().equals(factor))
                        .toList(),
                groups.absorbed());
        return new EquationSpec(name, response, terms, regressors, offset, condition, scale, fewer);
    }

    public EquationSpec withCondition(Column other) {
        return new EquationSpec(name, response, terms, regressors, offset, other, scale, groups);
    }

    /** The value that a slot has in every row, or NaN if it varies. */
    double constant(Slot slot) {
        return slot == Slot.OFFSET && offset != null ? Double.NaN : response.constant(slot);
    }
}
