package io.ogive.input.formula;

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
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The calls that may stand left of the tilde. A constant holds all that formulas need of its response: its arguments, their
 * checks, and its estimator. Other code asks only what it {@link #shows}.
 */
public enum ResponseForm {
    LINEAR(Shows.VALUE, "y") {
        @Override
        public Function<Regressors, Linear> bind(CallArguments arguments, ResponseColumns columns) {
            Column y = columns.number(arguments.required("y"));
            return x -> Linear.of(y, x);
        }
    },
    PROBIT(Shows.SIGN, "y") {
        @Override
        public Function<Regressors, Probit> bind(CallArguments arguments, ResponseColumns columns) {
            Column y = columns.binary(arguments.required("y"));
            return x -> Probit.of(y, x);
        }
    },
    TOBIT(Shows.VALUE, "y, lower=, upper=") {
        @Override
        void check(CallArguments arguments) {
            requireLimit(arguments);
        }

        @Override
        public Function<Regressors, Tobit> bind(CallArguments arguments, ResponseColumns columns) {
            return tobit(arguments, columns);
        }
    },
    ORDERED(Shows.LEVEL, "y, levels=") {
        @Override
        void check(CallArguments arguments) {
            Expr levels = arguments.optional("levels");
            boolean listed = levels instanceof Expr.Call call
                    && call.function().equals("c")
                    && call.columns().isEmpty();
            if (levels != null && !listed) {
                throw arguments.refusal("must list its levels as numbers or quoted text, as in " + LEVELS_EXAMPLE);
            }
        }

        @Override
        public Function<Regressors, OrderedProbit> bind(CallArguments arguments, ResponseColumns columns) {
            Supplier<ResponseColumns.Levels> levels = columns.levels(arguments);
            return x -> {
                ResponseColumns.Levels y = levels.get();
                return y.labels().isEmpty()
                        ? OrderedProbit.of(y.codes(), x)
                        : OrderedProbit.of(y.codes(), x).labels(y.labels());
            };
        }
    },
    INTERVAL(Shows.RANGE, "lo, hi") {
        @Override
        public Function<Regressors, IntervalRegression> bind(CallArguments arguments, ResponseColumns columns) {
            List<Column> ends = columns.ends(arguments.required("lo"), arguments.required("hi"));
            return x -> IntervalRegression.of(ends.getFirst(), ends.getLast(), x);
        }
    },
    TRUNCATED(Shows.VALUE, "y, lower=, upper=") {
        @Override
        void check(CallArguments arguments) {
            requireLimit(arguments);
            ResponseForm inner = ResponseCall.of(arguments.required("y")).form();
            if (inner != LINEAR && inner != TOBIT) {
                throw arguments.refusal("can hold a value or a tobit(), but not " + inner.function() + "()");
            }
        }

        @Override
        public Function<Regressors, TruncatedRegression> bind(CallArguments arguments, ResponseColumns columns) {
            ResponseCall inner = ResponseCall.of(arguments.required("y"));
            Function<Regressors, TruncatedRegression> unlimited;
            if (inner.form() == TOBIT) {
                unlimited = tobit(inner.arguments(), columns).andThen(TruncatedRegression::of);
            } else {
                Column y = columns.number(inner.arguments().required("y"));
                unlimited = x -> TruncatedRegression.of(y, x);
            }
            Column lower = columns.limit(arguments.optional("lower"), Double.NEGATIVE_INFINITY);
            Column upper = columns.limit(arguments.optional("upper"), Double.POSITIVE_INFINITY);
            return x -> unlimited.apply(x).lower(lower).upper(upper);
        }
    },
    EXPONENTIAL(Shows.DURATION, "time, event") {
        @Override
        public Function<Regressors, ExponentialDuration> bind(CallArguments arguments, ResponseColumns columns) {
            Column time = columns.number(arguments.required("time"));
            Column event = columns.binary(arguments.required("event"));
            return x -> ExponentialDuration.of(time, event, x);
        }
    },
    MULTINOMIAL(Shows.CHOICE, "chosen, id=, alt=, levels=") {
        @Override
        void check(CallArguments arguments) {
            if (arguments.optional("levels") != null
                    && !arguments.required("id").equals(Formula.CASE)) {
                throw arguments.refusal(
                        "takes levels= only without id= and alt=; choose a base with alt=relevel(mode, ref=\"car\")");
            }
            if (!(arguments.required("id") instanceof Expr.Name)
                    || arguments.required("alt").columns().isEmpty()) {
                throw arguments.refusal(
                        "must name columns, without quotes, as in multinomial(chosen, id=person, alt=mode)");
            }
        }

        @Override
        public Function<Regressors, Equation> bind(CallArguments arguments, ResponseColumns columns) {
            throw arguments.refusal("is a choice model, which is fitted or sampled by itself");
        }
    },
    COUNTS(Shows.COUNT, "n") {
        @Override
        public Function<Regressors, Equation> bind(CallArguments arguments, ResponseColumns columns) {
            throw arguments.refusal("is a log-linear table, which can be fitted but not sampled");
        }
    };

    /** What a row shows. */
    public enum Shows {
        /** A number, which may be censored or truncated. */
        VALUE,
        SIGN,
        LEVEL,
        RANGE,
        DURATION,
        CHOICE,
        COUNT
    }

    public static final String LEVELS_EXAMPLE = "levels=c(\"low\", \"mid\", \"high\")";

    public final Shows shows;

    /** As the help shows them: first the outcomes, and then with an equals sign the others. */
    private final String arguments;

    ResponseForm(Shows shows, String arguments) {
        this.shows = shows;
        this.arguments = arguments;
    }

    /** Asks for the values that a row needs. The result is applied once the rows in use are known. */
    public abstract Function<Regressors, ? extends Equation> bind(CallArguments arguments, ResponseColumns columns);

    /** Refuses what is wrong whatever the data, before a file is read. */
    void check(CallArguments arguments) {}

    /** Whether its first argument is a response itself. */
    boolean wrapsAnother() {
        return this == TRUNCATED;
    }

    public String function() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Such as {@code tobit(y, lower=, upper=)}. */
    public String usage() {
        return this == LINEAR ? arguments : function() + "(" + arguments + ")";
    }

    List<String> parameters() {
        return List.of(arguments.replace("=", "").split(", ", -1));
    }

    /** The parameters that hold what was observed. */
    List<String> outcomes() {
        return Stream.of(arguments.split(", ", -1))
                .filter(name -> !name.endsWith("="))
                .toList();
    }

    /** Whether each row has one latent normal variable, and so a standard deviation. */
    boolean isLatentNormal() {
        return shows != Shows.DURATION && shows != Shows.CHOICE && shows != Shows.COUNT;
    }

    /** Whether its likelihood is not that of one cell of a multivariate normal, so that it cannot join a system. */
    boolean standsAlone() {
        return wrapsAnother() || !isLatentNormal();
    }

    final void requireLimit(CallArguments arguments) {
        if (arguments.optional("lower") == null && arguments.optional("upper") == null) {
            throw arguments.refusal("has no limit; give lower=, upper= or both, as in " + function() + "(y, lower=0)");
        }
    }

    private static Function<Regressors, Tobit> tobit(CallArguments arguments, ResponseColumns columns) {
        Column lower = columns.limit(arguments.optional("lower"), Double.NEGATIVE_INFINITY);
        Column upper = columns.limit(arguments.optional("upper"), Double.POSITIVE_INFINITY);
        Column y = columns.censored(arguments.required("y"), lower, upper);
        return x -> Tobit.of(y, x).lower(lower).upper(upper);
    }
}
