package io.ogive.bench.scale;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The command {@code bench/scale [job...]}. It fails if any run does not end with the status {@code ok}. */
public final class Scale {
    private Scale() {}

    /** Takes the launcher's path, and then the jobs. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<Job> jobs;
        try {
            jobs = arguments.length == 1
                    ? Job.ALL
                    : Arrays.stream(arguments).skip(1).map(Job::parse).toList();
        } catch (IllegalArgumentException mistake) {
            System.err.println(mistake.getMessage());
            System.exit(2);
            return;
        }
        Path folder = Files.createTempDirectory("ogive-scale");
        Path data = folder.resolve("data.csv");
        Path output = folder.resolve("output.json");
        // These are removed in reverse order, after an interrupt too.
        List.of(folder, data, output).forEach(path -> path.toFile().deleteOnExit());
        System.out.println("| Job | Rows | Read (s) | Fit (s) | Wall (s) | Peak memory (MiB) | Status |");
        System.out.println("| --- | ---: | ---: | ---: | ---: | ---: | --- |");
        boolean allOk = true;
        for (Job job : jobs) {
            for (int rows : job.sizes()) {
                job.design().write(data, rows);
                Measurement run = Measurement.of(job.commandLine(arguments[0], data), output);
                System.out.println(String.format(
                                Locale.ROOT,
                                "| %s | %,d | %.2f | %.2f | %.2f | %.0f | %s |",
                                job.name(),
                                rows,
                                run.read(),
                                run.fit(),
                                run.wall(),
                                run.peakMebibytes(),
                                run.status())
                        .replace("NaN", "."));
                allOk &= run.status().equals("ok");
            }
        }
        System.exit(allOk ? 0 : 1);
    }
}
