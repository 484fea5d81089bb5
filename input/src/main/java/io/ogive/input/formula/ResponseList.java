package io.ogive.input.formula;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Expands a left side that stands for several responses. A list is {@code cbind(a, b)} or a range of columns {@code a:b}, and
 * what is written round it applies to each element. Two lists in one response are taken in step.
 */
final class ResponseList {
    private final @Nullable BiFunction<String, String, List<String>> ranges;

    /** Takes the columns from one to another, or null to let the two ends of each list stand for it. */
    ResponseList(@Nullable BiFunction<String, String, List<String>> ranges) {
        this.ranges = ranges;
    }

    List<Expr> responses(Expr side) {
        List<Expr> summands = summands(side);
        if (summands.stream().allMatch(summand -> form(summand) == null)) {
            return expand(side);
        }
        List<Expr> responses = new ArrayList<>();
        for (Expr summand : summands) {
            // Elsewhere a plus beside a bare column is arithmetic, and a leading a:b is a label.
            if (form(summand) == null && !(summand instanceof Expr.Call call && isList(call))) {
                throw new BadInputException("in " + side + ", a plus cannot join " + summand
                        + " to other responses; list them as in cbind(y1:y5, probit(d))");
            }
            responses.addAll(expand(summand));
        }
        return responses;
    }

    private static List<Expr> summands(Expr expr) {
        if (expr instanceof Expr.Binary(String operator, Expr left, Expr right) && operator.equals("+")) {
            List<Expr> summands = new ArrayList<>(summands(left));
            summands.add(right);
            return summands;
        }
        return List.of(expr);
    }

    private static @Nullable ResponseForm form(Expr expr) {
        for (ResponseForm form : ResponseForm.values()) {
            if (expr instanceof Expr.Call call && call.function().equals(form.function())) {
                return form;
            }
        }
        return null;
    }

    /** A {@code c()} of constants holds levels or breaks. */
    private static boolean isList(Expr.Call call) {
        return call.function().equals("cbind")
                || (call.function().equals("c") && !call.columns().isEmpty());
    }

    private List<Expr> expand(Expr expr) {
        if (expr instanceof Expr.Binary(String operator, Expr.Name from, Expr.Name to) && operator.equals(":")) {
            return ranges == null
                    ? from.column().equalsIgnoreCase(to.column()) ? List.of(from) : List.of(from, to)
                    : ranges.apply(from.column(), to.column()).stream()
                            .<Expr>map(Expr.Name::new)
                            .toList();
        }
        if (expr instanceof Expr.Call call && isList(call)) {
            return elements(call);
        }
        List<List<Expr>> parts = new ArrayList<>();
        for (Expr part : expr.parts()) {
            parts.add(holdsValues(expr, parts.size()) ? List.of(part) : expand(part));
        }
        refuseResponsesAsArguments(expr, parts);
        return inStep(expr, parts);
    }

    private List<Expr> elements(Expr.Call list) {
        List<Expr> elements = new ArrayList<>();
        for (Expr.Argument argument : list.arguments()) {
            if (argument.name() != null) {
                throw new BadInputException(list + " takes no named argument such as " + argument.name()
                        + "; a limit goes outside the list, as in tobit(cbind(y1, y2), lower=0)");
            }
            elements.addAll(expand(argument.value()));
        }
        return ranges == null && elements.size() > 2 ? List.of(elements.getFirst(), elements.getLast()) : elements;
    }

    private static boolean holdsValues(Expr expr, int part) {
        return switch (expr) {
            case Expr.Binary binary -> binary.operator().equals("%in%") && part == 1;
            case Expr.Call call -> "levels".equals(call.arguments().get(part).name());
            default -> false;
        };
    }

    /** In {@code tobit(y1:y5, y7)} the last column would become a limit. */
    private static void refuseResponsesAsArguments(Expr expr, List<List<Expr>> parts) {
        ResponseForm form = form(expr);
        if (form == null || !(expr instanceof Expr.Call call)) {
            return;
        }
        boolean takesNoColumn = form == ResponseForm.PROBIT || form == ResponseForm.ORDERED;
        boolean several = parts.stream().anyMatch(part -> part.size() > 1);
        for (int a = form.outcomes().size(); a < parts.size() && (several || takesNoColumn); a++) {
            if (call.arguments().get(a).name() == null && parts.get(a).getFirst() instanceof Expr.Name) {
                throw new BadInputException(
                        call + " has too many arguments without names; list several responses as in " + form.function()
                                + "(cbind(y1:y5, y7)), and give any other argument by name");
            }
        }
    }

    private static List<Expr> inStep(Expr expr, List<List<Expr>> parts) {
        int length = parts.stream().mapToInt(List::size).max().orElse(1);
        List<Expr> expanded = new ArrayList<>();
        for (int i = 0; i < length; i++) {
            List<Expr> chosen = new ArrayList<>();
            for (List<Expr> part : parts) {
                if (part.size() > 1 && part.size() < length) {
                    throw new BadInputException("the lists in " + expr + " are taken in step, but one has "
                            + part.size() + " elements and another " + length);
                }
                chosen.add(part.get(Math.min(i, part.size() - 1)));
            }
            expanded.add(rebuilt(expr, chosen));
        }
        return expanded;
    }

    private static Expr rebuilt(Expr expr, List<Expr> parts) {
        return switch (expr) {
            case Expr.Brackets(Expr inner) ->
                parts.getFirst() instanceof Expr.Name && !(inner instanceof Expr.Name)
                        ? parts.getFirst()
                        : new Expr.Brackets(parts.getFirst());
            case Expr.Unary(String operator, Expr old) -> new Expr.Unary(operator, operand(old, parts.getFirst()));
            case Expr.Binary(String operator, Expr left, Expr right) ->
                new Expr.Binary(operator, operand(left, parts.getFirst()), operand(right, parts.getLast()));
            case Expr.Call call -> {
                List<Expr.Argument> arguments = new ArrayList<>();
                call.arguments()
                        .forEach(old -> arguments.add(new Expr.Argument(old.name(), parts.get(arguments.size()))));
                yield new Expr.Call(call.function(), arguments);
            }
            default -> expr;
        };
    }

    /** A model is saved as text, so an element of a list keeps the precedence that the list's brackets gave it. */
    private static Expr operand(Expr old, Expr element) {
        boolean compound = element instanceof Expr.Binary || element instanceof Expr.Unary;
        return compound && old instanceof Expr.Call ? new Expr.Brackets(element) : element;
    }
}
