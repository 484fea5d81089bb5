package io.ogive.cli;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.Sampling;
import io.ogive.cli.render.Page;
import io.ogive.input.prepare.FittedRows;
import io.ogive.input.prepare.Prepared;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The file of {@code --report}. Without the option it does nothing, and loads nothing that draws. */
final class ReportFile {
    private static final List<Option> OTHER_OUTPUTS =
            List.of(Option.SAVE, Option.CLASS_PROBABILITIES, Option.SAVE_DRAWS, Option.CHECKPOINT);

    private final Arguments arguments;
    private final @Nullable Destination destination;
    private @Nullable FittedFigures fitted;

    /** Checks the place, before the data are read. */
    ReportFile(Arguments arguments) {
        this.arguments = arguments;
        destination = arguments.destination(Option.REPORT);
        if (destination == null) {
            return;
        }
        WholeFile file = new WholeFile(destination);
        file.requireApartFromInputs(arguments);
        for (Option option : OTHER_OUTPUTS) {
            Destination other = arguments.destination(option);
            if (other != null) {
                file.requireApartFrom(other.target(), "the file of " + option.flag());
            }
        }
    }

    /** The same estimator, which also compares its result with the rows while they are still there. */
    <R extends Result> Function<Prepared, R> noting(Function<Prepared, R> estimator) {
        if (destination == null) {
            return estimator;
        }
        return data -> {
            FittedRows rows = data.keepRows();
            R result = estimator.apply(data);
            fitted = FittedFigures.of(rows, result);
            return result;
        };
    }

    void write(Job<Fit> job, Fitting options, Console console) throws IOException {
        if (destination != null) {
            write(destination, report(console).fit(job, options));
        }
    }

    void write(Job<Posterior> job, Sampling options, Console console) throws IOException {
        if (destination != null) {
            write(destination, report(console).posterior(job, options));
        }
    }

    private HtmlReport report(Console console) throws IOException {
        // A file that cannot be written should not cost the estimates.
        console.out().flush();
        // A page gets passed around, so it does not tell the folder.
        Path data = arguments.path(0);
        String name = Objects.requireNonNullElse(data.getFileName(), data).toString();
        return new HtmlReport(
                name.equals("-") ? "standard input" : name,
                arguments.repeated(1),
                console.warnings(),
                Objects.requireNonNull(fitted));
    }

    private static void write(Destination destination, Page page) {
        new WholeFile(destination).writeText("the report", out -> out.write(page.html()));
    }
}
