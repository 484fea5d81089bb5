package io.ogive.input.formula;

import io.ogive.input.Wording;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A piece of an equation as it was typed. Each kind prints as R prints it, since terms are named by their text. */
public sealed interface Expr {

    /** The expressions directly inside this one. */
    default List<Expr> parts() {
        return List.of();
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
        public List<Expr> parts() {
            return List.of(inner);
        }

        @Override
        public String toString() {
            return "(" + inner + ")";
        }
    }

    record Unary(String operator, Expr operand) implements Expr {
        @Override
        public List<Expr> parts() {
            return List.of(operand);
        }

        @Override
        public String toString() {
            return operator + operand;
        }
    }

    record Binary(String operator, Expr left, Expr right) implements Expr {
        @Override
        public List<Expr> parts() {
            return List.of(left, right);
        }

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
        public List<Expr> parts() {
            List<Expr> values = new ArrayList<>();
            for (Argument argument : arguments) {
                values.add(argument.value());
            }
            return values;
        }

        @Override
        public String toString() {
            List<String> texts = new ArrayList<>();
            for (Argument argument : arguments) {
                texts.add(argument.toString());
            }
            return function + "(" + String.join(", ", texts) + ")";
        }
    }
}
