package io.ogive.cli;

import io.ogive.NoPosteriorException;
import io.ogive.cli.command.CommandLineParser;
import io.ogive.cli.command.Exit;
import io.ogive.cli.output.Console;
import io.ogive.cli.output.WarningLoggers;
import io.ogive.kernel.BadInputException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;

/** Runs one command, and turns every way in which it can end into a message and an exit status. */
public final class Main {

    private Main() {}

    public static void main(String[] args) {
        // Picocli would otherwise load the SQL and time libraries, for converters that no option uses.
        System.setProperty("picocli.converters.excludes", "java.*");
        // System.out hides failed writes.
        System.exit(run(new FileOutputStream(FileDescriptor.out), System.err, args));
    }

    /** Runs a command line in this process, writes UTF-8 to the two streams, and returns the exit status. */
    public static int run(OutputStream out, OutputStream err, String... args) {
        Console console = new Console(out, err);
        WarningLoggers.sendTo(console);
        return run(console, args).code;
    }

    private static Exit run(Console console, String[] args) {
        try {
            Exit exit = new CommandLineParser().run(args, console);
            console.out().flush();
            return exit;
        } catch (IOException | RuntimeException | Error failure) {
            Exit exit = explain(failure, console);
            for (Throwable later : failure.getSuppressed()) {
                Exit _ = explain(later, console);
            }
            return exit;
        }
    }

    private static Exit explain(Throwable failure, Console console) {
        switch (failure) {
            case BadInputException _ -> {
                console.error(String.valueOf(failure.getMessage()));
                return Exit.BAD_INPUT;
            }
            case NoPosteriorException _ -> {
                console.error(String.valueOf(failure.getMessage()));
                return Exit.UNTRUSTWORTHY;
            }
            case IOException _ -> {
                // A reader such as head has all that it wanted.
                if (!"Broken pipe".equals(failure.getMessage())) {
                    console.error("cannot write to standard output: " + failure.getMessage());
                }
            }
            case UncheckedIOException _ -> console.error(String.valueOf(failure.getMessage()));
            // After a signal the JVM sets the status, and the command has said what it saved.
            case CancellationException _ -> {}
            default -> {
                if (ranOutOfMemory(failure)) {
                    console.error("out of memory. If the machine is short of it, lower --memory, which sends more rows"
                            + " to disk. If it has some to spare, raise the heap's limit of "
                            + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MiB with -Xmx in OGIVE_OPTS. Or use fewer rows, columns or draws");
                } else {
                    console.fault(failure);
                }
            }
        }
        return Exit.FAILED;
    }

    /** A failure on another thread may arrive wrapped. */
    private static boolean ranOutOfMemory(Throwable failure) {
        Throwable cause = failure.getCause();
        return failure instanceof OutOfMemoryError || (cause != null && ranOutOfMemory(cause));
    }
}
