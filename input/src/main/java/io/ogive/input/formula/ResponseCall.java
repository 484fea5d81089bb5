package io.ogive.input.formula;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The left side of an equation: a form and its arguments. A bare expression is the argument of a linear form. */
public record ResponseCall(Expr expr, ResponseForm form, CallArguments arguments) {

    public static ResponseCall of(Expr expr) {
        ResponseCall response = match(expr);
        if (response.columns().isEmpty()) {
            throw new BadInputException("the response " + expr + " names no column");
        }
        response.form.check(response.arguments);
        return response;
    }

    private static ResponseCall match(Expr expr) {
        for (ResponseForm form : ResponseForm.values()) {
            if (expr instanceof Expr.Call call && call.function().equals(form.function())) {
                CallArguments arguments = new CallArguments(call, form.parameters());
                if (form == ResponseForm.MULTINOMIAL
                        && arguments.optional("id") == null
                        && arguments.optional("alt") == null) {
                    List<Expr.Argument> all = new ArrayList<>(call.arguments());
                    all.add(new Expr.Argument("id", Formula.CASE));
                    all.add(new Expr.Argument("alt", Formula.ALTERNATIVE));
                    arguments = new CallArguments(new Expr.Call(call.function(), all), form.parameters());
                }
                return new ResponseCall(expr, form, arguments);
            }
        }
        ResponseForm linear = ResponseForm.LINEAR;
        return match(new Expr.Call(linear.function(), List.of(new Expr.Argument(null, expr))));
    }

    /** The arguments that hold what was observed, as limits and levels do not. */
    public List<Expr> outcomes() {
        ResponseCall inner = innermost();
        return inner.form.outcomes().stream().map(inner.arguments::required).toList();
    }

    /** The first of the {@link #outcomes}, which for most forms is the only one. */
    public Expr outcome() {
        return outcomes().getFirst();
    }

    /** The response that this one wraps, or else itself. */
    public ResponseCall innermost() {
        return form.wrapsAnother()
                ? match(arguments.required(form.parameters().getFirst())).innermost()
                : this;
    }

    public ResponseForm.Shows shows() {
        return form.shows;
    }

    /** The columns in the outcomes, from left to right. */
    public List<String> columns() {
        return outcomes().stream()
                .flatMap(outcome -> outcome.columns().stream())
                .toList();
    }

    /** The columns in its limits, and in those of the response that it wraps. */
    public Set<String> limitColumns() {
        Set<String> columns = new LinkedHashSet<>();
        for (ResponseCall call : List.of(this, innermost())) {
            for (String parameter : call.form.parameters()) {
                Expr argument = call.arguments.optional(parameter);
                if (argument != null && !call.form.outcomes().contains(parameter)) {
                    columns.addAll(argument.columns());
                }
            }
        }
        return columns;
    }
}
