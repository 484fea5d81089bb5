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
        } catch (BadInputException failure) {
            console.error(String.valueOf(failure.getMessage()));
            return Exit.BAD_INPUT;
        } catch (NoPosteriorException failure) {
            console.error(String.valueOf(failure.getMessage()));
            return Exit.UNTRUSTWORTHY;
        } catch (IOException failure) {
            // A reader such as head has all that it wanted.
            if (!"Broken pipe".equals(failure.getMessage())) {
                console.error("cannot write to standard output: " + failure.getMessage());
            }
            return Exit.FAILED;
        } catch (UncheckedIOException failure) {
            console.error(String.valueOf(failure.getMessage()));
            return Exit.FAILED;
        } catch (RuntimeException | Error failure) {
            if (ranOutOfMemory(failure)) {
                console.error("out of memory. Use fewer rows, columns or draws, or, if the machine has memory to spare,"
                        + " raise the JVM's limit, as in OGIVE_OPTS=-Xmx8g");
            } else {
                console.fault(failure);
            }
            return Exit.FAILED;
        }
    }

    /** A failure on another thread may arrive wrapped. */
    private static boolean ranOutOfMemory(Throwable failure) {
        Throwable cause = failure.getCause();
        return failure instanceof OutOfMemoryError || (cause != null && ranOutOfMemory(cause));
    }
}
