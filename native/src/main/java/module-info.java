import org.jspecify.annotations.NullMarked;

/** Dense linear algebra for Ogive's own modules. It has no public API. */
@NullMarked
module io.ogive.blas {
    requires static transitive org.jspecify;

    exports io.ogive.blas to
            io.ogive.kernel,
            io.ogive.models;
}
