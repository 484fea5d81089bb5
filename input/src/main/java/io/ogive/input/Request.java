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
    private final List<Formula> formulas;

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
            if (formula.isTable() && equations.size() > 1) {
                throw new BadInputException("counts() is a model by itself, and cannot stand with other equations");
            }
            formulas.add(formula);
        }
        return new Request(formulas);
    }

    /** Reads the columns that the equations use, on at most {@code threads} threads. */
    public Prepared read(Path file, int threads) {
        return read(file, threads, RowDesign.PLAIN);
    }

    /** Reads the columns of the weights and clusters too. */
    public Prepared read(Path file, int threads, RowDesign design) {
        if (formulas.getFirst().isTable() && !design.columns().isEmpty()) {
            throw new BadInputException("counts() takes no weights or clusters: the counts are the rows' frequencies,"
                    + " in one multinomial sample");
        }
        try (CsvFile csv = CsvFile.open(file, threads)) {
            Header header = csv.header();
            List<Plan> plans = new ArrayList<>();
            Set<String> columns = new LinkedHashSet<>();
            boolean usesDot = false;
            for (Formula formula : formulas) {
                Plan plan = Plan.of(formula, header);
                plans.add(plan);
                columns.addAll(plan.columns());
                usesDot |= plan.terms().usesDot();
            }
            List<String> warnings = usesDot && header.names().contains("")
                    ? List.of("the dot leaves out column " + (header.names().indexOf("") + 1) + ", which has no name")
                    : List.of();
            String clusters = design.clusters();
            boolean onlyIdentifies =
                    clusters != null && !columns.contains(clusters) && !clusters.equals(design.weights());
            columns.addAll(design.columns());
            return new Prepared(csv.read(header, columns, onlyIdentifies ? clusters : null), plans, design, warnings);
        }
    }
}
