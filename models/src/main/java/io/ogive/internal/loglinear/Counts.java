package io.ogive.internal.loglinear;

import io.ogive.Column;
import io.ogive.EquationSummary;
import io.ogive.RowSource;
import io.ogive.internal.family.Values;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The observed counts, added up into one marginal table for each pattern of classified factors. */
final class Counts {
    private static final int CHUNK = 4096;

    /** Double precision counts little further than this. */
    private static final double LARGEST = 1e15;

    /** The cases that are classified by the factors of a margin, and by no others. */
    @SuppressWarnings("ArrayRecordComponent")
    record Pattern(Margin margin, double[] counts) {
        double total() {
            return Arrays.stream(counts).sum();
        }
    }

    final double total;

    /** The least positive count of any pattern. */
    final double smallest;

    private final String name;
    private final List<TableFactor> factors;
    private final int cells;
    private final RowSource source;

    /** By a bit for each factor, of which the limit on cells allows fewer than 31. */
    private final SortedMap<Integer, Pattern> patterns = new TreeMap<>();

    Counts(String name, Column counts, Contrasts model, RowSource source) {
        this.name = name;
        this.source = source;
        factors = model.factors;
        cells = model.table.size;
        read(counts);
        if (patterns.isEmpty()) {
            throw new BadInputException("the table is empty: every count in " + name + " is zero");
        }
        total = patterns().stream().mapToDouble(Pattern::total).sum();
        smallest = patterns().stream()
                .flatMapToDouble(pattern -> Arrays.stream(pattern.counts))
                .filter(count -> count > 0)
                .min()
                .orElseThrow();
    }

    Collection<Pattern> patterns() {
        return patterns.values();
    }

    /** Equation 4.2.2: each count is shared among the cells that it may lie in, in proportion to their probabilities. */
    double[] completed(double[] p) {
        double[] completed = new double[cells];
        for (Pattern pattern : patterns()) {
            double[] sums = pattern.margin.sum(p);
            for (int cell = 0; cell < cells; cell++) {
                int index = pattern.margin.indexOf(cell);
                completed[cell] += pattern.counts[index] * (p[cell] / sums[index]);
            }
        }
        return completed;
    }

    double logLikelihood(double[] p) {
        double sum = 0;
        for (Pattern pattern : patterns()) {
            double[] sums = pattern.margin.sum(p);
            sum += IntStream.range(0, sums.length)
                    .filter(index -> pattern.counts[index] > 0)
                    .mapToDouble(index -> pattern.counts[index] * StrictMath.log(sums[index]))
                    .sum();
        }
        return sum;
    }

    EquationSummary summary() {
        Pattern full = patterns.get((1 << factors.size()) - 1);
        long all = Math.round(total);
        long fully = full == null ? 0 : Math.round(full.total());
        Map<String, Long> kinds = new LinkedHashMap<>();
        kinds.put("fully classified", fully);
        kinds.put("partly classified", all - fully);
        kinds.values().removeIf(count -> count == 0);
        return new EquationSummary(name, "counts", all, kinds);
    }

    private void read(Column counts) {
        List<Column> columns = new ArrayList<>();
        factors.forEach(factor -> columns.add(factor.codes()));
        columns.add(counts);
        long rows = rows(columns);
        double[][] chunk = new double[columns.size()][CHUNK];
        for (long from = 0; from < rows; from += CHUNK) {
            int length = (int) Math.min(CHUNK, rows - from);
            for (int c = 0; c < chunk.length; c++) {
                columns.get(c).read(from, length, chunk[c]);
            }
            for (int i = 0; i < length; i++) {
                add(chunk, i, from + i);
            }
            source.release(from + length);
        }
    }

    private long rows(List<Column> columns) {
        long rows = columns.stream().mapToLong(Column::size).max().orElseThrow();
        if (rows <= 0) {
            throw new BadInputException("the table has no rows");
        }
        for (int c = 0; c < columns.size(); c++) {
            long size = columns.get(c).size();
            if (size != rows && size != Column.ANY_SIZE) {
                throw new BadInputException((c < factors.size() ? factors.get(c).name() : name) + " has " + size
                        + " rows, but another column has " + rows);
            }
        }
        return rows;
    }

    private void add(double[][] chunk, int i, long row) {
        double count = chunk[factors.size()][i];
        if (!(count >= 0 && count <= LARGEST)) {
            throw new BadInputException(source.locate(row) + ": the count " + name + " is " + fault(count));
        }
        int classified = 0;
        int index = 0;
        for (int f = factors.size() - 1; f >= 0; f--) {
            double code = chunk[f][i];
            TableFactor factor = factors.get(f);
            if (Double.isNaN(code)) {
                continue;
            }
            if (code < 0 || code >= factor.size() || code != Math.rint(code)) {
                throw new BadInputException(source.locate(row) + ": the factor " + factor.name() + " has the code "
                        + Values.show(code) + ", but its codes are the whole numbers from 0 to " + (factor.size() - 1));
            }
            classified |= 1 << f;
            index = index * factor.size() + (int) code;
        }
        if (count > 0) {
            patterns.computeIfAbsent(classified, this::emptyPattern).counts[index] += count;
        }
    }

    private static String fault(double count) {
        if (Double.isNaN(count)) {
            return "missing (NaN)";
        }
        if (Double.isInfinite(count)) {
            return "infinite";
        }
        return Values.show(count) + (count < 0 ? ", but a count cannot be negative" : ", but the limit is 1e15");
    }

    private Pattern emptyPattern(int classified) {
        if ((patterns.size() + 1L) * cells > Contrasts.MOST_VALUES) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "the table is too large: with %,d cells the limit is %,d patterns of unclassified factors",
                    cells,
                    patterns.size()));
        }
        Margin margin = new Margin(
                factors,
                IntStream.range(0, factors.size())
                        .filter(f -> (classified >> f & 1) == 1)
                        .toArray());
        return new Pattern(margin, new double[margin.size]);
    }
}
