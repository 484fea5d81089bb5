package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.Warning;
import io.ogive.internal.family.Values;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Groups the rows of a choice into cases, and checks them. Cases are in the order of their ids, whatever the rows'. */
final class ChoiceCases {

    /** The alternatives that some case has on offer; the first is the base. */
    final List<String> alternatives;

    final List<Warning> warnings = new ArrayList<>();
    final int count;

    /** Each case's choice, as an index among {@link #alternatives}. */
    final int[] choice;

    private final ChoiceSpec spec;
    private final int size;
    private final double[] ids;

    /** The rows in use, case after case. */
    private final int[] rows;

    /** Where each case starts in {@link #rows}, and where the last ends. */
    private final int[] starts;

    /** For each alternative, its row in each case, or -1. */
    private final int[][] offers;

    ChoiceCases(ChoiceSpec spec) {
        this.spec = spec;
        long all = spec.size();
        if (all > Integer.MAX_VALUE - ChoiceSpec.CHUNK_ROWS) {
            throw new BadInputException(spec.name() + " has " + all + " rows, too many to group into cases");
        }
        size = (int) all;
        ids = ChoiceSpec.read(spec.rows().caseId(), size);
        rows = informative(grouped(wanted()));
        starts = starts(rows);
        count = starts.length - 1;
        if (count == 0) {
            throw new BadInputException(spec.name() + " needs two or more alternatives, but no case in use has them");
        }
        int[] named = alternativeOfEachRow();
        int[] offered =
                Arrays.stream(rows).map(row -> named[row]).distinct().sorted().toArray();
        alternatives = Arrays.stream(offered).mapToObj(spec.rows().names()::get).toList();
        if (offered.length < 2 || offered.length > SystemRules.MOST_EQUATIONS + 1) {
            throw new BadInputException(spec.name() + " needs from 2 to " + (SystemRules.MOST_EQUATIONS + 1)
                    + " alternatives, but has " + offered.length);
        }
        offers = new int[offered.length][count];
        for (int[] offer : offers) {
            Arrays.fill(offer, -1);
        }
        choice = new int[count];
        double[] chosen = ChoiceSpec.read(spec.rows().chosen(), size);
        for (int c = 0; c < count; c++) {
            for (int i = starts[c]; i < starts[c + 1]; i++) {
                offer(c, Arrays.binarySearch(offered, named[rows[i]]), rows[i]);
            }
            choice[c] = Arrays.binarySearch(offered, named[chosenRow(c, chosen)]);
        }
    }

    /** The row of an alternative in a case, or -1 where it is not on offer. */
    int row(int alternative, int c) {
        return offers[alternative][c];
    }

    int firstRow(int c) {
        return rows[starts[c]];
    }

    /** A column by row, which must be usable in every row of every case. */
    double[] byRow(String name, Column column) {
        double[] values = ChoiceSpec.read(column, size);
        for (int row : rows) {
            if (!(Math.abs(values[row]) <= Values.LARGEST)) {
                throw refusal(name + " " + Values.whyUnusable(values[row]), row);
            }
        }
        return values;
    }

    /** The one value that a column has in each case. */
    double[] byCase(String name, Column column) {
        double[] values = byRow(name, column);
        requireConstant(name, values, rows);
        return IntStream.range(0, count).mapToDouble(c -> values[firstRow(c)]).toArray();
    }

    private int[] wanted() {
        double[] condition = ChoiceSpec.read(spec.condition(), size);
        int[] wanted =
                IntStream.range(0, size).filter(row -> condition[row] != 0).toArray();
        for (int row : wanted) {
            if (Double.isNaN(condition[row]) || Double.isNaN(ids[row])) {
                String what = Double.isNaN(condition[row]) ? "a condition" : "a case id";
                throw new BadInputException(spec.name() + " has " + what + " that is missing (NaN) ("
                        + spec.source().locate(row) + ")");
            }
            // Adding zero makes -0 and 0 one id.
            ids[row] += 0.0;
        }
        return wanted;
    }

