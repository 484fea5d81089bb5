package io.ogive.cli.command;

import io.ogive.cli.output.Activity;
import io.ogive.cli.output.Console;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.posterior.ComparisonReport;
import io.ogive.workflow.internal.store.PosteriorFile;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** {@code ogive compare}: saved posteriors, by how well each would predict new rows. */
final class CompareCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "compare",
                "Compare saved posteriors by leave-one-out and WAIC.",
                "ogive compare examples/fair.csv narrow.json wide.json",
                List.of(
                        new Operand("DATA", "The file that was sampled.", false),
                        new Operand("POSTERIOR", "A file from sample --save.", true)),
                Reading.after(Option.USE_DRAWS, Option.JSON, Option.THREADS, Option.KERNEL));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        List<String> files = arguments.repeated(1);
        Path data = arguments.path(0);
        if (files.size() > 1 && data.toString().equals("-")) {
            throw new BadInputException("the data are read once for each posterior, so they cannot be standard input");
        }
        int draws = arguments.count(Option.USE_DRAWS, 2, Integer.MAX_VALUE);
        ComparisonReport report;
        try (Activity activity = new Activity(console)) {
            List<SavedPosterior> posteriors =
                    files.stream().map(Arguments::path).map(PosteriorFile::read).toList();
            activity.turnTo("Leaving out each row");
            report = ComparisonReport.of(files, posteriors, arguments.data(data), draws, arguments.fitting());
        }
        console.warn(report.warnings());
        console.out().write(arguments.has(Option.JSON) ? report.json(console.warnings()) : report.text());
        return Exit.DONE;
    }
}
