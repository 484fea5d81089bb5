package io.ogive.input.formula;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;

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
                return new ResponseCall(expr, form, new CallArguments(call, form.parameters()));
            }
        }
        ResponseForm linear = ResponseForm.LINEAR;
        return match(new Expr.Call(linear.function(), List.of(new Expr.Argument(null, expr))));
    }

    /** The arguments that hold what was observed, as limits and levels do not. */
    public List<Expr> outcomes() {
        Expr first = arguments.required(form.parameters().getFirst());
        return switch (form) {
            case INTERVAL, EXPONENTIAL ->
                List.of(first, arguments.required(form.parameters().get(1)));
            case TRUNCATED -> match(first).outcomes();
            default -> List.of(first);
        };
    }

    /** The columns in the outcomes, from left to right. */
    public List<String> columns() {
        List<String> columns = new ArrayList<>();
        for (Expr outcome : outcomes()) {
            columns.addAll(outcome.columns());
        }
        return columns;
    }
}
