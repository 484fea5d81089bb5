package io.ogive.input.formula;

import io.ogive.input.Wording;
import io.ogive.kernel.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A call's arguments, matched to parameters as in R: by name, and then the rest by position. */
public final class CallArguments {
    private final Expr.Call call;
    private final Map<String, Expr> values = new HashMap<>();

    public CallArguments(Expr.Call call, List<String> parameters) {
        this.call = call;
        for (Expr.Argument argument : call.arguments()) {
            String name = argument.name();
            if (name != null && !parameters.contains(name)) {
                throw refusal("has an unknown argument " + name + Wording.suggestion(name, parameters));
            }
            if (name != null && values.put(name, argument.value()) != null) {
                throw refusal("gives " + name + " twice");
            }
        }
        if (call.arguments().size() > parameters.size()) {
            throw refusal("has too many arguments; it takes " + String.join(", ", parameters));
        }
        int position = 0;
        for (Expr.Argument argument : call.arguments()) {
            if (argument.name() == null) {
                while (values.containsKey(parameters.get(position))) {
                    position++;
                }
                values.put(parameters.get(position), argument.value());
            }
        }
    }

    /** The argument of a function that takes one. */
    public static Expr only(Expr.Call call) {
        return new CallArguments(call, List.of("x")).required("x");
    }

    public @Nullable Expr optional(String parameter) {
        return values.get(parameter);
    }

    public Expr required(String parameter) {
        Expr value = values.get(parameter);
        if (value == null) {
            throw refusal("lacks its argument " + parameter);
        }
        return value;
    }

    public BadInputException refusal(String predicate) {
        return new BadInputException(call + " " + predicate);
    }
}
