package io.ogive.input.predict;

import io.ogive.Effect;
import io.ogive.input.Wording;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The differences between the averages at each value of a held variable, or in each group, and those at the first. */
final class EffectContrasts {
    private final EffectAverager averager;
    private final String name;

    /** Whether the name is of a held variable, and not of a column of groups. */
    private final boolean held;

    private EffectContrasts(EffectAverager averager, String name, boolean held) {
        this.averager = averager;
        this.name = name;
        this.held = held;
    }

    /** The tables of differences that replace some tables. A name that is both held and a group's means the held values. */
    static List<EffectTable> of(List<EffectTable> tables, String typed, EffectAverager averager) {
        if (tables.isEmpty()) {
            return tables;
        }
        Setting first = tables.getFirst().setting();
        List<String> names = Stream.concat(first.at().keySet().stream(), first.by().keySet().stream())
                .toList();
        String name = names.contains(typed)
                ? typed
                : names.stream()
                        .filter(typed::equalsIgnoreCase)
                        .findFirst()
                        .orElseThrow(
                                () -> new BadInputException("--contrast must name a variable of --at or a column of"
                                        + " --by, but is '" + typed + "'" + Wording.suggestion(typed, names)));
        return new EffectContrasts(averager, name, first.at().containsKey(name)).compare(tables);
    }

    private String value(EffectTable table) {
        return Objects.requireNonNull(
                (held ? table.setting().at() : table.setting().by()).get(name));
    }

    private Setting with(EffectTable table, String value) {
        return held ? table.setting().withAt(name, value) : table.setting().withBy(name, value);
    }

    /** Tables that differ only in this one value have the same key. */
    private List<Object> key(EffectTable table) {
        return List.of(table.equation(), table.kind(), with(table, ""));
    }

    private List<EffectTable> compare(List<EffectTable> tables) {
        Map<List<Object>, EffectTable> firsts = new HashMap<>();
        List<EffectTable> differences = new ArrayList<>();
        for (EffectTable table : tables) {
            EffectTable base = firsts.putIfAbsent(key(table), table);
            if (base != null) {
                Setting setting = with(table, value(table) + " vs " + value(base));
                differences.add(new EffectTable(
                        table.equation(),
                        table.kind(),
                        table.meaning() + ", compared across " + name,
                        table.rows() + (held ? 0 : base.rows()),
                        averager.defined(differences(base, table), table.equation() + " " + setting.phrase()),
                        setting));
            }
        }
        differences.removeIf(table -> table.effects().isEmpty());
        if (differences.isEmpty()) {
            throw new BadInputException("a contrast needs estimates at two or more values of " + name);
        }
        return differences;
    }

    private List<Effect> differences(EffectTable base, EffectTable table) {
        Map<List<String>, Effect> before = new HashMap<>();
        base.effects().forEach(effect -> before.put(List.of(effect.outcome(), effect.variable()), effect));
        List<Effect> differences = new ArrayList<>();
        for (Effect effect : table.effects()) {
            Effect from = before.get(List.of(effect.outcome(), effect.variable()));
            if (from != null) {
                differences.add(averager.difference(from, effect));
            }
        }
        return differences;
    }
}
