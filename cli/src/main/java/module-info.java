import org.jspecify.annotations.NullMarked;

/** The command line. It has no public API. */
@NullMarked
module io.ogive.cli {
    requires com.fasterxml.jackson.core;
    requires info.picocli;
    requires io.ogive.input;
    requires io.ogive.models;
    requires me.tongfei.progressbar;
    requires static org.jspecify;

    provides System.LoggerFinder with
            io.ogive.cli.WarningLoggers;
}
