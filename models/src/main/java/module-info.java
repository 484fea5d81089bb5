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
}
