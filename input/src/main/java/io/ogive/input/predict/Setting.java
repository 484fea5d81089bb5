package io.ogive.input.predict;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Where an average is taken. A value is spelled as in a file, and in a contrast as {@code b vs a}.
 *
 * @param at the value of each variable that is held
 * @param by the group's value in each column
 */
public record Setting(Map<String, String> at, Map<String, String> by) {
    /** All the rows, as they are. */
    public static final Setting NONE = new Setting(Map.of(), Map.of());

    Setting withAt(String name, String value) {
        return new Setting(with(at, name, value), by);
    }

    Setting withBy(String name, String value) {
        return new Setting(at, with(by, name, value));
    }

    private static Map<String, String> with(Map<String, String> values, String name, String value) {
        Map<String, String> more = new LinkedHashMap<>(values);
        more.put(name, value);
        return Collections.unmodifiableMap(more);
    }

    public Setting withoutAt(String name) {
        Map<String, String> fewer = new LinkedHashMap<>(at);
        fewer.remove(name);
        return new Setting(Collections.unmodifiableMap(fewer), by);
    }

    /** Such as {@code kids=0, age=40}; empty if nothing is held. */
    public String atLabel() {
        return label(at);
    }

    public String byLabel() {
        return label(by);
    }

    private static String label(Map<String, String> values) {
        return values.entrySet().stream()
                .map(value -> value.getKey() + "=" + value.getValue())
                .collect(joining(", "));
    }

    /** Such as {@code at kids=0 for city=yes}; empty for {@link #NONE}. */
    public String phrase() {
        return ((at.isEmpty() ? "" : "at " + atLabel()) + (by.isEmpty() ? "" : " for " + byLabel())).strip();
    }
}
