package io.ogive.workflow.internal.postfit;

import io.ogive.Parameter;
import io.ogive.input.predict.EffectRequest;
import io.ogive.input.predict.EffectRequest.Measure;
import io.ogive.input.predict.EffectTable;
import io.ogive.workflow.internal.postfit.EffectBlock.Line;
import io.ogive.workflow.internal.render.CoefficientPlot;
import io.ogive.workflow.internal.render.CoefficientPlot.Interval;
import io.ogive.workflow.internal.render.CurvePlot;
import io.ogive.workflow.internal.render.Figure;
import io.ogive.workflow.internal.render.Page;
import io.ogive.workflow.internal.render.Page.Tone;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The page of {@code effects --report}: each block's plots, along a held variable where there is one, and its table. */
final class EffectsPage {
    /** Fewer values make no curve. */
    private static final int LEAST_POINTS = 3;

    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

    private EffectsPage() {}

    static String of(EffectsReport report, String data, List<String> warnings) {
        boolean margins = report.request().measure() == Measure.MARGIN;
        Page page = new Page(margins ? "Predictive margins" : "Average effects", data)
                .code(report.saved().schema().texts());
        report.distrust().ifPresent(notice -> page.notice(Tone.BAD, notice));
        warnings.forEach(warning -> page.notice(Tone.WARNING, "Warning: " + warning));
        EffectsLayout layout = new EffectsLayout(report);
        String along = along(report.effects().tables());
        for (EffectBlock block : EffectBlock.of(report)) {
            List<Figure> figures = new ArrayList<>();
            block.outcomes()
                    .forEach((outcome, lines) -> figures.addAll(
                            along == null
                                    ? CoefficientPlot.of(
                                            outcome,
                                            lines.stream()
                                                    .map(EffectsPage::interval)
                                                    .toList(),
                                            "estimates")
                                    : curves(outcome, lines, along, report.request())));
            page.heading(block.title()).figures(figures);
            if (along == null) {
                page.table(layout.grid(block));
            } else {
                page.note("Each band joins the 95% intervals of its points.")
                        .folded("Each point with its interval", layout.grid(block));
            }
        }
        return page.facts(report.notes()).html();
    }

    /** The held variable with the most values, of those that have enough and only numbers. */
    private static @Nullable String along(List<EffectTable> tables) {
        Map<String, Set<String>> values = new LinkedHashMap<>();
        tables.forEach(table -> table.setting()
                .at()
                .forEach((name, value) ->
                        values.computeIfAbsent(name, _ -> new HashSet<>()).add(value)));
        return values.entrySet().stream()
                .filter(held -> held.getValue().size() >= LEAST_POINTS
                        && held.getValue().stream().map(EffectsPage::position).noneMatch(x -> x.isNaN()))
                .max(Comparator.comparingInt(held -> held.getValue().size()))
                .map(Map.Entry::getKey)
                .orElse(null);
    }

    /** That of a contrast is the value that it compares with the first. */
    private static double position(String value) {
        String number = value.split(" vs ", 2)[0];
        return NUMBER.matcher(number).matches() ? Double.parseDouble(number) : Double.NaN;
    }

    private static Interval interval(Line line) {
        Parameter p = line.summary();
        return new Interval(line.label(), p.estimate(), p.lower(), p.upper());
    }

    private static List<Figure> curves(String outcome, List<Line> lines, String along, EffectRequest request) {
        boolean margins = request.measure() == Measure.MARGIN;
        List<Figure> figures = new ArrayList<>();
        EffectBlock.grouped(lines, line -> line.effect().variable()).forEach((variable, own) -> {
            Map<String, List<CurvePlot.Point>> series = new LinkedHashMap<>();
            for (Line line : own) {
                Parameter p = line.summary();
                double x = position(Objects.requireNonNull(line.setting().at().get(along)));
                series.computeIfAbsent(line.setting().withoutAt(along).phrase(), _ -> new ArrayList<>())
                        .add(new CurvePlot.Point(x, p.estimate(), p.lower(), p.upper()));
            }
            figures.addAll(CurvePlot.of(
                    outcome,
                    margins ? "" : "effect of " + variable,
                    along,
                    series,
                    !margins || !request.contrasts().isEmpty()));
        });
        return figures;
    }
}
