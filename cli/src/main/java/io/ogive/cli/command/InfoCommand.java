package io.ogive.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ogive.cli.output.Console;
import io.ogive.kernel.Backend;
import io.ogive.kernel.Kernel;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.JsonWriter;
import io.ogive.workflow.internal.report.JsonReport;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;

/** {@code ogive info}: what a large job would run on. */
final class InfoCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "info",
                "Show the version, and the JDK, kernel, BLAS and threads that a large job gets.",
                "ogive info --json",
                List.of(),
                List.of(Option.JSON, Option.THREADS, Option.KERNEL));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        int threads = arguments.threads();
        Backend backend = arguments.kernel().backend();
        String jdk = Runtime.version() + " (" + System.getProperty("java.vendor") + ")";
        String platform = System.getProperty("os.name") + " " + System.getProperty("os.arch");
        if (arguments.has(Option.JSON)) {
            String version = version();
            console.out().write(JsonWriter.of(json -> {
                json.put("version", version).put("jdk", jdk).put("platform", platform);
                JsonReport.ending(json, console.warnings(), backend, threads);
            }));
        } else {
            String width = backend.kernel() == Kernel.VECTOR
                    ? ", " + backend.lanes() + " lanes (" + backend.lanes() * Double.SIZE + " bits)"
                    : "";
            console.out()
                    .append("Ogive:    " + version() + "\n")
                    .append("JDK:      " + jdk + "\n")
                    .append("Platform: " + platform + "\n")
                    .append("Kernel:   " + EnumNames.of(backend.kernel()) + width + "\n")
                    .append("BLAS:     " + backend.blas() + "\n")
                    .append("Threads:  " + threads + "\n");
        }
        return Exit.DONE;
    }

    static String version() throws IOException {
        try (InputStream in = Objects.requireNonNull(InfoCommand.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), UTF_8).strip();
        }
    }
}
