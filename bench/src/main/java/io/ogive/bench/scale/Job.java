package io.ogive.bench.scale;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A command to time on files of several sizes. To add one, add a line to {@link #ALL}.
 *
 * @param command Ogive's command and its options, such as {@code sample --draws 500}
 * @param jvmFlags what to add to {@code OGIVE_OPTS}
 */
record Job(String name, Design design, String command, List<Integer> sizes, String jvmFlags) {
    static final List<Job> ALL = List.of(
            new Job("selection", Design.SELECTION, "fit", List.of(250_000, 500_000, 1_000_000, 2_000_000)),
            new Job("treatment3", Design.TREATMENT3, "fit", List.of(50_000, 100_000, 200_000)),
            new Job("treatment8", Design.TREATMENT8, "fit", List.of(2_000, 4_000, 8_000)),
            new Job("tobit5", Design.TOBIT5, "fit", List.of(100_000)),
            new Job("tobit10", Design.TOBIT10, "fit", List.of(100_000)),
            new Job("tobit20", Design.TOBIT20, "fit", List.of(2_500, 100_000, 1_000_000)),
            new Job("tobit40", Design.TOBIT40, "fit", List.of(100_000)),
            new Job("mixed50", Design.MIXED50, "fit", List.of(2_000)),
            new Job("random-tobit", Design.RANDOM_TOBIT, "fit", List.of(1_000_000)),
            new Job("crossed-probit", Design.CROSSED_PROBIT, "fit", List.of(1_000_000)),
            new Job(
                    "crossed-gibbs",
                    Design.CROSSED_PROBIT,
                    "sample --sampler gibbs --chains 2 --warmup 100 --draws 700",
                    List.of(1_000_000, 10_000_000)),
            new Job("rare-probit", Design.RARE_PROBIT, "sample", List.of(1_000_000)),
            new Job("ordered", Design.ORDERED, "sample", List.of(1_000_000)),
            new Job("sample-selection", Design.SELECTION, "sample", List.of(1_000_000)),
            new Job("large-probit", Design.LARGE_PROBIT, "sample", List.of(10_000_000)),
            new Job(
                    "large-gibbs",
                    Design.LARGE_PROBIT,
                    "sample --sampler gibbs --warmup 20 --draws 80",
                    List.of(10_000_000)),
            new Job("tobit-spilled", Design.LARGE_TOBIT, "fit --memory 1g", List.of(50_000_000), "-Xmx512m"),
            new Job("tobit-in-memory", Design.LARGE_TOBIT, "fit --memory 1t", List.of(50_000_000), "-Xmx512m"));

    Job(String name, Design design, String command, List<Integer> sizes) {
        this(name, design, command, sizes, "");
    }

    /** Reads {@code name} or {@code name=rows,rows...}. */
    static Job parse(String argument) {
        String[] parts = argument.split("=", 2);
        Job job = ALL.stream()
                .filter(known -> known.name.equals(parts[0]))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no job " + parts[0] + "; these exist: "
                        + String.join(", ", ALL.stream().map(Job::name).toList())));
        if (parts.length == 1) {
            return job;
        }
        if (!parts[1].matches("[1-9]\\d{0,8}(,[1-9]\\d{0,8})*")) {
            throw new IllegalArgumentException(
                    "sizes are counts of rows, as in " + job.name + "=1000,2000, not " + parts[1]);
        }
        return new Job(
                job.name,
                job.design,
                job.command,
                Arrays.stream(parts[1].split(",", -1)).map(Integer::valueOf).toList(),
                job.jvmFlags);
    }

    boolean samples() {
        return command.startsWith("sample");
    }

    List<String> commandLine(String launcher, Path data) {
        List<String> words = new ArrayList<>(List.of(launcher));
        words.addAll(List.of(command.split(" ")));
        words.addAll(List.of("--json", data.toString()));
        words.addAll(design.equations());
        return words;
    }
}