    /** Sorts rows by id, and within a case in the order of the data. */
    private int[] grouped(int[] wanted) {
        double[] sorted =
                Arrays.stream(wanted).mapToDouble(row -> ids[row]).sorted().toArray();
        // A search for one value always ends at the same index, which therefore stands for the case.
        return Arrays.stream(wanted)
                .mapToLong(row -> (long) Arrays.binarySearch(sorted, ids[row]) << Integer.SIZE | row)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
    }

    /** Leaves out the cases of weight zero, and those that had no choice to make. */
    private int[] informative(int[] grouped) {
        Column column = spec.weights();
        int[] kept = grouped;
        if (column != null) {
            double[] weights = ChoiceSpec.read(column, size);
            requireConstant("the weight", weights, grouped);
            kept = Arrays.stream(grouped).filter(row -> weights[row] != 0).toArray();
        }
        int[] bounds = starts(kept);
        IntStream.Builder several = IntStream.builder();
        int singletons = 0;
        int firstSingleton = -1;
        for (int c = 0; c + 1 < bounds.length; c++) {
            if (bounds[c + 1] - bounds[c] > 1) {
                Arrays.stream(kept, bounds[c], bounds[c + 1]).forEach(several);
            } else if (singletons++ == 0) {
                firstSingleton = kept[bounds[c]];
            }
        }
        if (singletons > 0) {
            warnings.add(Warnings.of(
                    Warning.Code.ROWS_DROPPED,
                    (singletons == 1
                                    ? "1 case has only one alternative, and was dropped: "
                                    : singletons + " cases have only one alternative, and were dropped; the first is ")
                            + locate(firstSingleton)));
        }
        return several.build().toArray();
    }

    private int[] starts(int[] grouped) {
        return IntStream.rangeClosed(0, grouped.length)
                .filter(i -> i == 0 || i == grouped.length || ids[grouped[i]] != ids[grouped[i - 1]])
                .toArray();
    }

    private int[] alternativeOfEachRow() {
        double[] values = byRow("the alternative", spec.rows().alternative());
        int names = spec.rows().names().size();
        int[] indices = new int[size];
        for (int row : rows) {
            indices[row] = (int) values[row];
            if (indices[row] != values[row] || indices[row] < 0 || indices[row] >= names) {
                throw refusal(
                        "the alternative must be a whole number from 0 to " + (names - 1) + ", but is "
                                + Values.show(values[row]),
                        row);
            }
        }
        return indices;
    }

    private void offer(int c, int alternative, int row) {
        if (offers[alternative][c] >= 0) {
            throw refusal(
                    "the alternative " + alternatives.get(alternative) + " is repeated", offers[alternative][c], row);
        }
        offers[alternative][c] = row;
    }

    private int chosenRow(int c, double[] chosen) {
        int found = -1;
        for (int i = starts[c]; i < starts[c + 1]; i++) {
            int row = rows[i];
            if (chosen[row] != 0 && chosen[row] != 1) {
                throw refusal(spec.name() + " must be 0 or 1, but is " + Values.show(chosen[row]), row);
            }
            if (chosen[row] == 1 && found >= 0) {
                throw refusal("more than one alternative is chosen", found, row);
            }
            found = chosen[row] == 1 ? row : found;
        }
        if (found < 0) {
            throw refusal("no alternative is chosen", firstRow(c));
        }
        return found;
    }

    private void requireConstant(String name, double[] values, int[] grouped) {
        for (int i = 1; i < grouped.length; i++) {
            int before = grouped[i - 1];
            int row = grouped[i];
            if (ids[row] == ids[before] && Double.compare(values[row] + 0.0, values[before] + 0.0) != 0) {
                throw refusal(
                        name + " must not vary within a case, but is " + Values.show(values[before]) + " and "
                                + Values.show(values[row]),
                        before,
                        row);
            }
        }
    }

    private BadInputException refusal(String fault, int... where) {
        return new BadInputException(fault + " in " + locate(where));
    }

    /** Some rows of one case, in words. */
    private String locate(int... where) {
        List<String> locations =
                Arrays.stream(where).mapToObj(spec.source()::locate).toList();
        return "case " + Values.show(ids[where[0]]) + " (" + String.join(" and ", locations) + ")";
    }
}
