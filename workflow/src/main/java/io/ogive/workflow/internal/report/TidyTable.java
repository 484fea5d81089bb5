package io.ogive.workflow.internal.report;

import io.ogive.Parameter;
import io.ogive.workflow.internal.format.Csv;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.report.TableColumn.Entry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Estimates as CSV, with the column names of R's broom package and every bit of each number. */
final class TidyTable {
    private TidyTable() {}

    static String of(List<TableColumn> columns, RowChoice choice) {
        boolean several = columns.size() > 1;
        // A file outlives the warning and the exit status, so it carries its own mark.
        boolean marked = !columns.stream().allMatch(TableColumn::trusted);
        boolean sampled = columns.stream().anyMatch(column -> column.source().sampled());
        boolean tested = columns.stream().anyMatch(column -> !column.source().sampled());
        StringBuilder csv = new StringBuilder(several ? "model," : "")
                .append("term,estimate,std.error,")
                .append(tested ? "statistic,p.value," : "")
                .append(sampled ? "conf.low,conf.high,rhat,ess" : "conf.low,conf.high")
                .append(marked ? ",status\n" : "\n");
        for (TableColumn column : columns) {
            for (Entry entry : column.entries().stream()
                    .sorted(Comparator.comparingInt(choice::rank))
                    .toList()) {
                csv.append(several ? Csv.text(column.label()) + "," : "").append(Csv.text(term(entry, choice)));
                for (double number : numbers(entry, tested, sampled)) {
                    csv.append(',').append(Csv.number(number));
                }
                csv.append(marked ? "," + EnumNames.of(column.status()) : "").append('\n');
            }
        }
        return csv.toString();
    }

    private static String term(Entry entry, RowChoice choice) {
        String label = choice.label(entry);
        boolean headed = entry.part() == TableColumn.Part.MEAN || entry.part() == TableColumn.Part.SCALE;
        String heading = choice.text(entry.heading());
        if (label.equals(entry.label()) && heading.equals(entry.heading())) {
            return entry.parameter().name();
        }
        return headed ? heading + "~" + label : label;
    }

    private static List<Double> numbers(Entry entry, boolean tested, boolean sampled) {
        Parameter p = entry.parameter();
        List<Double> numbers = new ArrayList<>(List.of(p.estimate(), p.standardError()));
        if (tested) {
            numbers.addAll(List.of(p.z(), p.pValue()));
        }
        numbers.addAll(List.of(p.lower(), p.upper()));
        if (sampled) {
            numbers.addAll(entry.diagnostics().isEmpty() ? List.of(Double.NaN, Double.NaN) : entry.diagnostics());
        }
        return numbers;
    }
}
