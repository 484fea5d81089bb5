package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.internal.data.ChoiceSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.family.Values;
import io.ogive.internal.runtime.Pace;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** The rows of a choice by case and alternative, found without the choices. Cases are in the order of their first rows. */
final class Offers {
    static final int NONE = -1;

    final List<String> alternatives;
    final int size;

    /** For each case, each alternative's row or {@link #NONE}. */
    final List<int[]> cases = new ArrayList<>();

    Offers(ChoiceSpec spec, List<String> alternatives) {
        this.alternatives = alternatives;
        ChoiceSpec.Rows rows = spec.rows();
        long all = ModelSpec.commonSize(List.of(rows.caseId(), rows.alternative(), spec.condition()));
        if (all >= Integer.MAX_VALUE) {
            throw new BadInputException(spec.name() + " has " + all + " rows, too many to group into cases");
        }
        size = (int) all;
        double[] ids = ChoiceSpec.read(rows.caseId(), size);
        double[] codes = ChoiceSpec.read(rows.alternative(), size);
        double[] wanted = ChoiceSpec.read(spec.condition(), size);
        int[] positions = rows.names().stream().mapToInt(alternatives::indexOf).toArray();
        Map<Double, int[]> byId = new HashMap<>();
        for (int row = 0; row < size; row++) {
            if (wanted[row] == 0) {
                continue;
            }
            int code = (int) codes[row];
            boolean named = code == codes[row] && code >= 0 && code < positions.length;
            if (Double.isNaN(ids[row]) || Double.isNaN(wanted[row])) {
                throw new BadInputException(
                        spec.name() + " has a case id or a condition that is missing" + locate(spec, row));
            }
            if (!named || positions[code] < 0) {
                throw new BadInputException("the model does not know the alternative "
                        + (named ? rows.names().get(code) : Values.show(codes[row])) + locate(spec, row));
            }
            int[] offer = byId.computeIfAbsent(ids[row] + 0.0, _ -> newCase());
            if (offer[positions[code]] != NONE) {
                throw new BadInputException("the alternative " + rows.names().get(code) + " is repeated in case "
                        + Values.show(ids[row]) + locate(spec, row));
            }
            offer[positions[code]] = row;
        }
    }

    private static String locate(ChoiceSpec spec, int row) {
        return " (" + spec.source().locate(row) + ")";
    }

    private int[] newCase() {
        int[] offer = new int[alternatives.size()];
        Arrays.fill(offer, NONE);
        cases.add(offer);
        return offer;
    }

    /** For each alternative, a column by case, which is zero where it is not on offer. */
    List<Column> byCase(Column column) {
        return IntStream.range(0, alternatives.size())
                .mapToObj(j -> byCase(column, offer -> offer[j]))
                .toList();
    }

    /** A column by case, as one row of each has it. */
    Column byCase(Column column, ToIntFunction<int[]> rowOfCase) {
        if (column.size() != Column.ANY_SIZE && column.size() != size) {
            throw new BadInputException("a column has " + column.size() + " rows, but the choice has " + size
                    + ", one for each case and alternative");
        }
        return new Computed(cases.size(), (from, n) -> {
            int[] rows = cases.subList((int) from, (int) from + n).stream()
                    .mapToInt(rowOfCase)
                    .toArray();
            IntSummaryStatistics span =
                    Arrays.stream(rows).filter(row -> row != NONE).summaryStatistics();
            // The rows of a case usually stand together, and one read then serves.
            boolean close = span.getCount() > 0 && span.getMax() - span.getMin() < n * alternatives.size();
            double[] cells = new double[close ? span.getMax() - span.getMin() + 1 : 1];
            if (close) {
                column.read(span.getMin(), cells.length, cells);
            }
            double[] values = new double[n];
            for (int c = 0; c < n; c++) {
                if (rows[c] != NONE && !close) {
                    column.read(rows[c], 1, cells);
                }
                values[c] = rows[c] == NONE ? 0 : cells[close ? rows[c] - span.getMin() : 0];
            }
            return values;
        });
    }

    static int firstRow(int[] offer) {
        return Arrays.stream(offer).filter(row -> row != NONE).min().orElseThrow();
    }

    /** The inverse of {@link #byCase}, with NaN in the rows that are not in use. */
    Column byRow(ByCase source) {
        return byRow(Boxes.ROWS, (from, n) -> {
            double[][] chunk = source.at((int) from, n);
            return () -> chunk;
        });
    }

    /** The same for work that threads share, so many cases at a time. */
    Column byRow(int chunkCases, Pace.Stage<double[][]> source) {
        double[] values = new double[size];
        Arrays.fill(values, Double.NaN);
        Iterator<int[]> next = cases.iterator();
        long doubles = (long) chunkCases * alternatives.size();
        Pace.current().pass("cases", cases.size(), chunkCases, doubles, source, chunk -> {
            for (int c = 0; c < chunk[0].length; c++) {
                int[] offer = next.next();
                for (int j = 0; j < offer.length; j++) {
                    if (offer[j] != NONE) {
                        values[offer[j]] = chunk[j][c];
                    }
                }
            }
        });
        return Column.of(values);
    }

    interface ByCase {
        /** For each alternative, its value in some cases. */
        double[][] at(int from, int n);
    }
}
