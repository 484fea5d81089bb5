package io.ogive.input.value;

import io.ogive.input.ModelSchema;
import io.ogive.input.Wording;
import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.DataDependence;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.PanelCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.Value.Kind;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns expressions into values on a table, and refuses those whose types do not fit. */
public final class Binder {
    private static final List<String> LOGARITHMS = List.of("log", "log2", "log10", "log1p");

    public final DataTable table;
    public final Set<String> warnings = new LinkedHashSet<>();

    /** What stands in for some columns of new data; null for a fit. */
    private final @Nullable Map<String, Value> replaced;

    /** The constants of calls such as {@code poly(x, 2)}, by their text. */
    public final Map<String, List<Double>> constants = new LinkedHashMap<>();

    /** Whether the constants are a fit's, so that none may come from these rows. */
    private boolean fixed;

    /** Whether log(0) is -Inf in what is being bound. */
    private boolean unbounded;

    /** The lags and unit means so far, each of which costs a pass and a column. */
    private final Map<Expr, Value> panelValues = new HashMap<>();

    /** The rows that a unit's mean counts. */
    private RowMask averaged;

    public Binder(DataTable table) {
        this(table, null);
    }

    public Binder(DataTable table, @Nullable Map<String, Value> replaced) {
        this.table = table;
        this.replaced = replaced;
        averaged = new RowMask(table.rows());
    }

    /** Call it before any unit's mean is bound. */
    public void averageOver(RowMask rows) {
        averaged = rows;
    }

    /** Takes the lags and unit means of another, with any constants inside them. */
    public Binder adopt(Binder other) {
        panelValues.putAll(other.panelValues);
        constants.putAll(other.constants);
        return this;
    }

    /** Takes a fit's constants in place of those that these rows would give. */
    public void fixAt(ModelSchema.Part equation) {
        constants.putAll(equation.constants());
        // Equations that were stated, and never fitted, list no coefficients.
        fixed |= !equation.coefficients().isEmpty();
    }

    void requireEstimable(Expr.Call call) {
        if (fixed) {
            throw new BadInputException("the saved model is damaged: it lacks the constants of " + call);
        }
    }

    /** A variable of a term, of any kind. A slip in a numeric column must not turn it into a factor. */
    public Value variable(Expr expr) {
        return withoutSlips(columns(expr));
    }

    /** A variable of a term that is no factor. */
    public Value numbers(Expr expr) {
        return requireNumber(columns(expr));
    }

    private static Value withoutSlips(Value value) {
        if (value instanceof StoredColumn stored && stored.profile.hasText() && stored.profile.mostlyNumbers()) {
            throw stored.notNumeric("; correct it, or write factor(" + stored.expr + ") if the values are categories");
        }
        return value;
    }

    /** A condition counts as 1 or 0. */
    public Value number(Expr expr) {
        return requireNumber(bind(expr));
    }

    /** A number for which an infinity has a meaning, so that log(0) is -Inf. */
    public Value unbounded(Expr expr) {
        unbounded = true;
        try {
            return number(expr);
        } finally {
            unbounded = false;
        }
    }

    public static boolean hasLogarithm(Expr expr) {
        return (expr instanceof Expr.Call call && LOGARITHMS.contains(call.function()))
                || expr.parts().stream().anyMatch(Binder::hasLogarithm);
    }

    public Value logical(Expr expr) {
        return asLogical(bind(expr));
    }

    private static Value requireNumber(Value value) {
        if (value.kind != Kind.CATEGORY) {
            return value;
        }
        if (value instanceof StoredColumn stored) {
            throw stored.notNumeric(stored.profile.mostlyNumbers() ? "" : "; text cannot be used as a number");
        }
        throw new BadInputException(value.expr + " is text or a factor, and cannot be used as a number");
    }

    private static Value asLogical(Value value) {
        return value.kind == Kind.LOGICAL ? value : new BinaryValue(value);
    }

    /** Any expression, with no check of its kind. */
    public Value bind(Expr expr) {
        Value value = columns(expr);
        if (value instanceof TermColumns) {
            throw new BadInputException(
                    expr + " makes several columns, and can only be a term or part of an interaction");
        }
        return value;
    }

