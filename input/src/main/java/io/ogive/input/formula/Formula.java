package io.ogive.input.formula;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** An equation as it was typed: {@code [label:] response ~ terms [if condition]}. */
public record Formula(
        @Nullable String label,
        ResponseCall response,
        Expr terms,
        @Nullable Expr condition) {

    /** The two columns that a choice file with one row a case gains when it is reshaped. */
    public static final Expr.Name CASE = new Expr.Name(".case");

    public static final Expr.Name ALTERNATIVE = new Expr.Name(".alternative");

    /** Parses the equations of one model where no file has their responses, and so refuses a range of columns. */
    public static List<Formula> parse(List<String> equations) {
        return parse(equations, (from, to) -> {
            throw new BadInputException("the range " + from + ":" + to
                    + " has no meaning here, where no file orders the responses; list them with cbind()");
        });
    }

    /** Takes the columns of a file from one to another. */
    public static List<Formula> parse(List<String> equations, BiFunction<String, String, List<String>> ranges) {
        return parse(equations, new ResponseList(ranges));
    }

    /** Parses what could follow an equation's {@code if}. */
    public static Expr parseCondition(String text) {
        return Parser.condition(text);
    }

    /** What is known before a file is read: of each list of responses, only the first and the last. */
    public static List<Formula> outline(List<String> equations) {
        return parse(equations, new ResponseList(null));
    }

    /** Refuses equations that cannot stand together. */
    private static List<Formula> parse(List<String> equations, ResponseList lists) {
        if (equations.isEmpty()) {
            throw new BadInputException("an equation is needed, such as 'tobit(y, lower=0) ~ x'");
        }
        List<Formula> formulas = new ArrayList<>();
        Set<String> names = new HashSet<>();
        equations.forEach(equation -> formulas.addAll(Parser.parse(equation, lists)));
        for (Formula formula : formulas) {
            if (!names.add(formula.name())) {
                throw new BadInputException(
                        "two equations are named " + formula.name() + "; give one a label, as in 'other: y ~ x'");
            }
            ResponseForm form = formula.response().form();
            if (form.standsAlone() && formulas.size() > 1) {
                throw new BadInputException(
                        form.function() + "() is a model by itself, and cannot stand with other equations");
            }
        }
        return List.copyOf(formulas);
    }

    /** The label, or else the first column in the response. */
    public String name() {
        return label != null ? label : response.columns().getFirst();
    }

    public Set<String> conditionColumns() {
        return condition == null ? Set.of() : condition.columns();
    }

    /** The column that tells the cases of a multinomial response apart. */
    public String caseColumn() {
        return response.arguments().required("id").columns().iterator().next();
    }

    /** Whether it describes a choice, whose cases have a row for each alternative. */
    public boolean isChoice() {
        return response.form() == ResponseForm.MULTINOMIAL;
    }

    /** Whether it describes a choice on a file with one row a case, whose response names the chosen alternative. */
    public boolean isWide() {
        return isChoice() && response.arguments().required("id").equals(CASE);
    }

    /** What is true in the chosen row of a choice, or where a probit shows 1. */
    public Expr chosen() {
        return isWide() ? new Expr.Binary("==", response.outcome(), ALTERNATIVE) : response.outcome();
    }

    /** A wide choice that lists its alternatives, so that it has the same ones on any file. */
    public Formula listing(List<String> alternatives) {
        Expr levels = new Expr.Call(
                "c",
                alternatives.stream()
                        .map(name -> new Expr.Argument(null, new Expr.Text(name)))
                        .toList());
        Expr call = new Expr.Call(
                response.form().function(),
                List.of(new Expr.Argument(null, response.outcome()), new Expr.Argument("levels", levels)));
        return new Formula(label, ResponseCall.of(call), terms, condition);
    }

    /** Whether it describes a table of counts, and not a latent variable. */
    public boolean isTable() {
        return response.form() == ResponseForm.COUNTS;
    }

    /** What stands left of the tilde, with any label. */
    public String leftSide() {
        return (label == null ? "" : new Expr.Name(label) + ": ")
                + (response.form() == ResponseForm.LINEAR ? response.outcome() : response.expr());
    }

    /** The equation as it could be typed. */
    public String text() {
        return text(terms.toString());
    }

    /** The same with another right side. */
    public String text(String rightSide) {
        return leftSide() + " ~ " + rightSide + (condition == null ? "" : " if " + condition);
    }
}
