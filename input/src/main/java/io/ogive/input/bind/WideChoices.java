package io.ogive.input.bind;

import io.ogive.Column;
import io.ogive.input.ReadOptions;
import io.ogive.input.Wording;
import io.ogive.input.file.DataFile;
import io.ogive.input.file.Header;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.table.ValueLabels;
import io.ogive.input.value.Binder;
import io.ogive.input.value.ComputedColumn;
import io.ogive.input.value.Factor;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A choice file with one row a case, read as one with a row for each case and alternative. A name that is no column of the
 * file, such as {@code cost}, stands for {@code cost.bus} or {@code cost_bus} in the row of the alternative {@code bus}.
 */
public final class WideChoices implements DataFile {
    private static final List<String> SEPARATORS = List.of(".", "_", "");
    private static final String CASE = Formula.CASE.column();
    private static final String ALTERNATIVE = Formula.ALTERNATIVE.column();

    private final DataFile file;
    private final Formula formula;

    /** For each name that varies by alternative, the file's columns that start with it. */
    private final Map<String, List<String>> varying = new LinkedHashMap<>();

    private @Nullable Header own;

    private WideChoices(DataFile file, Formula formula) {
        this.file = file;
        this.formula = formula;
    }

    /** The file itself, unless the formula {@linkplain Formula#isWide is wide}. */
    public static DataFile reshaping(DataFile file, Formula formula) {
        return formula.isWide() ? new WideChoices(file, formula) : file;
    }

    /** The formula as it reads on a file. Where there is no bar and nothing varies by alternative, all terms describe the case. */
    public static Formula resolve(DataFile file, Formula formula) {
        if (!(file instanceof WideChoices wide)) {
            return formula;
        }
        if (!FormulaPlan.isBar(formula.terms()) && !wide.varies(formula.terms())) {
            return new Formula(
                    formula.label(),
                    formula.response(),
                    new Expr.Binary("|", new Expr.Numeral(0), formula.terms()),
                    formula.condition());
        }
        FormulaPlan plan = FormulaPlan.of(formula, List.of());
        if (plan.terms().usesDot() || (plan.usesDot() && !wide.varying.isEmpty())) {
            throw new BadInputException("a dot cannot tell which columns describe the alternatives; name the terms");
        }
        for (BitSet term : plan.terms().terms) {
            List<Expr> variables = plan.terms().variablesOf(term);
            if (variables.stream().noneMatch(wide::varies)) {
                variables.getFirst().columns().forEach(Objects.requireNonNull(wide.own)::requireKnown);
                throw new BadInputException(variables.getFirst()
                        + " is the same for all of a case's alternatives; put it after the bar, as in ~ cost | income");
            }
        }
        return formula;
    }

    /** Those of a table that was reshaped, in order, which are the rows of its first case. */
    public static List<String> alternatives(DataTable table) {
        Value cases = new StoredColumn(table, CASE);
        Value alternative = new StoredColumn(table, ALTERNATIVE);
        return LongStream.range(0, table.rows())
                .takeWhile(row -> cases.at(row) == 1)
                .mapToObj(row -> alternative.labels().name(alternative.at(row), table.cells))
                .toList();
    }

    private boolean varies(Expr expr) {
        return expr.columns().stream().anyMatch(name -> varying.containsKey(name) || name.equals(ALTERNATIVE));
    }

    @Override
    public Header header() {
        Header header = file.header();
        own = header;
        Set<String> used = new LinkedHashSet<>(formula.terms().columns());
        used.addAll(formula.conditionColumns());
        List<String> names = new ArrayList<>(header.names());
        for (String name : used) {
            List<String> columns = header.names().stream()
                    .filter(column -> column.regionMatches(true, 0, name, 0, name.length()))
                    .toList();
            if (name.equals(ALTERNATIVE)) {
                names.add(name);
            } else if (!header.has(name) && columns.size() > 1) {
                varying.put(name, columns);
                names.add(name);
            }
        }
        return names.size() == header.names().size() ? header : new Header(header.file(), names, header.advice());
    }

