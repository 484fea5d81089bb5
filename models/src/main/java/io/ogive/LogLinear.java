package io.ogive;

import io.ogive.internal.fit.Estimation;
import io.ogive.internal.loglinear.TableFactor;
import io.ogive.internal.loglinear.TableProblem;
import io.ogive.internal.runtime.Call;
import java.util.List;
import java.util.stream.Stream;

/**
 * A hierarchical log-linear model for a table in which some cases are only partly classified (van Dyk, Meng and Rubin
 * 1995, section 4.2). Immutable: each method returns a changed copy.
 *
 * <p>A cell's log probability is the sum of its terms, less a constant. A row adds its count times the log of the summed
 * probabilities of the cells that it may be in.
 *
 * <p>The coefficients are sum contrasts, named like {@code n~care1:clinic1}, and {@link Fit#derived} has the cell
 * probabilities. The log-likelihood leaves out the multinomial constant.
 *
 * {@snippet :
 * Fit fit = LogLinear.of(counts)
 *         .factor("care", List.of("less", "more"), care)
 *         .factor("clinic", List.of("A", "B"), clinic)
 *         .term("care").term("clinic").term("care", "clinic")
 *         .fit();
 * }
 */
public final class LogLinear implements Estimator {
    private final Column counts;
    private final List<TableFactor> factors;
    private final List<List<String>> terms;
    private final String name;
    private final RowSource source;

    private LogLinear(
            Column counts, List<TableFactor> factors, List<List<String>> terms, String name, RowSource source) {
        this.counts = counts;
        this.factors = factors;
        this.terms = terms;
        this.name = name;
        this.source = source;
    }

    /** Takes the number of cases in each row. Rows that repeat are added, and a cell with no row is empty. */
    public static LogLinear of(Column counts) {
        return new LogLinear(counts, List.of(), List.of(), "n", new RowSource() {});
    }

    /** Adds a dimension. A row's code is the index of its level, from 0, or NaN if the row is not classified by it. */
    public LogLinear factor(String name, List<String> levels, Column codes) {
        return new LogLinear(counts, with(factors, new TableFactor(name, levels, codes)), terms, this.name, source);
    }

    /** Adds a main effect or an interaction. Terms are reported in the order in which they are added. */
    public LogLinear term(String... factorNames) {
        return new LogLinear(counts, factors, with(terms, List.of(factorNames)), name, source);
    }

    /** The name of the counts, which begins each coefficient's name; {@code n} by default. */
    public LogLinear named(String value) {
        return new LogLinear(counts, factors, terms, value, source);
    }

    /** Where the rows come from, so that a message can locate a row. */
    public LogLinear source(RowSource value) {
        return new LogLinear(counts, factors, terms, name, value);
    }

    @Override
    public Fit fit(Fitting options) {
        return Call.of(options)
                .run(() -> Estimation.fit(new TableProblem(name, counts, factors, terms, source), options));
    }

    private static <T> List<T> with(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }
}
