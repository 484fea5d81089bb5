package io.ogive.input.value;

import io.ogive.Column;
import io.ogive.input.table.Cells;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * Turns columns that are bound to a table into functions of one row of {@link Cells}. The functions keep no state and no
 * table, and allocate nothing.
 */
public final class RowCompiler {
    private final List<String> inputs;
    private final Cells cells;
    private final long yes;
    private final long truth;
    private final long no;
    private final long falsehood;

    /** Takes the columns of a row, in order. Call it before anything is bound, so that these are the only spellings of yes and no. */
    public RowCompiler(List<String> inputs, Cells cells) {
        this.inputs = inputs;
        this.cells = cells;
        yes = Cells.key(cells.encode("yes"));
        truth = Cells.key(cells.encode("true"));
        no = Cells.key(cells.encode("no"));
        falsehood = Cells.key(cells.encode("false"));
    }

    /** The function refuses text where a number belongs. */
    public ToDoubleFunction<double[]> number(Column column) {
        if (column instanceof Conditional conditional) {
            return branch(number(conditional.test), number(conditional.yes), number(conditional.no));
        }
        if (!(column instanceof StoredColumn stored)) {
            return cell(column);
        }
        String name = stored.profile.name;
        int index = inputs.indexOf(name);
        return row -> {
            double cell = row[index];
            if (Double.isNaN(cell) && Cells.isText(cell)) {
                throw new BadInputException(name + " is text, but the model uses it as a number");
            }
            return cell;
        };
    }

    private ToDoubleFunction<double[]> cell(Column column) {
        return switch (column) {
            case StoredColumn stored -> {
                int index = inputs.indexOf(stored.profile.name);
                yield row -> row[index];
            }
            case Constant constant -> {
                double cell = constant.cell;
                yield _ -> cell;
            }
            case Categories categories -> cell(categories.operand);
            case Conditional conditional ->
                branch(number(conditional.test), cell(conditional.yes), cell(conditional.no));
            case Missingness missingness -> {
                ToDoubleFunction<double[]> operand = cell(missingness.operand);
                yield row -> Cells.isMissing(operand.applyAsDouble(row)) ? 1 : 0;
            }
            case BinaryValue binary -> {
                ToDoubleFunction<double[]> operand = zeroOrOne(binary.operand);
                yield row -> {
                    double cell = operand.applyAsDouble(row);
                    return cell == 0 || cell == 1 ? cell : Double.NaN;
                };
            }
            case Transform transform -> {
                DoubleUnaryOperator function = transform.function;
                ToDoubleFunction<double[]> operand = number(transform.operand);
                yield transform.unbounded
                        ? row -> function.applyAsDouble(operand.applyAsDouble(row))
                        : row -> Transform.apply(function, operand.applyAsDouble(row));
            }
            case Operation operation -> {
                Operator operator = operation.operator;
                ToDoubleFunction<double[]> left = side(operator, operation.left, operation.right);
                ToDoubleFunction<double[]> right = side(operator, operation.right, operation.left);
                yield row -> operator.apply(left.applyAsDouble(row), right.applyAsDouble(row));
            }
            case Product product -> {
                ToDoubleFunction<double[]> left = number(product.left);
                ToDoubleFunction<double[]> right = number(product.right);
                yield row -> left.applyAsDouble(row) * right.applyAsDouble(row);
            }
            case LevelIndex levels -> index(levels);
            case LevelKeys levels -> keys(levels);
            case Factor.Indicator indicator
            when indicator.factor instanceof LevelIndex levels -> indicator(levels, indicator.level);
            default -> throw new IllegalArgumentException(column.getClass() + " is not a function of one row");
        };
    }

    private static ToDoubleFunction<double[]> branch(
            ToDoubleFunction<double[]> test, ToDoubleFunction<double[]> yes, ToDoubleFunction<double[]> no) {
        return row -> {
            double holds = test.applyAsDouble(row);
            return holds == 1 ? yes.applyAsDouble(row) : holds == 0 ? no.applyAsDouble(row) : Double.NaN;
        };
    }

    /** Only an equality takes text. Beside a condition, that is a yes or a no. */
    private ToDoubleFunction<double[]> side(Operator operator, Value side, Value other) {
        if (operator != Operator.EQUAL && operator != Operator.UNEQUAL) {
            return number(side);
        }
        return other.kind == Value.Kind.LOGICAL ? zeroOrOne(side) : cell(side);
    }

    /** Makes yes and true 1, no and false 0, and any other text undefined. */
    private ToDoubleFunction<double[]> zeroOrOne(Value value) {
        ToDoubleFunction<double[]> operand = cell(value);
        return row -> {
            double cell = operand.applyAsDouble(row);
            if (!Cells.isText(cell)) {
                return cell;
            }
            long key = Cells.key(cell);
            return key == yes || key == truth ? 1 : key == no || key == falsehood ? 0 : Double.NaN;
        };
    }

    /** Text finds its level only if the table's dictionary has it by now. */
    private ToDoubleFunction<double[]> keys(LevelKeys levels) {
        double[] ofText = LevelKeys.ofTexts(cells);
        return levels.parts.stream()
                .map(this::cell)
                .<ToDoubleFunction<double[]>>map(part -> row -> LevelKeys.key(part.applyAsDouble(row), ofText))
                .reduce((first, second) ->
                        row -> LevelKeys.combined(first.applyAsDouble(row), second.applyAsDouble(row)))
                .orElseThrow();
    }

    private ToDoubleFunction<double[]> index(LevelIndex levels) {
        ToDoubleFunction<double[]> operand = cell(levels.operand);
        long[] keys = levels.indices.keySet().stream()
                .mapToLong(Long::longValue)
                .sorted()
                .toArray();
        double[] values = Arrays.stream(keys)
                .mapToDouble(key -> Objects.requireNonNull(levels.indices.get(key)))
                .toArray();
        return row -> {
            int found = Arrays.binarySearch(keys, Cells.key(operand.applyAsDouble(row)));
            return found < 0 ? Double.NaN : values[found];
        };
    }

    /** It is 0 where the level is missing or unknown, which the caller finds from the factor's own function. */
    private ToDoubleFunction<double[]> indicator(LevelIndex levels, int level) {
        ToDoubleFunction<double[]> operand = cell(levels.operand);
        long key = levels.indices.entrySet().stream()
                .filter(entry -> entry.getValue() == level)
                .mapToLong(Map.Entry::getKey)
                .findFirst()
                .orElse(Cells.key(Double.NaN));
        return row -> Cells.key(operand.applyAsDouble(row)) == key ? 1 : 0;
    }
}