    /** The same, but it may be a {@link TermColumns}. */
    private Value columns(Expr expr) {
        Value replacement = replaced == null ? null : replaced.get(SuppliedColumn.key(expr));
        // A column may be named like a number.
        if (replacement != null && replacement.expr.equals(expr)) {
            return replacement;
        }
        return switch (expr) {
            case Expr.Name name -> new StoredColumn(table, name.column());
            case Expr.Numeral number -> new Constant(expr, Kind.NUMBER, table, number.value());
            case Expr.Logical logical -> new Constant(expr, Kind.LOGICAL, table, logical.value() ? 1 : 0);
            case Expr.Text text ->
                new Constant(
                        expr,
                        Kind.CATEGORY,
                        table,
                        table.cells.encode(text.value().trim()));
            case Expr.Brackets brackets -> bind(brackets.inner());
            case Expr.Unary unary -> unary(unary);
            case Expr.Binary binary -> binary(binary);
            case Expr.Call call -> call(call);
            case Expr.Dot _ -> throw new BadInputException("a dot stands for the other columns only as a term");
        };
    }

    private Value unary(Expr.Unary unary) {
        return switch (unary.operator()) {
            case "!" -> new Transform(unary, Kind.LOGICAL, x -> 1 - x, logical(unary.operand()));
            case "-" -> new Transform(unary, Kind.NUMBER, x -> -x, number(unary.operand()));
            default -> new Transform(unary, Kind.NUMBER, x -> x, number(unary.operand()));
        };
    }

    private Value binary(Expr.Binary binary) {
        if (binary.operator().equals(":")) {
            throw new BadInputException(binary + " is an interaction, which is only a term; multiply with *");
        }
        if (binary.operator().equals("%in%")) {
            // As in R, a missing value is in no list.
            Value any = equalsAny(binary.left(), Literals.list(binary.right(), this));
            return new Transform(binary, Kind.LOGICAL, x -> x == 1 ? 1 : 0, any);
        }
        Operator operator = Operator.of(binary.operator());
        Value first = bind(binary.left());
        Value second = bind(binary.right());
        Value left = decoded(first, second);
        Value right = decoded(second, first);
        return switch (operator) {
            case AND, OR -> new Operation(binary, Kind.LOGICAL, operator, asLogical(left), asLogical(right));
            case EQUAL, UNEQUAL ->
                new Operation(binary, Kind.LOGICAL, operator, comparable(left, right), comparable(right, left));
            case BELOW, AT_MOST, ABOVE, AT_LEAST ->
                new Operation(binary, Kind.LOGICAL, operator, requireNumber(left), requireNumber(right));
            default -> new Operation(binary, Kind.NUMBER, operator, requireNumber(left), requireNumber(right));
        };
    }

    /** Halves the list, so that a long one makes no deep tree. */
    private Value equalsAny(Expr left, List<Expr> list) {
        if (list.size() == 1) {
            return binary(new Expr.Binary("==", left, list.getFirst()));
        }
        int half = list.size() / 2;
        return new Operation(
                left,
                Kind.LOGICAL,
                Operator.OR,
                equalsAny(left, list.subList(0, half)),
                equalsAny(left, list.subList(half, list.size())));
    }

    /** Quoted text beside a column stands for the code that has that label, or for the column's spelling of it. */
    Value decoded(Value side, Value other) {
        if (!(side.expr instanceof Expr.Text text)) {
            return side;
        }
        return other.labels().isEmpty()
                ? new Constant(
                        text, Kind.CATEGORY, table, other.cell(text.value().trim()))
                : new Constant(text, Kind.NUMBER, table, other.labels().code(other.expr.toString(), text.value()));
    }

    /** One side of an equality, made fit to compare with the other. */
    private Value comparable(Value side, Value other) {
        if (other instanceof Constant text && text.kind == Kind.CATEGORY) {
            requirePresent(text, side);
        }
        if (side.kind != Kind.CATEGORY || other.kind == Kind.CATEGORY) {
            return side;
        }
        if (other.kind == Kind.LOGICAL) {
            return asLogical(side);
        }
        boolean someCellsCanMatch =
                side instanceof StoredColumn stored && stored.profile.hasNumbers() && !stored.profile.mostlyNumbers();
        return side instanceof StoredColumn && !someCellsCanMatch ? requireNumber(side) : side;
    }

