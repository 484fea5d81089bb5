package io.ogive.workflow.internal.report;

import io.ogive.input.RowDesign;
import io.ogive.input.Wording;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.run.Analysis;
import java.util.ArrayList;
import java.util.List;

/** The lines that say which rows were dropped, and which were kept without some of their responses. */
final class RowNotes {
    /** More reasons than this share one line. */
    private static final int MOST_LINES = 5;

    /** The share of the usable rows whose loss to missing responses is worth a pointer to the option that keeps them. */
    private static final double MANY = 0.05;

    private RowNotes() {}

    static List<String> of(Analysis.Rows rows, RowDesign design) {
        List<String> lines = new ArrayList<>();
        long dropped =
                rows.dropped().values().stream().mapToLong(Long::longValue).sum();
        if (rows.dropped().size() > MOST_LINES) {
            List<String> reasons = new ArrayList<>();
            rows.dropped()
                    .forEach((reason, count) -> reasons.add(reason + " (" + Numbers.count(count.doubleValue()) + ")"));
            lines.add(dropped(dropped, rows, Wording.list(reasons)));
        } else {
            rows.dropped().forEach((reason, count) -> lines.add(dropped(count, rows, reason)));
        }
        long incomplete = rows.incomplete();
        if (incomplete > 0 && design.keepsIncomplete()) {
            lines.add("Kept " + Numbers.count(incomplete, "row")
                    + " with some responses missing, which are taken to be missing at random");
        } else if (incomplete > 0 && (double) incomplete >= MANY * (double) (rows.read() - dropped + incomplete)) {
            lines.add("With --missing-responses keep, " + Numbers.count(incomplete, "row")
                    + " dropped only for missing responses would be used");
        }
        return lines;
    }

    private static String dropped(long count, Analysis.Rows rows, String reason) {
        return "Dropped " + Numbers.count((double) count) + " of " + Numbers.count(rows.read(), "row") + ": " + reason;
    }
}
