package io.ogive.input;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.Linear;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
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
            if (arguments.optional("lower") == null && arguments.optional("upper") == null) {
                throw arguments.refusal("has no limit; give lower=, upper= or both, as in tobit(y, lower=0)");
            }
        }

        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            Column y = needs.number(arguments.required("y"));
            Column lower = needs.limit(arguments.optional("lower"), Double.NEGATIVE_INFINITY);
            Column upper = needs.limit(arguments.optional("upper"), Double.POSITIVE_INFINITY);
            return x -> Tobit.of(y, x).lower(lower).upper(upper);
        }
    },
    PROBIT("y") {
        @Override
        Function<Regressors, Equation> bind(Arguments arguments, Needs needs) {
            Column y = needs.binary(arguments.required("y"));
            return x -> Probit.of(y, x);
        }
    };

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

    /** Refuses what is wrong whatever the data, before a file is read. */
    void check(Arguments arguments) {}

    /** States the values that a row needs. The result is applied once the rows in use are known. */
    abstract Function<Regressors, Equation> bind(Arguments arguments, Needs needs);
}
