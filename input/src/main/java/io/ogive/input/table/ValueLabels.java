package io.ogive.input.table;

import io.ogive.input.Wording;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Names for some of a numeric column's values, as Stata keeps them. The cells stay numbers. */
public final class ValueLabels {
    public static final ValueLabels NONE = new ValueLabels(Map.of(), DoubleStream.empty());

    private final Map<Integer, String> names = new TreeMap<>();
    private final Map<String, List<Integer>> codes = new HashMap<>();

    /**
     * A label that would not tell its code from another value gets the code after it, as in {@code other (7)}.
     *
     * @param values those of the column, read only where a label spells a number
     */
    public ValueLabels(Map<Integer, String> labels, DoubleStream values) {
        new TreeMap<>(labels).forEach((code, label) -> {
            if (!label.isBlank()) {
                names.put(code, Cells.composed(label.strip()));
                codes.computeIfAbsent(names.get(code), _ -> new ArrayList<>()).add(code);
            }
        });
        Set<Long> bare = codes.keySet().stream()
                .map(Cells::decimal)
                .filter(number -> !number.isNaN() && !isLabelled(number))
                .map(Cells::key)
                .collect(Collectors.toSet());
        Set<Long> taken = bare.isEmpty()
                ? Set.of()
                : values.mapToObj(Cells::key).filter(bare::contains).collect(Collectors.toSet());
        for (Map.Entry<String, List<Integer>> entry : List.copyOf(codes.entrySet())) {
            if (entry.getValue().size() > 1 || taken.contains(Cells.key(Cells.decimal(entry.getKey())))) {
                for (int code : entry.getValue()) {
                    String name = entry.getKey() + " (" + code + ")";
                    names.put(code, name);
                    codes.putIfAbsent(name, List.of(code));
                }
            }
        }
    }

    public boolean isEmpty() {
        return names.isEmpty();
    }

    private boolean isLabelled(double cell) {
        return cell == (int) cell && names.containsKey((int) cell);
    }

    /** A cell as it appears in a name: its label, or else itself. */
    public String name(double cell, Cells cells) {
        String label = isLabelled(cell) ? names.get((int) cell) : null;
        return label == null ? cells.label(cell) : label;
    }

    /** The cell that has a {@link #name}. */
    public double cell(String name, Cells cells) {
        List<Integer> found = codes.get(name);
        return found != null && name.equals(names.get(found.getFirst())) ? found.getFirst() : cells.level(name);
    }

    /** The code that quoted text names, or the number that it spells if no label has that spelling. */
    public double code(String variable, String typed) {
        String text = Wording.literal(typed);
        String label = Cells.composed(typed.strip());
        List<Integer> found = codes.get(label);
        if (found == null) {
            if (!Double.isNaN(Cells.decimal(label))) {
                return Cells.decimal(label);
            }
            List<String> known = names.values().stream().map(Wording::quoted).toList();
            throw new BadInputException(variable + " has no value label " + text + Wording.suggestion(text, known));
        }
        if (found.size() > 1) {
            throw new BadInputException("the label " + text + " of " + variable + " stands for the codes " + found
                    + "; name a code instead");
        }
        return found.getFirst();
    }
}
