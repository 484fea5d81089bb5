package io.ogive.input.formula;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The right side of an equation, expanded by the algebra of Wilkinson and Rogers (1973) as R applies it. A variable is
 * a column or a call, and a term is a set of variables.
 */
public final class Terms {
    /** Bounds the work of expanding, and of a fit, whose matrices grow as the square of this. */
    public static final int MOST_COLUMNS = 5_000;

    /** Bounds the pairs of terms that are multiplied, which a short formula can make many without making new terms. */
    private static final int MOST_PRODUCTS = 1_000_000;

    /** In order of first appearance, which is their order within a term. Some may be in no term. */
    public final List<Expr> variables = new ArrayList<>();

    /** Sets of positions in {@link #variables}, by degree and then as typed. */
    public final List<BitSet> terms;

    /** Calls of {@code offset}, by their text. */
    private final Map<String, Expr.Call> offsets = new LinkedHashMap<>();

    /** The arguments of the calls of {@code het}. */
    private final List<Expr> scaleTerms = new ArrayList<>();

    public final GroupTerms groups = new GroupTerms();

    private final Map<String, Integer> positions = new HashMap<>();
    private final List<String> dotColumns;
    private boolean intercept = true;
    private boolean removing;
    private boolean usesDot;
    private long products;
    private int groupTerms;

    /** Takes the columns for which a dot stands. */
    Terms(Expr rightSide, List<String> dotColumns) {
        this.dotColumns = dotColumns;
        terms = new ArrayList<>(expand(rightSide));
        terms.sort(Comparator.comparingInt(BitSet::cardinality));
    }

    public boolean intercept() {
        return intercept;
    }

    public boolean usesDot() {
        return usesDot;
    }

    public boolean hasOffset() {
        return !offsets.isEmpty();
    }

    /** Whether it has an offset, {@code het} or grouped effects. */
    boolean hasSpecials() {
        return hasOffset() || !scaleTerms.isEmpty() || !groups.isEmpty();
    }

    /** The sum of the offsets' arguments. There must be one. */
    public Expr offset() {
        return sum(offsets.values().stream().map(CallArguments::only).toList());
    }

    private static Expr sum(List<Expr> parts) {
        return parts.stream()
                .reduce((left, right) -> new Expr.Binary("+", left, right))
                .orElseThrow();
    }

    /** The terms of log σ, from all the calls of {@code het}; null if there is none. */
    @Nullable
    Terms scale() {
        if (scaleTerms.isEmpty()) {
            return null;
        }
        Expr sum = sum(scaleTerms);
        Terms scale = new Terms(sum, dotColumns);
        scale.groups.refuse("cannot stand in het(): groups shift the mean, and not the standard deviation");
        if (scale.terms.isEmpty() || scale.hasOffset() || !scale.scaleTerms.isEmpty()) {
            throw new BadInputException("het(" + sum + ") must hold at least one term, and no offset() or het()");
        }
        return scale;
    }

    /** The variables that are in some term, by position. */
    public List<Expr> inUse() {
        BitSet used = new BitSet();
        terms.forEach(used::or);
        return variablesOf(used);
    }

    public List<Expr> variablesOf(BitSet term) {
        return term.stream().mapToObj(variables::get).toList();
    }

    /** The variables in the terms that remain, and then the offsets. */
    List<Expr> regressors() {
        List<Expr> regressors = new ArrayList<>(inUse());
        regressors.addAll(offsets.values());
        return regressors;
    }

    private Set<BitSet> expand(Expr expr) {
        Set<BitSet> result = new LinkedHashSet<>();
        if (GroupTerms.isRandom(expr) || GroupTerms.isAbsorb(expr)) {
            if (removing) {
                throw new BadInputException(expr + " cannot be removed; leave it out");
            }
            groups.add(expr);
            groupTerms++;
        } else if (expr instanceof Expr.Brackets brackets) {
            return expand(brackets.inner());
        } else if (expr instanceof Expr.Binary binary) {
            return combine(binary);
        } else if (expr instanceof Expr.Unary unary && !unary.operator().equals("!")) {
            return unary.operator().equals("+") ? expand(unary.operand()) : without(result, unary.operand());
        } else if (expr instanceof Expr.Numeral number && (number.value() == 0 || number.value() == 1)) {
            intercept = (number.value() == 1) != removing;
        } else if (expr instanceof Expr.Dot) {
            usesDot = true;
            requireFew(dotColumns.size());
            spend(dotColumns.size());
            for (String column : dotColumns) {
                result.add(termOf(new Expr.Name(column)));
            }
        } else if (expr instanceof Expr.Call call && call.function().equals("offset")) {
            if (removing) {
                throw new BadInputException(call + " cannot be removed; to subtract it, negate its argument");
            }
            requireOneSum(call);
            offsets.put(call.toString(), call);
        } else if (expr instanceof Expr.Call call && call.function().equals("het")) {
            if (removing) {
                throw new BadInputException(call + " cannot be removed; leave it out");
            }
            requireOneSum(call);
            scaleTerms.add(CallArguments.only(call));
        } else if (expr instanceof Expr.Name || expr instanceof Expr.Call) {
            result.add(termOf(expr));
        } else {
            throw notATerm(expr);
        }
        return result;
    }

