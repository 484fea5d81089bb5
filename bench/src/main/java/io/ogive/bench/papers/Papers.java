package io.ogive.bench.papers;

import java.util.List;

/** The command {@code bench/papers [study...]}. */
public final class Papers {
    private static final List<Study> STUDIES =
            List.of(new RuudSimulations(155), new RuudRaces(101), new KamionkaDurations(1_000));

    private Papers() {}

    public static void main(String[] arguments) {
        List<String> known = STUDIES.stream().map(Study::name).toList();
        List<String> chosen = arguments.length == 0 ? known : List.of(arguments);
        for (String name : chosen) {
            if (!known.contains(name)) {
                System.err.println("there is no study " + name + "; these exist: " + String.join(", ", known));
                System.exit(2);
            }
        }
        for (String name : chosen) {
            System.out.println(STUDIES.get(known.indexOf(name)).report());
        }
    }
}
