package io.ogive.input;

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
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The calls that may stand left of the tilde. Each names its parameters, and hands their columns to an estimator. */
enum ResponseForm {
    LINEAR("y") {
        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            Column y = needs.number(arguments.required("y"));
            return x -> Linear.of(y, x);
        }
    },
    TOBIT("y lower upper") {
        @Override
        void check(Arguments arguments) {
            requireLimit(arguments);
        }

        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            return tobit(arguments, needs)::apply;
        }
    },
    PROBIT("y") {
        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            Column y = needs.binary(arguments.required("y"));
            return x -> Probit.of(y, x);
        }
    },
    ORDERED("y levels") {
        @Override
        void check(Arguments arguments) {
            Expr levels = arguments.optional("levels");
            boolean listed = levels instanceof Expr.Call call
                    && call.function().equals("c")
                    && call.columns().isEmpty();
            if (levels != null && !listed) {
                throw arguments.refusal("must list its levels as numbers or quoted text, as in " + LEVELS_EXAMPLE);
            }
        }

        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            Expr levels = arguments.optional("levels");
            Value y = needs.binder.bind(arguments.required("y"));
            if (needs.saved != null) {
                KnownLevels known = needs.require(new KnownLevels(y.expr, y, needs.saved.levels()));
                return x -> OrderedProbit.of(known, x).labels(known.labels);
            }
            if (levels != null) {
                Ranks ranks = needs.require(new Ranks(y, levels, needs.binder));
                return x -> {
                    needs.warnings.addAll(ranks.unused(needs.rows));
                    return OrderedProbit.of(ranks, x).labels(ranks.labels);
                };
            }
            if (!y.labels().isEmpty()) {
                needs.require(y);
                return x -> {
                    Factor ranks = new Factor(y.expr, y, needs.rows);
                    return OrderedProbit.of(ranks.codes(), x).labels(ranks.labels());
                };
            }
            if (y.kind == Value.Kind.CATEGORY) {
                String hint = "list the levels from lowest to highest, as in " + LEVELS_EXAMPLE;
                throw y instanceof Stored stored && stored.profile.mostlyNumbers()
                        ? stored.notNumeric("; correct it, or " + hint)
                        : arguments.refusal("has text or categories, which have no order of their own; " + hint);
            }
            needs.require(y);
            return x -> OrderedProbit.of(y, x);
        }
    },
    INTERVAL("lo hi") {
        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            Value lower = needs.optional(needs.binder.number(arguments.required("lo")), true);
            Value upper = needs.optional(needs.binder.number(arguments.required("hi")), true);
            needs.require(new Ends(lower, upper));
            return x -> IntervalRegression.of(lower, upper, x);
        }
    },
    TRUNCATED("y lower upper") {
        @Override
        void check(Arguments arguments) {
            requireLimit(arguments);
            ResponseForm inner = Response.of(arguments.required("y")).form();
            if (inner != LINEAR && inner != TOBIT) {
                throw arguments.refusal("can hold a value or a tobit(), but not " + inner.function() + "()");
            }
        }

        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            Response inner = Response.of(arguments.required("y"));
            Function<Regressors, TruncatedRegression> unlimited;
            if (inner.form() == TOBIT) {
                unlimited = tobit(inner.arguments(), needs).andThen(TruncatedRegression::of);
            } else {
                Column y = needs.number(inner.arguments().required("y"));
                unlimited = x -> TruncatedRegression.of(y, x);
            }
            Column lower = needs.limit(arguments.optional("lower"), Double.NEGATIVE_INFINITY);
            Column upper = needs.limit(arguments.optional("upper"), Double.POSITIVE_INFINITY);
            return x -> unlimited.apply(x).lower(lower).upper(upper);
        }
    },
    EXPONENTIAL("time event") {
        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            Column time = needs.number(arguments.required("time"));
            Column event = needs.binary(arguments.required("event"));
            return x -> ExponentialDuration.of(time, event, x);
        }
    },
    /** A case has several rows and several latent variables, so {@link BoundChoice} binds it. */
    MULTINOMIAL("chosen id alt") {
        @Override
        void check(Arguments arguments) {
            if (!(arguments.required("id") instanceof Expr.Name)
                    || arguments.required("alt").columns().isEmpty()) {
                throw arguments.refusal(
                        "must name columns, without quotes, as in multinomial(chosen, id=person, alt=mode)");
            }
        }

        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            throw arguments.refusal("is a choice model, which is fitted or sampled by itself");
        }
    },
    /** A table has no latent variable, so it is no {@link Equation}: {@link BoundTable} binds it. */
    COUNTS("n") {
        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            throw arguments.refusal("is a log-linear table, which can be fitted but not sampled");
        }
    };

    private static final String LEVELS_EXAMPLE = "levels=c(\"low\", \"mid\", \"high\")";

    private final String parameters;

    ResponseForm(String parameters) {
        this.parameters = parameters;
    }

    String function() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<String> parameters() {
        return List.of(parameters.split(" "));
    }

    /** Whether its likelihood is not that of one cell of a multivariate normal, so that it cannot join a system. */
    boolean standsAlone() {
        return this == TRUNCATED || this == EXPONENTIAL || this == MULTINOMIAL || this == COUNTS;
    }

    /** Refuses what is wrong whatever the data, before a file is read. */
    void check(Arguments arguments) {}

    final void requireLimit(Arguments arguments) {
        if (arguments.optional("lower") == null && arguments.optional("upper") == null) {
            throw arguments.refusal("has no limit; give lower=, upper= or both, as in " + function() + "(y, lower=0)");
        }
    }

    private static Function<Regressors, Tobit> tobit(Arguments arguments, Needs needs) {
        Column y = needs.number(arguments.required("y"));
        Column lower = needs.limit(arguments.optional("lower"), Double.NEGATIVE_INFINITY);
        Column upper = needs.limit(arguments.optional("upper"), Double.POSITIVE_INFINITY);
        return x -> Tobit.of(y, x).lower(lower).upper(upper);
    }

    /** States the values that a row needs. The result is applied once the rows in use are known. */
    abstract Function<Regressors, Equation> bind(Arguments arguments, Needs needs);
}
