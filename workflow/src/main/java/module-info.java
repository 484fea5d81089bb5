import org.jspecify.annotations.NullMarked;

/** Formulas on files or named columns, and what follows a fit: reports, model files, predictions, effects and tests. */
@NullMarked
module io.ogive.workflow {
    requires com.fasterxml.jackson.core;
    requires io.ogive.input;
    requires transitive io.ogive.models;

    exports io.ogive.workflow;
    exports io.ogive.workflow.internal.format to
            io.ogive.cli;
    exports io.ogive.workflow.internal.posterior to
            io.ogive.cli;
    exports io.ogive.workflow.internal.postfit to
            io.ogive.cli;
    exports io.ogive.workflow.internal.report to
            io.ogive.cli;
    exports io.ogive.workflow.internal.run to
            io.ogive.cli;
    exports io.ogive.workflow.internal.store to
            io.ogive.cli;
}
