package io.ogive.input.predict;

import io.ogive.input.RowDesign;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.predict.EffectFinder.EffectTables;
import io.ogive.input.predict.EffectFinder.Fitted;
import io.ogive.input.source.DataSource;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Answers a request: reads the file, and averages the effects in each group at each point of the held values. */
public final class EffectGrid {
    private EffectGrid() {}

    /** Refuses a request if a variable that it names, or the model, has no effect that is defined. */
    public static EffectTables of(Fitted fit, DataSource source, EffectRequest request) {
        Expr condition = request.condition() == null ? null : Formula.parseCondition(request.condition());
        Set<String> more = new LinkedHashSet<>(request.by());
        more.addAll(condition == null ? List.of() : condition.columns());
        try (NewData data = NewData.read(
                        fit.schema().texts(),
                        source,
                        fit.design(),
                        more,
                        fit.estimates().group())
                .saved(fit.schema())) {
            List<String> variables = request.variables().stream()
                    .map(name -> Variable.spelled(name, data))
                    .toList();
            RowDesign design = present(fit.design(), data);
            UsedRows used = new UsedRows(data, design);
            Subgroups groups = new Subgroups(
                    data,
                    used.any(_ -> true),
                    condition,
                    request.by().stream().distinct().toList());
            EffectAverager averager = new EffectAverager(data, used.among(groups.rows), fit, request.measure());
            // Parameters that do not fit the equations are a fault of the whole, and not of one effect.
            averager.predict(averager.base, List.of(), averager.rows.of(0));
            List<EffectTable> tables =
                    tables(averager, groups, new HeldValues(data, averager.rows, request.at()), variables);
            requireServed(averager, tables, variables, fit);
            for (String name : request.contrasts().stream().distinct().toList()) {
                tables = EffectContrasts.of(tables, name, averager);
            }
            List<String> warnings = new ArrayList<>(averager.base.warnings());
            if (design.weights() == null && fit.design().weights() != null) {
                warnings.add("the data have no column " + fit.design().weights()
                        + ", which weighted the fit, so each row counts once");
            }
            warnings.addAll(groups.warnings);
            for (int e = 0; e < data.plans.size(); e++) {
                warnings.addAll(averager.base.unseenLevels(e, fit.estimates(), averager.rows.of(e)));
            }
            warnings.addAll(averager.guesses);
            warnings.addAll(averager.omissions);
            return new EffectTables(List.copyOf(tables), used.dropped, warnings, design.weights());
        }
    }

    /** The weights and identifiers that the file has. A row that lacks its cluster, or else its unit, was not in the fit. */
    private static RowDesign present(RowDesign fitted, NewData data) {
        List<String> ids = fitted.identifiers().stream()
                .filter(data.columns::contains)
                .distinct()
                .toList();
        return new RowDesign(
                data.columns.contains(fitted.weights()) ? fitted.weights() : null,
                fitted.sampling(),
                ids.isEmpty() ? null : ids.getFirst(),
                null,
                false,
                fitted.keepsIncomplete(),
                ids.size() > 1 ? ids.get(1) : null);
    }

    private static List<EffectTable> tables(
            EffectAverager whole, Subgroups groups, HeldValues held, List<String> variables) {
        List<EffectTable> tables = new ArrayList<>();
        List<HeldValues.Point> points = held.points();
        for (Subgroups.Subgroup group : groups.list) {
            UsedRows rows = whole.rows.among(group.rows());
            for (HeldValues.Point point : points) {
                Setting setting =
                        new Setting(point.setting().at(), group.setting().by());
                try {
                    EffectAverager averager =
                            whole.in(setting, rows, point.change().apply(whole.base));
                    tables.addAll(EffectFinder.find(averager, variables, held.variables));
                } catch (BadInputException fault) {
                    throw setting.equals(Setting.NONE)
                            ? fault
                            : new BadInputException(setting.phrase() + ", " + fault.getMessage());
                }
            }
        }
        return tables;
    }

    private static void requireServed(
            EffectAverager averager, List<EffectTable> tables, List<String> variables, Fitted fit) {
        List<String> unserved = variables.stream()
                .filter(name -> !averager.served.contains(name))
                .toList();
        // That the fitted data determine none of the effects is an answer, and not a fault of the request.
        boolean undetermined =
                !averager.withheld.isEmpty() && !fit.estimates().aliases().isEmpty();
        if ((tables.isEmpty() && !undetermined) || !unserved.isEmpty()) {
            throw new BadInputException(
                    averager.omissions.isEmpty()
                            ? "the model has no effect to give"
                                    + (unserved.isEmpty() ? "" : " for " + String.join(", ", unserved))
                            : String.join("; ", averager.omissions));
        }
    }
}
