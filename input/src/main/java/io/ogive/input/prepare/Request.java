package io.ogive.input.prepare;

import io.ogive.input.ReadOptions;
import io.ogive.input.RowDesign;
import io.ogive.input.file.DataFile;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.table.Table;
import io.ogive.kernel.BadInputException;
import java.nio.file.Path;
import java.util.List;

/** Equations that are parsed, and ready to meet a data file. Immutable. Faults throw a {@link BadInputException}. */
public final class Request {
    /** The latent variables of a choice among four, which stands for any choice until the file is read. */
    private static final int USUAL_DIFFERENCES = 3;

    private final List<Formula> formulas;

    private Request(List<Formula> formulas) {
        this.formulas = formulas;
    }

    /** Parses equations of the form {@code [label:] response ~ terms [if condition]}. */
    public static Request of(List<String> equations) {
        return new Request(Formula.parse(equations));
    }

    /** Whether there are several latent variables, whose errors are jointly normal. */
    public boolean isSystem() {
        return formulas.size() > 1 || formulas.getFirst().isChoice();
    }

    /** About how many equations are censored or discrete. They decide what a system costs. */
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
            Outline outline = Outline.of(formulas, data.header(), design);
            Table table = data.read(
                    outline.header(),
                    outline.columns(),
                    outline.identifiers(),
                    design.namesUnits() ? design.panel() : null);
            return new Prepared(table, outline.plans(), design, outline.warnings(), null);
        }
    }
}
