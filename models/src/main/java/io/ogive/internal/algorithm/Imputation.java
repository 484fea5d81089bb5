package io.ogive.internal.algorithm;

/** How an E-step takes its expectations. */
public sealed interface Imputation {
    Imputation EXACT = new Exact();

    /** By formula. */
    record Exact() implements Imputation {}

    /** By the average over independent draws for each row. The same key gives the same uniforms. */
    record Draws(long key, int count) implements Imputation {}

    /** By the average over those members of one normal sample that lie in each row's range. */
    record Shared(SharedSample sample) implements Imputation {}
}
