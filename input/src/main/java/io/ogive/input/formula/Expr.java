package io.ogive.input.formula;

import io.ogive.input.Wording;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A piece of an equation as it was typed. Each kind prints as R prints it, since terms are named by their text. */
public sealed interface Expr {

    /** The expressions directly inside this one. */
    default List<Expr> parts() {
        return switch (this) {
            case Brackets brackets -> List.of(brackets.inner());
            case Unary unary -> List.of(unary.operand());
            case Binary binary -> List.of(binary.left(), binary.right());
            case Call call -> call.arguments().stream().map(Argument::value).toList();
            case Name _, Numeral _, Logical _, Text _, Dot _ -> List.of();
        };
    }

    /** The columns that it names, from left to right. */
    default Set<String> columns() {
        Set<String> names = new LinkedHashSet<>();
        if (this instanceof Name name) {
            names.add(name.column());
        }
        for (Expr part : parts()) {
            names.addAll(part.columns());
        }
        return names;
    }

    record Name(String column) implements Expr {
        @Override
        public String toString() {
            return Lexer.isPlainName(column) ? column : "`" + column + "`";
        }
    }

    record Numeral(double value) implements Expr {
        @Override
        public String toString() {
            return Wording.shortest(value);
        }
    }

    record Logical(boolean value) implements Expr {
        @Override
        public String toString() {
            return value ? "TRUE" : "FALSE";
        }
    }

    record Text(String value) implements Expr {
        @Override
        public String toString() {
            return Wording.literal(value);
        }
    }

    /** Every column that no response uses. */
    record Dot() implements Expr {
        @Override
        public String toString() {
            return ".";
        }
    }

    record Brackets(Expr inner) implements Expr {

        @Override
        public String toString() {
            return "(" + inner + ")";
        }
    }

    record Unary(String operator, Expr operand) implements Expr {

        @Override
        public String toString() {
            return operator + operand;
        }
    }

    record Binary(String operator, Expr left, Expr right) implements Expr {

        @Override
        public String toString() {
            return left + ("^/:".contains(operator) ? operator : " " + operator + " ") + right;
        }
    }

    record Argument(@Nullable String name, Expr value) {
        @Override
        public String toString() {
            return name == null ? value.toString() : name + " = " + value;
        }
    }

    record Call(String function, List<Argument> arguments) implements Expr {

        @Override
        public String toString() {
            return arguments.stream().map(Argument::toString).collect(Collectors.joining(", ", function + "(", ")"));
        }
    }
}
