package io.ogive.cli.command;

import io.ogive.Result;
import io.ogive.cli.output.Activity;
import io.ogive.cli.output.Console;
import io.ogive.cli.output.Destination;
import io.ogive.cli.output.OutputFiles;
import io.ogive.input.prepare.FittedRows;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.source.DataSource;
import io.ogive.workflow.internal.report.FittedFigures;
import io.ogive.workflow.internal.report.HtmlReport;
import io.ogive.workflow.internal.run.AnalysisRequest;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Follows a fit or a sample: it shows the progress and the warnings, and keeps what the report and other files need. */
final class EstimationWatcher implements AnalysisRequest.Observer, AutoCloseable {
    final Activity activity;
    private final Arguments arguments;
    private final Console console;
    private final String task;
    private final Runnable finished;
    private final @Nullable Destination report;
    private @Nullable FittedRows rows;
    private @Nullable FittedFigures fitted;
    private @Nullable LongFunction<String> unitNames;

    /** Takes what to call the work, and what to do once the estimator is done, before any warning is printed. */
    EstimationWatcher(
            Arguments arguments, Console console, @Nullable Destination report, String task, Runnable finished) {
        this.task = task;
        this.finished = finished;
        this.arguments = arguments;
        this.console = console;
        this.report = report;
        activity = new Activity(console);
    }

    static @Nullable Destination report(Arguments arguments) {
        return arguments.destination(
                Option.REPORT,
                Option.START,
                Option.SAVE,
                Option.CLASS_PROBABILITIES,
                Option.SAVE_DRAWS,
                Option.CHECKPOINT);
    }

    DataSource data() {
        return DataSource.of(arguments.path(0), Reading.options(arguments).progress(activity));
    }

    @Override
    public void read(ModelFrame frame) {
        activity.turnTo(task);
        rows = report == null ? null : frame.keepRows();
        unitNames = arguments.has(Option.CLASS_PROBABILITIES) ? frame.unitNames() : null;
    }

    @Override
    public void estimated(Result result) {
        finished.run();
        activity.turnTo("Writing the results");
        fitted = rows == null ? null : FittedFigures.of(rows, result);
    }

    @Override
    public void warn(List<String> warnings) {
        console.warn(warnings);
    }

    LongFunction<String> unitNames() {
        return Objects.requireNonNull(unitNames);
    }

    /** Does nothing without {@code --report}, and then loads nothing that draws. */
    void writeReport(OutputFiles files, Function<HtmlReport, String> page) {
        if (report != null) {
            HtmlReport html = new HtmlReport(
                    HtmlReport.nameOf(arguments.path(0)), arguments.repeated(1), Objects.requireNonNull(fitted));
            files.write(report, "the report", out -> out.write(page.apply(html)));
        }
    }

    @Override
    public void close() {
        activity.close();
    }
}
