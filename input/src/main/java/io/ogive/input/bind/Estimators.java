package io.ogive.input.bind;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.ExponentialDuration;
import io.ogive.IntervalRegression;
import io.ogive.Linear;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
import io.ogive.TruncatedRegression;
import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.value.Factor;
import io.ogive.input.value.IntervalEnds;
import io.ogive.input.value.KnownLevels;
import io.ogive.input.value.Ranks;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import java.util.function.Function;

/** Hands the columns of each {@link ResponseForm} to its estimator. */
final class Estimators {
    private Estimators() {}

    /**
     * States the values that a row needs. The result is applied once the rows in use are known. A choice and a table
     * are no {@link Equation}, and {@link BoundChoice} and {@link BoundTable} bind them.
     */
    static Function<Regressors, ? extends Equation> of(ResponseCall response, RequiredValues required) {
        CallArguments arguments = response.arguments();
        return switch (response.form()) {
            case LINEAR -> linear(arguments, required);
            case TOBIT -> tobit(arguments, required);
            case PROBIT -> probit(arguments, required);
            case ORDERED -> ordered(arguments, required);
            case INTERVAL -> interval(arguments, required);
            case TRUNCATED -> truncated(arguments, required);
            case EXPONENTIAL -> exponential(arguments, required);
            case MULTINOMIAL -> throw arguments.refusal("is a choice model, which is fitted or sampled by itself");
            case COUNTS -> throw arguments.refusal("is a log-linear table, which can be fitted but not sampled");
        };
    }

    private static Function<Regressors, Equation> linear(CallArguments arguments, RequiredValues required) {
        Column y = required.number(arguments.required("y"));
        return x -> Linear.of(y, x);
    }

    private static Function<Regressors, Tobit> tobit(CallArguments arguments, RequiredValues required) {
        Column y = required.number(arguments.required("y"));
        Column lower = required.limit(arguments.optional("lower"), Double.NEGATIVE_INFINITY);
        Column upper = required.limit(arguments.optional("upper"), Double.POSITIVE_INFINITY);
        return x -> Tobit.of(y, x).lower(lower).upper(upper);
    }

    private static Function<Regressors, Equation> probit(CallArguments arguments, RequiredValues required) {
        Column y = required.binary(arguments.required("y"));
        return x -> Probit.of(y, x);
    }

    private static Function<Regressors, Equation> ordered(CallArguments arguments, RequiredValues required) {
        Expr levels = arguments.optional("levels");
        Value y = required.binder.bind(arguments.required("y"));
        if (required.saved != null) {
            KnownLevels known = required.require(new KnownLevels(y.expr, y, required.saved.levels()));
            return x -> OrderedProbit.of(known, x).labels(known.labels);
        }
        if (levels != null) {
            Ranks ranks = required.require(new Ranks(y, levels, required.binder));
            return x -> {
                required.warnings.addAll(ranks.unused(required.rows));
                return OrderedProbit.of(ranks, x).labels(ranks.labels);
            };
        }
        if (!y.labels().isEmpty()) {
            required.require(y);
            return x -> {
                Factor ranks = new Factor(y.expr, y, required.rows);
                return OrderedProbit.of(ranks.codes(), x).labels(ranks.labels());
            };
        }
        if (y.kind == Value.Kind.CATEGORY) {
            String hint = "list the levels from lowest to highest, as in " + ResponseForm.LEVELS_EXAMPLE;
            throw y instanceof StoredColumn stored && stored.profile.mostlyNumbers()
                    ? stored.notNumeric("; correct it, or " + hint)
                    : arguments.refusal("has text or categories, which have no order of their own; " + hint);
        }
        required.require(y);
        return x -> OrderedProbit.of(y, x);
    }

    private static Function<Regressors, Equation> interval(CallArguments arguments, RequiredValues required) {
        Value lower = required.optional(required.binder.number(arguments.required("lo")), true);
        Value upper = required.optional(required.binder.number(arguments.required("hi")), true);
        required.require(new IntervalEnds(lower, upper));
        return x -> IntervalRegression.of(lower, upper, x);
    }

    private static Function<Regressors, Equation> truncated(CallArguments arguments, RequiredValues required) {
        ResponseCall inner = ResponseCall.of(arguments.required("y"));
        Function<Regressors, TruncatedRegression> unlimited;
        if (inner.form() == ResponseForm.TOBIT) {
            unlimited = tobit(inner.arguments(), required).andThen(TruncatedRegression::of);
        } else {
            Column y = required.number(inner.arguments().required("y"));
            unlimited = x -> TruncatedRegression.of(y, x);
        }
        Column lower = required.limit(arguments.optional("lower"), Double.NEGATIVE_INFINITY);
        Column upper = required.limit(arguments.optional("upper"), Double.POSITIVE_INFINITY);
        return x -> unlimited.apply(x).lower(lower).upper(upper);
    }

    private static Function<Regressors, Equation> exponential(CallArguments arguments, RequiredValues required) {
        Column time = required.number(arguments.required("time"));
        Column event = required.binary(arguments.required("event"));
        return x -> ExponentialDuration.of(time, event, x);
    }
}
