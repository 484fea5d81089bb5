package io.ogive.bench.papers;

import io.ogive.Method;
import java.util.ArrayList;
import java.util.List;

/** The command {@code bench/papers [--samples N] [study...]}. */
public final class Papers {
    private static final List<Study> STUDIES = List.of(
            new RuudSimulations(155),
            new RuudRaces(101),
            new KamionkaDurations(1_000),
            new SmithRamirezTreatments(Method.AUTO, 500),
            new SmithRamirezTreatments(Method.MCEM, 500),
            new SequentialCoverage(500),
            new PanelSelection(1_000),
            new WideCoverage(Method.PAIRWISE, 2_000),
            new WideCoverage(Method.AUTO, 500),
            new WideAccuracy(8_192));

    private Papers() {}

    public static void main(String[] arguments) {
        List<Study> chosen;
        try {
            chosen = choose(List.of(arguments));
        } catch (IllegalArgumentException wrong) {
            System.err.println(wrong.getMessage());
            System.exit(2);
            return;
        }
        chosen.forEach(study -> System.out.println(study.report()));
    }

    static List<Study> choose(List<String> arguments) {
        List<String> names = new ArrayList<>(arguments);
        int option = names.indexOf("--samples");
        if (option < 0) {
            return names.isEmpty() ? STUDIES : names.stream().map(Papers::named).toList();
        }
        names.remove(option);
        String count = option < names.size() ? names.remove(option) : "";
        if (!count.matches("\\d{1,9}") || Integer.parseInt(count) < 2) {
            throw new IllegalArgumentException("--samples needs a whole number from 2 up, but has '" + count + "'");
        }
        return choose(names).stream()
                .map(study -> study.repeated(Integer.parseInt(count)))
                .toList();
    }

    private static Study named(String name) {
        List<String> known = STUDIES.stream().map(Study::name).toList();
        if (!known.contains(name)) {
            throw new IllegalArgumentException(
                    "there is no study " + name + "; these exist: " + String.join(", ", known));
        }
        return STUDIES.get(known.indexOf(name));
    }
}
