package io.ogive.workflow.internal.report;

import io.ogive.Parameter;
import io.ogive.Status;
import java.util.List;
import java.util.Map;

/**
 * One column of a paper's table, whether it holds a fit, a posterior or effects.
 *
 * @param responses of every equation, by its name
 * @param facts the lines of the foot, by their labels
 * @param problem why it cannot be trusted, if its status says so
 * @param notes sentences about this column, for under the table
 */
public record TableColumn(
        String label,
        Source source,
        List<Entry> entries,
        Map<String, String> responses,
        Map<String, String> facts,
        Status status,
        String problem,
        List<String> notes) {

    /** What the estimates are. */
    public record Source(boolean effects, boolean sampled) {}

    /** The parts of a table, from the top. */
    public enum Part {
        MEAN,
        SCALE,
        OTHER,
        RANDOM
    }

    /**
     * An estimate and its place.
     *
     * @param heading its equation or outcome, if it has one
     * @param term what it shares with the other levels of its factor
     * @param parameter under its full name
     * @param diagnostics a posterior's R-hat and effective sample size, or none
     */
    public record Entry(
            Part part,
            String heading,
            String label,
            String term,
            Parameter parameter,
            boolean fixed,
            List<Double> diagnostics) {}

    boolean trusted() {
        return status == Status.OK;
    }

    List<String> headings() {
        return entries.stream()
                .filter(entry -> entry.part == Part.MEAN)
                .map(Entry::heading)
                .distinct()
                .toList();
    }

    TableColumn with(List<Entry> chosen) {
        return new TableColumn(label, source, chosen, responses, facts, status, problem, notes);
    }
}
