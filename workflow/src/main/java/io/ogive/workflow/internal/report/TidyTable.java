package io.ogive.workflow.internal.report;

import io.ogive.Marginal;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.workflow.internal.format.Csv;
import io.ogive.workflow.internal.format.EnumNames;
import java.util.List;

/** Estimates as CSV, with the column names of R's broom package and every bit of each number. */
final class TidyTable {
    private TidyTable() {}

    static String of(List<ModelColumn> models) {
        boolean several = models.size() > 1;
        // A file outlives the warning and the exit status, so it carries its own mark.
        boolean marked = !models.stream().allMatch(ModelColumn::trusted);
        boolean sampled = models.getFirst().result() instanceof Posterior;
        StringBuilder csv = new StringBuilder(several ? "model," : "")
                .append("term,estimate,std.error,")
                .append(sampled ? "conf.low,conf.high,rhat,ess" : "statistic,p.value,conf.low,conf.high")
                .append(marked ? ",status\n" : "\n");
        for (ModelColumn model : models) {
            List<String> names = model.result().names();
            for (int row = 0; row < names.size(); row++) {
                csv.append(several ? Csv.text(model.label()) + "," : "").append(Csv.text(names.get(row)));
                for (double number : numbers(model, row)) {
                    csv.append(',').append(Csv.number(number));
                }
                csv.append(marked ? "," + EnumNames.of(model.status()) : "").append('\n');
            }
        }
        return csv.toString();
    }

    private static double[] numbers(ModelColumn model, int row) {
        if (model.result() instanceof Posterior posterior) {
            Marginal m = posterior.parameters().get(row);
            return new double[] {m.mean(), m.sd(), m.lower(), m.upper(), m.rhat(), m.bulkEffectiveSize()};
        }
        Parameter p = model.parameters().get(row);
        return new double[] {p.estimate(), p.standardError(), p.z(), p.pValue(), p.lower(), p.upper()};
    }
}
