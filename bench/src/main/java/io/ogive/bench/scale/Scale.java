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
        boolean sampling = jobs.stream().anyMatch(Job::samples);
        System.out.println(
                "| Job | Rows | Read (s) | Fit (s) | Wall (s) | Read (ns a row) | Fit (ns a row) | Peak memory (MiB) | Anonymous (MiB) |"
                        + (sampling ? " Peak / data | Draws | Smallest ESS |" : "") + " Status |");
        System.out.println("| --- |" + " ---: |".repeat(sampling ? 11 : 8) + " --- |");
        boolean allOk = true;
        String written = "";
        for (Job job : jobs) {
            for (int rows : job.sizes()) {
                String wanted = job.design() + " " + rows;
                if (!wanted.equals(written)) {
                    job.design().write(data, rows);
                    written = wanted;
                }
                Measurement run = Measurement.of(job.commandLine(arguments[0], data), job.jvmFlags(), output);
                System.out.println(String.format(
                                Locale.ROOT,
                                "| %s | %,d | %.2f | %.2f | %.2f | %.0f | %.0f | %.0f | %.0f |%s %s |",
                                job.name(),
                                rows,
                                run.read(),
                                run.fit(),
                                run.wall(),
                                run.read() * 1e9 / rows,
                                run.fit() * 1e9 / rows,
                                run.peakMebibytes(),
                                run.anonymousMebibytes(),
                                sampling ? samplingCells(job, rows, run) : "",
                                run.status())
                        .replace("NaN", "."));
                allOk &= run.status().equals("ok");
            }
        }
        System.exit(allOk ? 0 : 1);
    }

    private static String samplingCells(Job job, int rows, Measurement run) {
        double dataMebibytes = (double) rows * job.design().columns() * Double.BYTES / (1 << 20);
        return String.format(
                Locale.ROOT,
                " %.2f | %,.0f | %,.0f |",
                run.peakMebibytes() / dataMebibytes,
                run.draws(),
                run.smallestEss());
    }
}
