import org.jspecify.annotations.NullMarked;

/** The command line. It has no public API. */
@NullMarked
module io.ogive.cli {
    requires info.picocli;
    requires io.ogive.input;
    requires io.ogive.models;
    requires io.ogive.workflow;
    requires me.tongfei.progressbar;
    requires static org.jspecify;

    provides System.LoggerFinder with
            io.ogive.cli.output.WarningLoggers;
}