    /** Text that no row has is a slip, which would silently select every row or none. */
    private void requirePresent(Constant text, Value side) {
        if (Cells.isMissing(text.cell)) {
            throw new BadInputException(
                    text.expr
                            + " spells a missing value, which equals nothing; test for one with is.na(), or make it a value with --not-missing");
        }
        Value source = side;
        while (source instanceof Categories || source instanceof Lag) {
            source = source instanceof Lag lag ? lag.operand : ((Categories) source).operand;
        }
        if (source instanceof SuppliedColumn
                || source instanceof Conditional
                || (source instanceof StoredColumn part && part.profile.partial)) {
            return;
        }
        BitSet codes = source instanceof StoredColumn stored
                ? stored.profile.textCodes
                : source instanceof Cut cut ? cut.textCodes : new BitSet();
        boolean possible = Cells.isText(text.cell)
                ? codes.get(Cells.code(text.cell))
                : !(source instanceof StoredColumn column) || column.profile.hasNumbers();
        if (!possible) {
            List<String> known = new ArrayList<>();
            codes.stream().forEach(code -> known.add(Wording.quoted(table.cells.text(code))));
            String absence = "no row has " + side.expr + " equal to " + text.expr;
            if (replaced == null) {
                throw new BadInputException(absence + Wording.suggestion(text.expr.toString(), known));
            }
            // New data may well be a few rows of one kind.
            warnings.add(absence);
        }
    }

    private Value call(Expr.Call call) {
        String name = call.function();
        if (name.equals("I")) {
            return bind(CallArguments.only(call));
        }
        if (name.equals("factor") || name.equals("as.factor") || name.equals("relevel")) {
            return Categories.of(call, this);
        }
        if (FittedCall.FUNCTIONS.contains(name)) {
            return new FittedCall(call, this).bind();
        }
        PanelCall panel = PanelCall.of(call);
        if (panel != null) {
            Value value = panelValues.containsKey(call) ? panelValues.get(call) : acrossRows(panel);
            panelValues.put(call, value);
            return value;
        }
        if (name.equals("is.na")) {
            return new Missingness(call, bind(CallArguments.only(call)));
        }
        if (name.equals("ifelse")) {
            CallArguments arguments = new CallArguments(call, List.of("test", "yes", "no"));
            return new Conditional(
                    call,
                    logical(arguments.required("test")),
                    withoutSlips(bind(arguments.required("yes"))),
                    withoutSlips(bind(arguments.required("no"))));
        }
        if (name.equals("pmin") || name.equals("pmax")) {
            return ofTwo(call, "y");
        }
        if (name.equals("log") && call.arguments().size() > 1) {
            return ofTwo(call, "base");
        }
        DoubleUnaryOperator function = Transform.functions().get(name);
        if (function == null) {
            throw unknownFunction(call);
        }
        return new Transform(
                call, Kind.NUMBER, function, number(CallArguments.only(call)), unbounded && LOGARITHMS.contains(name));
    }

    private Value acrossRows(PanelCall panel) {
        Value ids = bind(panel.id());
        Expr time = panel.time();
        if (time == null) {
            return new UnitMean(panel.call(), number(panel.x()), ids, averaged);
        }
        Value x = panel.isLag() ? withoutSlips(bind(panel.x())) : number(panel.x());
        Lag lag = new Lag(panel, x, ids, number(time));
        return panel.isLag() ? lag : new Operation(panel.call(), Kind.NUMBER, Operator.of("-"), x, lag);
    }

    private Value ofTwo(Expr.Call call, String second) {
        CallArguments arguments = new CallArguments(call, List.of("x", second));
        Operator operator = Operator.of(call.function());
        if (unbounded && operator == Operator.LOG_TO_BASE) {
            return new Operation(
                    call,
                    Kind.NUMBER,
                    Operator.DIVIDE,
                    new Transform(call, Kind.NUMBER, Math::log, number(arguments.required("x")), true),
                    new Transform(call, Kind.NUMBER, Math::log, number(arguments.required(second))));
        }
        return new Operation(
                call, Kind.NUMBER, operator, number(arguments.required("x")), number(arguments.required(second)));
    }

    private static BadInputException unknownFunction(Expr.Call call) {
        Set<String> known = new TreeSet<>(Transform.functions().keySet());
        known.addAll(List.of("I", "factor", "offset", "het", "absorb", "pmin", "pmax", "relevel", "ifelse", "is.na"));
        known.addAll(FittedCall.FUNCTIONS);
        known.addAll(PanelCall.FUNCTIONS);
        for (ResponseForm form : ResponseForm.values()) {
            known.add(form.function());
        }
        String name = call.function();
        if (DataDependence.isList(call)) {
            return new BadInputException(call + " can only be a list of levels, breaks or knots, or follow %in%");
        }
        if (known.contains(name)) {
            String role = List.of("offset", "het", "absorb").contains(name) ? "a term by itself" : "the whole response";
            return new BadInputException(call + " can only be " + role);
        }
        return new BadInputException("unknown function " + name + " in " + call + Wording.suggestion(name, known));
    }
}
