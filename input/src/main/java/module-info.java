import org.jspecify.annotations.NullMarked;

/**
 * Data files and formulas, turned into equations for the workflow module. It is not meant for users'
 * programs, and makes no promise of compatibility from one release to the next.
 */
@NullMarked
module io.ogive.input {
    requires ch.randelshofer.fastdoubleparser;
    requires com.fasterxml.aalto;
    requires de.siegmar.fastcsv;
    requires dev.hardwood.core;
    requires java.logging;
    requires java.xml;
    requires org.apache.commons.compress;
    requires transitive io.ogive.models;

    exports io.ogive.input to
            io.ogive.cli,
            io.ogive.workflow;
    exports io.ogive.input.predict to
            io.ogive.cli,
            io.ogive.workflow;
    exports io.ogive.input.prepare to
            io.ogive.cli,
            io.ogive.workflow;
    exports io.ogive.input.source to
            io.ogive.cli,
            io.ogive.workflow;
}
