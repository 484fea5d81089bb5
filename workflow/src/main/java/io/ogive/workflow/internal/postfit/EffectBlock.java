package io.ogive.workflow.internal.postfit;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.ogive.Effect;
import io.ogive.Parameter;
import io.ogive.input.predict.EffectTable;
import io.ogive.input.predict.Setting;
import io.ogive.workflow.internal.format.Numbers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The averages of one kind on one equation, in all their settings, as a table shows them.
 *
 * @param outcomes the lines under each outcome's heading, in which a variable's stand together
 */
record EffectBlock(String title, Map<String, List<Line>> outcomes) {
    record Line(Effect effect, Parameter summary, Setting setting, long rows) {
        String label() {
            return (effect.variable() + " " + setting.phrase()).strip();
        }
    }

    static List<EffectBlock> of(EffectsReport report) {
        return grouped(report.effects().tables(), table -> List.of(table.equation(), table.kind())).values().stream()
                .map(tables -> of(tables, report))
                .toList();
    }

    private static EffectBlock of(List<EffectTable> tables, EffectsReport report) {
        EffectTable first = tables.getFirst();
        List<Line> lines = tables.stream()
                .flatMap(table -> table.effects().stream()
                        .map(effect -> new Line(effect, report.summary(effect), table.setting(), table.rows())))
                .toList();
        Map<String, List<Line>> outcomes =
                grouped(lines, line -> report.heading(line.effect.outcome(), first.equation()));
        outcomes.replaceAll((_, own) -> grouped(own, line -> line.effect.variable()).values().stream()
                .flatMap(List::stream)
                .toList());
        return new EffectBlock(
                first.meaning()
                        + (first.setting().by().isEmpty() ? " (over " + Numbers.count(first.rows(), "row") + ")" : ""),
                outcomes);
    }

    /** In the order in which the keys first occur. */
    static <T, K> Map<K, List<T>> grouped(List<T> items, Function<T, K> key) {
        return items.stream().collect(groupingBy(key, LinkedHashMap::new, toList()));
    }
}
