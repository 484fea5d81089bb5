package io.ogive.input;

import io.ogive.kernel.BadInputException;
import java.util.List;

/** The left side of an equation: a form and its arguments. A bare expression is the argument of a linear form. */
record Response(Expr expr, ResponseForm form, Arguments arguments) {

    static Response of(Expr expr) {
        Response response = match(expr);
        if (response.outcome().columns().isEmpty()) {
            throw new BadInputException("the response " + expr + " names no column");
        }
        response.form.check(response.arguments);
        return response;
    }

    private static Response match(Expr expr) {
        for (ResponseForm form : ResponseForm.values()) {
            if (expr instanceof Expr.Call call && call.function().equals(form.function())) {
                return new Response(expr, form, new Arguments(call, form.parameters()));
            }
        }
        ResponseForm linear = ResponseForm.LINEAR;
        return match(new Expr.Call(linear.function(), List.of(new Expr.Argument(null, expr))));
    }

    /** The first argument, which holds what was observed. */
    Expr outcome() {
        return arguments.required(form.parameters().getFirst());
    }
}
