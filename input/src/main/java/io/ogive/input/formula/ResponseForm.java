package io.ogive.input.formula;

import java.util.List;
import java.util.Locale;

/** The calls that may stand left of the tilde, with their parameters. {@code Estimators} binds them to data. */
public enum ResponseForm {
    LINEAR("y"),
    TOBIT("y lower upper"),
    PROBIT("y"),
    ORDERED("y levels"),
    INTERVAL("lo hi"),
    TRUNCATED("y lower upper"),
    EXPONENTIAL("time event"),
    MULTINOMIAL("chosen id alt"),
    COUNTS("n");

    public static final String LEVELS_EXAMPLE = "levels=c(\"low\", \"mid\", \"high\")";

    private final String parameters;

    ResponseForm(String parameters) {
        this.parameters = parameters;
    }

    public String function() {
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
    void check(CallArguments arguments) {
        switch (this) {
            case TOBIT -> requireLimit(arguments);
            case ORDERED -> requireListedLevels(arguments);
            case TRUNCATED -> {
                requireLimit(arguments);
                requireTruncatable(arguments);
            }
            case MULTINOMIAL -> requireColumns(arguments);
            case LINEAR, PROBIT, INTERVAL, EXPONENTIAL, COUNTS -> {}
        }
    }

    private void requireLimit(CallArguments arguments) {
        if (arguments.optional("lower") == null && arguments.optional("upper") == null) {
            throw arguments.refusal("has no limit; give lower=, upper= or both, as in " + function() + "(y, lower=0)");
        }
    }

    private static void requireListedLevels(CallArguments arguments) {
        Expr levels = arguments.optional("levels");
        boolean listed = levels instanceof Expr.Call call
                && call.function().equals("c")
                && call.columns().isEmpty();
        if (levels != null && !listed) {
            throw arguments.refusal("must list its levels as numbers or quoted text, as in " + LEVELS_EXAMPLE);
        }
    }

    private static void requireTruncatable(CallArguments arguments) {
        ResponseForm inner = ResponseCall.of(arguments.required("y")).form();
        if (inner != LINEAR && inner != TOBIT) {
            throw arguments.refusal("can hold a value or a tobit(), but not " + inner.function() + "()");
        }
    }

    private static void requireColumns(CallArguments arguments) {
        if (!(arguments.required("id") instanceof Expr.Name)
                || arguments.required("alt").columns().isEmpty()) {
            throw arguments.refusal(
                    "must name columns, without quotes, as in multinomial(chosen, id=person, alt=mode)");
        }
    }
}