    @Override
    public DataTable read(
            Header header, Collection<String> columns, List<String> identifiers, @Nullable String spelled) {
        List<String> names = new ArrayList<>(columns);
        names.removeAll(List.of(CASE, ALTERNATIVE));
        Set<String> stored = new LinkedHashSet<>();
        names.forEach(name -> stored.addAll(varying.getOrDefault(name, List.of(name))));
        try (DataTable wide = file.read(Objects.requireNonNull(own), stored, identifiers, null)) {
            ValueLabels labels = ValueLabels.NONE;
            if (formula.response().outcome() instanceof Expr.Name(String response)) {
                labels = wide.labels.getOrDefault(response, labels);
            } else if (stored.containsAll(formula.response().columns())) {
                labels = new Binder(wide).bind(formula.response().outcome()).labels();
            }
            List<String> alternatives = offered(wide);
            Column[][] sources = new Column[names.size() + 2][alternatives.size()];
            for (int j = 0; j < alternatives.size(); j++) {
                double cell = labels.cell(alternatives.get(j), wide.cells);
                for (int c = 0; c < names.size(); c++) {
                    String name = names.get(c);
                    sources[c][j] = new StoredColumn(
                            wide,
                            varying.containsKey(name)
                                    ? columnOf(name, alternatives.get(j), wide.cells.label(cell))
                                    : name);
                }
                sources[names.size()][j] = ComputedColumn.byRow(row -> row + 1.0);
                sources[names.size() + 1][j] = ComputedColumn.byRow(_ -> cell);
            }
            names.addAll(List.of(CASE, ALTERNATIVE));
            // What is text in the file stays text, even if it is spelled NA.
            List<String> kept = wide.cells.dictionary().keySet().stream()
                    .filter(text -> !text.isBlank() && Cells.isMissing(Cells.outsideDictionary(text)))
                    .toList();
            DataTable table = new DataTable(names, ReadOptions.onThreads(1).notMissing(kept));
            table.labels.putAll(wide.labels);
            table.labels.put(ALTERNATIVE, labels);
            for (int c = 0; c < names.size(); c++) {
                if (sources[c][0] instanceof StoredColumn first) {
                    table.labels.put(names.get(c), first.labels());
                }
            }
            return table.fill(() -> copy(wide, sources, table));
        }
    }

    /** Those that are listed, or else those that the cases which meet the condition chose. */
    private List<String> offered(DataTable wide) {
        Binder binder = new Binder(wide);
        Expr listed = formula.response().arguments().optional("levels");
        if (listed != null) {
            List<String> names = listed.parts().stream()
                    .map(level -> level instanceof Expr.Text text ? text.value().trim() : level.toString())
                    .toList();
            if (!(listed instanceof Expr.Call call && call.function().equals("c"))
                    || !listed.columns().isEmpty()
                    || names.size() < 2
                    || names.stream()
                                    .map(wide.cells::encode)
                                    .filter(cell -> !Cells.isMissing(cell))
                                    .map(Cells::key)
                                    .distinct()
                                    .count()
                            < names.size()) {
                throw new BadInputException(formula.response().expr()
                        + " must list two or more different alternatives, as in levels=c(\"car\", \"bus\")");
            }
            return names;
        }
        Expr outcome = formula.response().outcome();
        Value chosen = binder.variable(outcome);
        Expr condition = formula.condition();
        Value holds = binder.logical(condition == null || varies(condition) ? new Expr.Logical(true) : condition);
        List<String> names =
                new Factor(outcome, chosen, RowMask.where(wide.rows(), row -> holds.at(row) == 1)).labels();
        if (names.equals(List.of("0", "1")) || names.stream().allMatch(name -> Cells.truth(name) != null)) {
            throw new BadInputException(
                    outcome + " is binary; use probit(), or with a row for each case and alternative, multinomial("
                            + outcome + ", id=, alt=)");
        }
        return names;
    }

    /** Takes the alternative's name, and its code where that name is a value label. */
    private String columnOf(String name, String alternative, String code) {
        List<String> candidates = varying.getOrDefault(name, List.of());
        Set<String> found = new LinkedHashSet<>();
        for (String separator : SEPARATORS) {
            candidates.stream()
                    .filter(column -> column.equalsIgnoreCase(name + separator + alternative)
                            || column.equalsIgnoreCase(name + separator + code))
                    .forEach(found::add);
        }
        if (found.size() != 1) {
            throw new BadInputException(name + " is no column, so it needs one for each alternative, such as " + name
                    + "." + alternative + " or " + name + "_" + alternative + "; the file has "
                    + String.join(
                            ", ",
                            found.isEmpty()
                                    ? candidates.stream()
                                            .limit(Wording.MOST_LISTED)
                                            .toList()
                                    : found));
        }
        return found.iterator().next();
    }

    private static void copy(DataTable wide, Column[][] sources, DataTable table) {
        int alternatives = sources[0].length;
        long rows = wide.rows() * alternatives;
        LongFunction<String> rowNames = wide.rowNames;
        table.rowNames = rowNames == null ? null : row -> rowNames.apply(row / alternatives);
        double[][] chunk = new double[sources.length][(int) Math.min(rows, table.chunkRows)];
        double[] cell = new double[1];
        for (long from = 0; from < rows; from += table.chunkRows) {
            int count = (int) Math.min(table.chunkRows, rows - from);
            for (int i = 0; i < count; i++) {
                long row = (from + i) / alternatives;
                table.lines.add(from + i, wide.lines.of(row));
                for (int c = 0; c < sources.length; c++) {
                    sources[c][(int) ((from + i) % alternatives)].read(row, 1, cell);
                    chunk[c][i] = Cells.isText(cell[0]) ? table.cells.word(wide.cells.label(cell[0])) : cell[0];
                }
            }
            table.append(chunk, count);
        }
    }

    @Override
    public void close() {
        file.close();
    }
}
