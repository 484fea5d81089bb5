package io.ogive.input;

import io.ogive.kernel.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Equations that are parsed, and ready to meet a data file. Immutable. Faults throw a {@link BadInputException}. */
public final class Request {
    /** The latent variables of a choice among four, which stands for any choice until the file is read. */
    private static final int USUAL_DIFFERENCES = 3;

    final List<Formula> formulas;

    private Request(List<Formula> formulas) {
        this.formulas = List.copyOf(formulas);
    }

    /** Parses equations of the form {@code [label:] response ~ terms [if condition]}. */
    public static Request of(List<String> equations) {
        if (equations.isEmpty()) {
            throw new BadInputException("an equation is needed, such as 'tobit(y, lower=0) ~ x'");
        }
        List<Formula> formulas = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (String equation : equations) {
            Formula formula = Parser.parse(equation);
            if (!names.add(formula.name())) {
                throw new BadInputException(
                        "two equations are named " + formula.name() + "; give one a label, as in 'other: y ~ x'");
            }
            ResponseForm form = formula.response().form();
            if (form.standsAlone() && equations.size() > 1) {
                throw new BadInputException(
                        form.function() + "() is a model by itself, and cannot stand with other equations");
            }
            formulas.add(formula);
        }
        return new Request(formulas);
    }

    /** Whether there are several latent variables, whose errors are jointly normal. */
    public boolean isSystem() {
        return formulas.size() > 1 || formulas.getFirst().response().form() == ResponseForm.MULTINOMIAL;
    }

    /** About how many equations are not linear, and so can hide a value. They decide what a system costs. */
    public int limitedEquations() {
        int limited = 0;
        for (Formula formula : formulas) {
            limited += switch (formula.response().form()) {
                case LINEAR -> 0;
                case MULTINOMIAL -> USUAL_DIFFERENCES;
                default -> 1;
            };
        }
        return limited;
    }

    /** Refuses a model that cannot be made a {@linkplain Prepared#mixture mixture}, before any file is read. */
    public void requireMixable() {
        ResponseForm form = formulas.getFirst().response().form();
        if (form == ResponseForm.MULTINOMIAL || form == ResponseForm.COUNTS) {
            throw new BadInputException(form.function() + "() cannot have classes: a mixture takes linear, tobit(),"
                    + " probit(), ordered(), interval() or exponential() equations");
        }
    }

    /** Reads the columns that the equations use, on at most {@code threads} threads. */
    public Prepared read(Path file, int threads) {
        return read(file, threads, RowDesign.PLAIN);
    }

    /** Reads the columns of the weights, clusters and panel too. */
    public Prepared read(Path file, int threads, RowDesign design) {
        return read(file, ReadOptions.onThreads(threads), design);
    }

    /** Reads a file of any format, or standard input if its name is {@code -}. */
    public Prepared read(Path file, ReadOptions options, RowDesign design) {
        if (formulas.getFirst().isTable() && !design.columns().isEmpty()) {
            throw new BadInputException("counts() takes no weights or clusters: the counts are the rows' frequencies,"
                    + " in one multinomial sample");
        }
        try (DataFile data = DataFile.open(file, options)) {
            Outline outline = outline(data.header(), design);
            Table table = data.read(
                    outline.header(),
                    outline.columns(),
                    outline.identifiers(),
                    design.namesUnits() ? design.panel() : null);
            table.finish();
            return new Prepared(table, outline.plans(), design, outline.warnings(), null);
        }
    }

    /**
     * What the names of the columns settle, before any row is read.
     *
     * @param identifiers the columns to read of which only equality matters
     */
    record Outline(
            Header header, List<Plan> plans, Set<String> columns, List<String> identifiers, List<String> warnings) {}

    Outline outline(Header names, RowDesign design) {
        Header header = names.spelledAs(namedColumns(design));
        Set<String> responses = new LinkedHashSet<>();
        for (Formula formula : formulas) {
            responses.addAll(formula.response().columns());
        }
        List<Plan> plans = new ArrayList<>();
        Set<String> columns = new LinkedHashSet<>();
        Set<String> warnings = new LinkedHashSet<>();
        for (Formula formula : formulas) {
            Plan plan = Plan.of(formula, header, responses);
            plans.add(plan);
            columns.addAll(plan.columns());
            if (plan.usesDot()) {
                warnings.addAll(leftOutByDot(formula, header, responses));
            }
        }
        Cycles.refuse(plans);
        List<String> onlyIdentify = new ArrayList<>(design.identifiers());
        onlyIdentify.removeIf(name -> columns.contains(name) || name.equals(design.weights()));
        columns.addAll(design.columns());
        return new Outline(header, plans, columns, onlyIdentify, List.copyOf(warnings));
    }

    private Set<String> namedColumns(RowDesign design) {
        Set<String> names = new LinkedHashSet<>();
        for (Formula formula : formulas) {
            names.addAll(formula.response().expr().columns());
            names.addAll(formula.terms().columns());
            names.addAll(formula.conditionColumns());
        }
        names.addAll(design.columns());
        return names;
    }

    private static List<String> leftOutByDot(Formula formula, Header header, Set<String> responses) {
        List<String> warnings = new ArrayList<>();
        // Columns without a name after the last named one are a spreadsheet's padding.
        int nameless = header.names().indexOf("");
        if (nameless >= 0 && nameless < header.named().size()) {
            warnings.add("the dot leaves out column " + (nameless + 1) + ", which has no name");
        }
        Set<String> unnamed = new LinkedHashSet<>(responses);
        unnamed.removeAll(formula.response().expr().columns());
        unnamed.removeAll(formula.terms().columns());
        unnamed.removeAll(formula.conditionColumns());
        if (!unnamed.isEmpty()) {
            warnings.add("the dot in " + formula.name() + " leaves out the responses of other equations ("
                    + String.join(", ", unnamed) + "); name one to make it a regressor");
        }
        return warnings;
    }
}
