import org.jspecify.annotations.NullMarked;

/** Normal tails, truncated normal moments and draws, random numbers and cross-products on the Vector API. */
@NullMarked
@SuppressWarnings("exports")
module io.ogive.kernel {
    requires io.ogive.blas;
    requires static jdk.incubator.vector;
    requires static jdk.management;
    requires static transitive org.jspecify;

    exports io.ogive.kernel;
    exports io.ogive.kernel.internal.normal to
            io.ogive.models;
    exports io.ogive.kernel.internal.scalar to
            io.ogive.models;
    exports io.ogive.kernel.internal.simd to
            io.ogive.models;
}
