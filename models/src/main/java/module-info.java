import org.jspecify.annotations.NullMarked;

/** Estimators for models in which a normal variable is only partly seen. */
@NullMarked
module io.ogive.models {
    requires io.ogive.blas;
    requires transitive io.ogive.kernel;
    requires org.apache.commons.statistics.distribution;
    requires static jdk.management;
    requires static transitive org.jspecify;

    exports io.ogive;
    exports io.ogive.internal.levels to
            io.ogive.input;
    exports io.ogive.internal.plan to
            io.ogive.input,
            io.ogive.workflow;
    exports io.ogive.internal.rowwise to
            io.ogive.cli,
            io.ogive.input,
            io.ogive.workflow;
    exports io.ogive.internal.runtime to
            io.ogive.input,
            io.ogive.workflow;
}
