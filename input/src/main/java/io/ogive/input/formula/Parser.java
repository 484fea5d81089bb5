package io.ogive.input.formula;

import io.ogive.input.formula.Lexer.Token;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;

/** Reads an equation by precedence climbing, with R's order of operators. */
final class Parser {
    private static final int LOOSEST = 1;
    private static final int COMPARISON = 3;
    private static final int POWER = 8;

    /** Expressions are walked by recursion, so these two bound the stack. */
    static final int MOST_NESTING = 100;

    static final int MOST_OPERATORS = 1_000;

    private final String equation;
    private final List<Token> tokens;
    private int next;
    private int nesting;
    private int operators;
    private boolean pastTilde;

    /** Whether a term may stand here, outside any call and any condition. */
    private boolean amongTerms;

    private Parser(String equation) {
        this.equation = equation;
        tokens = Lexer.split(equation);
    }

    /** One formula for each response. With several, a label is the prefix of their names. */
    static List<Formula> parse(String equation, ResponseList lists) {
        return new Parser(equation).formulas(lists);
    }

    static Expr condition(String text) {
        Parser parser = new Parser(text);
        parser.pastTilde = true;
        Expr condition = parser.expression(LOOSEST);
        if (parser.peek().type() != Lexer.Type.END) {
            throw parser.unexpected("an operator or the end");
        }
        DataDependence.refuse(condition, "cannot stand in a condition");
        return condition;
    }

    private List<Formula> formulas(ResponseList lists) {
        String label = nameBefore(":");
        Expr response = expression(LOOSEST);
        expect("~", "~ after the response, as in y ~ x");
        pastTilde = true;
        amongTerms = true;
        Expr terms = expression(LOOSEST);
        amongTerms = false;
        Expr condition = accept("if") ? expression(LOOSEST) : null;
        if (peek().type() != Lexer.Type.END) {
            throw unexpected("an operator or the end");
        }
        if (condition != null) {
            DataDependence.refuse(condition, "cannot stand in a condition");
        }
        List<Expr> responses = lists.responses(response);
        List<Formula> formulas = new ArrayList<>();
        for (Expr each : responses) {
            ResponseCall call = ResponseCall.of(each);
            String name = responses.size() > 1 ? label + "_" + call.columns().getFirst() : label;
            formulas.add(new Formula(label.isEmpty() ? null : name, call, terms, condition));
        }
        return formulas;
    }

    /** Zero for a token that is not a binary operator. */
    private static int precedence(Token token) {
        if (token.type() != Lexer.Type.SYMBOL) {
            return 0;
        }
        return switch (token.text()) {
            case "|" -> LOOSEST;
            case "&" -> 2;
            case "==", "!=", "<", "<=", ">", ">=" -> COMPARISON;
            case "+", "-" -> 4;
            case "*", "/" -> 5;
            case "%in%" -> 6;
            case ":" -> 7;
            case "^" -> POWER;
            default -> 0;
        };
    }

    /** Takes every operator that binds at least as tightly as {@code least}. */
    private Expr expression(int least) {
        if (++nesting > MOST_NESTING) {
            throw Lexer.errorAt(equation, peek().position(), "it is nested more than " + MOST_NESTING + " deep");
        }
        Expr left = operand();
        for (int level = precedence(peek()); level >= least; level = precedence(peek())) {
            if (++operators > MOST_OPERATORS) {
                throw Lexer.errorAt(
                        equation,
                        peek().position(),
                        "it has more than " + MOST_OPERATORS + " operators; a dot stands for all other columns");
            }
            String operator = tokens.get(next++).text();
            if (amongTerms && operator.equals("|") && accept("|")) {
                operator = "||";
            }
            left = new Expr.Binary(operator, left, expression(level == POWER ? POWER : level + 1));
            if (level == COMPARISON && precedence(peek()) == COMPARISON) {
                throw Lexer.errorAt(equation, peek().position(), "comparisons do not chain; write a < x & x < b");
            }
        }
        nesting--;
        return left;
    }

    private Expr operand() {
        Token token = tokens.get(next++);
        return switch (token.type()) {
            case NUMBER -> new Expr.Numeral(Double.parseDouble(token.text()));
            case TEXT -> new Expr.Text(token.text());
            case NAME -> accept("(") ? call(token.text()) : new Expr.Name(token.text());
            case SYMBOL, END -> afterSymbol(token.text());
        };
    }

    private Expr afterSymbol(String symbol) {
        return switch (symbol) {
            case "-", "+" -> new Expr.Unary(symbol, expression(POWER));
            case "!" -> new Expr.Unary(symbol, expression(COMPARISON));
            case "TRUE", "FALSE" -> new Expr.Logical(symbol.equals("TRUE"));
            case "Inf" -> new Expr.Numeral(Double.POSITIVE_INFINITY);
            case "." -> new Expr.Dot();
            case "(" -> {
                Expr inner = expression(LOOSEST);
                expect(")", "a closing bracket");
                yield new Expr.Brackets(inner);
            }
            default -> {
                next--;
                throw unexpected("a column, a number or a bracket");
            }
        };
    }

    private Expr call(String function) {
        Unsupported.refuseFunction(function);
        if (pastTilde && function.equals("cbind")) {
            throw new BadInputException("cbind() lists responses, and stands left of the tilde; join terms with +");
        }
        List<Expr.Argument> arguments = new ArrayList<>();
        boolean outside = amongTerms;
        amongTerms = outside && function.equals("het");
        do {
            String name = nameBefore("=");
            arguments.add(new Expr.Argument(name.isEmpty() ? null : name, expression(LOOSEST)));
        } while (accept(","));
        amongTerms = outside;
        expect(")", "a comma or a closing bracket");
        return new Expr.Call(function, arguments);
    }

    /** Takes a name and the symbol after it; empty if they do not come next. */
    private String nameBefore(String symbol) {
        Token name = peek();
        if (name.type() != Lexer.Type.NAME || !tokens.get(next + 1).is(symbol)) {
            return "";
        }
        next += 2;
        return name.text();
    }

    private Token peek() {
        return tokens.get(next);
    }

    private boolean accept(String symbol) {
        boolean found = peek().is(symbol);
        if (found) {
            next++;
        }
        return found;
    }

    private void expect(String symbol, String description) {
        if (!accept(symbol)) {
            throw unexpected(description);
        }
    }

    private BadInputException unexpected(String wanted) {
        Token token = peek();
        String found = token.type() == Lexer.Type.END ? "the equation ends" : "found " + token.text();
        String hint = Unsupported.syntax(tokens.get(Math.max(0, next - 1)), token);
        return Lexer.errorAt(equation, token.position(), "expected " + wanted + ", but " + found + hint);
    }
}
