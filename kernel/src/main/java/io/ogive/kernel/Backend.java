package io.ogive.kernel;

/**
 * What a job ran on. One seed gives the same bits wherever the back end and the kind of processor are the same.
 *
 * @param kernel {@link Kernel#VECTOR} or {@link Kernel#SCALAR}
 * @param lanes doubles in one vector; 1 for the scalar kernel
 * @param blas the linear algebra library and its version, or {@code "plain Java"}
 */
public record Backend(Kernel kernel, int lanes, String blas) {}
