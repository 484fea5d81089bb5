package io.ogive.bench.scale;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One run of Ogive as a process. A figure that is not known is NaN.
 *
 * @param wall seconds from the launcher's start to the process's end
 * @param peakMebibytes the most resident memory, as last read before the process ended
 * @param anonymousMebibytes the most of it that no file backs, among readings {@link #POLL_MILLISECONDS} apart
 * @param draws the draws kept, over all chains
 * @param smallestEss the smallest bulk effective sample size of any parameter
 */
record Measurement(
        double read,
        double fit,
        double wall,
        double peakMebibytes,
        double anonymousMebibytes,
        double draws,
        double smallestEss,
        String status) {
    /** The high-water mark never falls, so a reading misses only what the last interval adds. */
    private static final int POLL_MILLISECONDS = 20;

    private static final Pattern READ = Pattern.compile("\"seconds\"[^}]*\"read\"\\s*:\\s*([-+.\\dEe]+)");
    private static final Pattern FIT = Pattern.compile("\"seconds\"[^}]*\"fit\"\\s*:\\s*([-+.\\dEe]+)");
    private static final Pattern STATUS = Pattern.compile("\"status\"\\s*:\\s*\"([^\"]+)\"");
    private static final Pattern CHAINS = Pattern.compile("\"chains\"\\s*:\\s*(\\d+)");
    private static final Pattern DRAWS = Pattern.compile("\"draws\"\\s*:\\s*(\\d+)");
    private static final Pattern ESS = Pattern.compile("\"ess\"\\s*:\\s*(null|[-+.\\dEe]+)");
    private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");
    private static final Pattern ANONYMOUS = Pattern.compile("RssAnon:\\s*(\\d+) kB");

    /** Runs a command that prints Ogive's JSON, which is kept in a scratch file. Its warnings pass through. */
    static Measurement of(List<String> command, String jvmFlags, Path scratch)
            throws IOException, InterruptedException {
        long start = System.nanoTime();
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().merge("OGIVE_OPTS", jvmFlags, (given, own) -> given + " " + own);
        Process process = builder.redirectOutput(scratch.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        double peak = Double.NaN;
        double anonymous = Double.NaN;
        while (!process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
            String memory = statusOf(process);
            peak = larger(peak, number(PEAK, memory));
            anonymous = larger(anonymous, number(ANONYMOUS, memory));
        }
        double wall = (double) (System.nanoTime() - start) / 1e9;
        String json = Files.readString(scratch);
        Matcher status = STATUS.matcher(json);
        return new Measurement(
                number(READ, json),
                number(FIT, json),
                wall,
                peak / 1024,
                anonymous / 1024,
                number(CHAINS, json) * number(DRAWS, json),
                smallestEss(json),
                status.find() ? status.group(1) : "exit " + process.exitValue());
    }

    /** One size that is undefined makes the smallest so. */
    private static double smallestEss(String json) {
        return ESS.matcher(json)
                .results()
                .mapToDouble(ess -> ess.group(1).equals("null") ? Double.NaN : Double.parseDouble(ess.group(1)))
                .min()
                .orElse(Double.NaN);
    }

    /** The launcher replaces itself with the JVM, so they have one process number. */
    private static String statusOf(Process process) {
        try {
            return Files.readString(Path.of("/proc", Long.toString(process.pid()), "status"));
        } catch (IOException endedOrNotLinux) {
            return "";
        }
    }

    private static double larger(double known, double reading) {
        return Double.isNaN(known) || reading > known ? reading : known;
    }

    private static double number(Pattern pattern, String text) {
        Matcher matcher = pattern.matcher(text);
        return matcher.find() ? Double.parseDouble(matcher.group(1)) : Double.NaN;
    }
}