    static void requireOneSum(Expr.Call call) {
        if (call.arguments().size() > 1 && call.arguments().stream().allMatch(argument -> argument.name() == null)) {
            throw new BadInputException(
                    call + " takes one argument; write " + call.function() + "(" + sum(call.parts()) + ")");
        }
    }

    private Set<BitSet> combine(Expr.Binary binary) {
        return switch (binary.operator()) {
            case "+" -> union(expand(binary.left()), expand(binary.right()));
            case "-" -> without(expand(binary.left()), binary.right());
            case ":" -> product(crossable(binary.left()), crossable(binary.right()));
            case "*" -> {
                Set<BitSet> left = crossable(binary.left());
                Set<BitSet> right = crossable(binary.right());
                Set<BitSet> both = product(left, right);
                yield union(union(left, right), both);
            }
            case "/" -> {
                Set<BitSet> left = crossable(binary.left());
                BitSet outer = new BitSet();
                left.forEach(outer::or);
                yield union(left, product(Set.of(outer), crossable(binary.right())));
            }
            case "%in%" -> {
                if (binary.right().columns().isEmpty()) {
                    throw new BadInputException(binary + " is not a term; write I(" + binary + ")");
                }
                yield product(crossable(binary.left()), crossable(binary.right()));
            }
            case "^" -> power(binary);
            case "|", "||" ->
                throw new BadInputException(
                        binary + " is not a term; write random effects in brackets, as in x + (1 | g),"
                                + " fixed effects as x + absorb(g), and a condition inside I()");
            default -> throw notATerm(binary);
        };
    }

    private Set<BitSet> power(Expr.Binary binary) {
        Set<BitSet> base = crossable(binary.left());
        // R reads x^2 as x without a word, which is never what was meant.
        if (base.size() == 1
                || !(binary.right() instanceof Expr.Numeral(double degree))
                || degree < 1
                || degree != Math.rint(degree)) {
            throw notATerm(binary);
        }
        Set<BitSet> result = base;
        for (int i = 1; i < Math.min(degree, base.size()); i++) {
            result = product(base, result);
        }
        return result;
    }

    /** Expands one side of an interaction, in which a number, an offset or {@code het} has no meaning. */
    private Set<BitSet> crossable(Expr expr) {
        int specialBefore = offsets.size() + scaleTerms.size();
        int groupsBefore = groupTerms;
        Set<BitSet> result = expand(expr);
        if (groupTerms > groupsBefore) {
            throw new BadInputException(expr + " cannot be part of an interaction; write (1 + x | g) for a slope that"
                    + " varies by group, and (1 | a:b) or absorb(a:b) for the combinations of two factors");
        }
        if (result.isEmpty() || offsets.size() + scaleTerms.size() > specialBefore) {
            throw new BadInputException(expr + " cannot be part of an interaction; arithmetic goes inside I()");
        }
        return result;
    }

    private Set<BitSet> without(Set<BitSet> kept, Expr removed) {
        removing = !removing;
        kept.removeAll(expand(removed));
        removing = !removing;
        return kept;
    }

    private static Set<BitSet> union(Set<BitSet> growing, Set<BitSet> more) {
        growing.addAll(more);
        requireFew(growing.size());
        return growing;
    }

    private static void requireFew(int terms) {
        if (terms > MOST_COLUMNS) {
            throw new BadInputException("the equation expands to more than " + MOST_COLUMNS + " terms");
        }
    }

    private void spend(int count) {
        products += count;
        if (products > MOST_PRODUCTS) {
            throw new BadInputException(
                    "expanding the equation takes more than " + MOST_PRODUCTS + " products of terms");
        }
    }

    private Set<BitSet> product(Set<BitSet> left, Set<BitSet> right) {
        Set<BitSet> result = new LinkedHashSet<>();
        for (BitSet a : left) {
            spend(right.size());
            for (BitSet b : right) {
                BitSet both = (BitSet) a.clone();
                both.or(b);
                result.add(both);
            }
            if (result.size() > MOST_COLUMNS) {
                throw new BadInputException("the interactions expand to more than " + MOST_COLUMNS + " terms");
            }
        }
        return result;
    }

    private BitSet termOf(Expr variable) {
        Integer known = positions.putIfAbsent(variable.toString(), variables.size());
        BitSet term = new BitSet();
        term.set(known == null ? variables.size() : known);
        if (known == null) {
            variables.add(variable);
        }
        return term;
    }

    private static BadInputException notATerm(Expr expr) {
        String advice = expr instanceof Expr.Text(String name)
                ? "an odd column name goes in backticks, as in `" + name + "`"
                : "arithmetic and comparisons go inside I(), as in I(x^2), I(2 * x) or I(x > 0)";
        return new BadInputException(expr + " is not a term; " + advice);
    }
}
