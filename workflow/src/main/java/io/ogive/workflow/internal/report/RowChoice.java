package io.ogive.workflow.internal.report;

import io.ogive.input.Wording;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.NameLists;
import io.ogive.workflow.internal.report.TableColumn.Entry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which rows a table shows, and by what names. Each name is that before any renaming.
 *
 * @param keep rows or headings; where it names none of a kind, all of that kind stay
 * @param drop rows, headings or lines of the foot
 */
public record RowChoice(List<String> keep, List<String> drop, Map<String, String> renames) {
    public static final RowChoice ALL = new RowChoice(List.of(), List.of(), Map.of());

    /** Takes the labels of the foot, which may be dropped too. */
    List<TableColumn> select(List<TableColumn> columns, Collection<String> foot) {
        List<Entry> all =
                columns.stream().flatMap(column -> column.entries().stream()).toList();
        List<String> rows = keep.stream()
                .filter(name -> all.stream().anyMatch(entry -> isRow(name, entry)))
                .toList();
        // A response may be a regressor too, and then its name means the row.
        List<String> headings =
                keep.stream().filter(name -> !rows.contains(name)).toList();
        headings.forEach(name ->
                require(all.stream().anyMatch(entry -> matches(name, entry.heading())), name, "keep", all, List.of()));
        List<String> droppedHeadings = drop.stream()
                .filter(name -> all.stream().noneMatch(entry -> isRow(name, entry)))
                .toList();
        droppedHeadings.forEach(name -> require(
                Stream.concat(all.stream().map(Entry::heading), foot.stream()).anyMatch(text -> matches(name, text)),
                name,
                "drop",
                all,
                foot));
        List<TableColumn> chosen = new ArrayList<>();
        for (TableColumn column : columns) {
            chosen.add(column.with(column.entries().stream()
                    .filter(entry -> rows.isEmpty() || rank(entry) < keep.size())
                    .filter(entry ->
                            headings.isEmpty() || headings.stream().anyMatch(name -> matches(name, entry.heading())))
                    .filter(entry -> drop.stream().noneMatch(name -> isRow(name, entry)))
                    .filter(entry -> droppedHeadings.stream().noneMatch(name -> matches(name, entry.heading())))
                    .toList()));
        }
        if (chosen.stream().allMatch(column -> column.entries().isEmpty())) {
            throw new BadInputException("the table has no estimate to show");
        }
        return chosen;
    }

    /** Refuses to rename what is neither an estimate's nor one of some other texts. */
    void checkRenames(List<TableColumn> columns, Collection<String> others) {
        List<Entry> all =
                columns.stream().flatMap(column -> column.entries().stream()).toList();
        Set<String> known = new LinkedHashSet<>(others);
        all.forEach(entry -> known.addAll(List.of(
                entry.label(), entry.term(), entry.heading(), entry.parameter().name())));
        Set<String> bare =
                new LinkedHashSet<>(known.stream().map(NameLists::bare).toList());
        renames.keySet()
                .forEach(name ->
                        require(!name.isBlank() && bare.contains(NameLists.bare(name)), name, "rename", all, others));
    }

    private static void require(boolean found, String name, String verb, List<Entry> all, Collection<String> others) {
        if (!found) {
            Set<String> known = new LinkedHashSet<>();
            all.forEach(entry -> known.addAll(List.of(entry.label(), entry.heading())));
            known.addAll(others);
            known.remove("");
            throw new BadInputException("the table has no '" + name + "' to " + verb + Wording.suggestion(name, known));
        }
    }

    /** The position of the first name that keeps it, or past the last. */
    int rank(Entry entry) {
        return IntStream.range(0, keep.size())
                .filter(i -> isRow(keep.get(i), entry))
                .findFirst()
                .orElse(keep.size());
    }

    /** Only a whole name drops a line of the foot, so that a pattern for regressors cannot. */
    boolean drops(String fact) {
        return drop.stream().anyMatch(name -> NameLists.bare(name).equals(NameLists.bare(fact)));
    }

    /** A term's new name replaces the start of each level's label. */
    String label(Entry entry) {
        String label = entry.label();
        return renamed(entry.parameter().name())
                .or(() -> renamed(label))
                .or(() -> renamed(entry.term())
                        .filter(_ -> label.startsWith(entry.term()))
                        .map(term -> {
                            String level = label.substring(entry.term().length());
                            return term + (level.startsWith(":") || level.startsWith(" ") ? "" : ": ") + level;
                        }))
                .orElse(label);
    }

    String text(String text) {
        return renamed(text).orElse(text);
    }

    Optional<String> renamed(String text) {
        String bare = NameLists.bare(text);
        return renames.entrySet().stream()
                .filter(rename -> NameLists.bare(rename.getKey()).equals(bare))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    private static boolean isRow(String name, Entry entry) {
        return matches(name, entry.label())
                || matches(name, entry.term())
                || (NameLists.split(name, '~').size() > 1
                        && (matches(name, entry.parameter().name())
                                || matches(name, entry.heading() + "~" + entry.term())));
    }

    /** A star in the pattern stands for any text. */
    private static boolean matches(String pattern, String text) {
        String[] pieces = NameLists.bare(pattern).split("\\*", -1);
        String bare = NameLists.bare(text);
        if (bare.isEmpty() || !bare.startsWith(pieces[0])) {
            return false;
        }
        int at = pieces[0].length();
        for (int i = 1; i < pieces.length - 1; i++) {
            int found = bare.indexOf(pieces[i], at);
            if (found < 0) {
                return false;
            }
            at = found + pieces[i].length();
        }
        return pieces.length == 1 ? at == bare.length() : bare.substring(at).endsWith(pieces[pieces.length - 1]);
    }
}
