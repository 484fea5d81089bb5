package io.ogive.internal.grouped;

import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One factor, or two of which one is nested in the other, so that the outer levels are independent groups. A single factor is
 * inner, and each of its levels is a group with no effects of its own.
 *
 * @param parents for each inner level, its group
 */
@SuppressWarnings("ArrayRecordComponent")
record Hierarchy(@Nullable RandomFactor outer, RandomFactor inner, int[] parents) {
    /** In more dimensions, even three nodes in each are too many. */
    static final int MOST_DIMENSIONS = 6;

    /** Empty where quadrature does not apply. */
    static Optional<Hierarchy> of(RandomDesign design) {
        List<RandomFactor> factors = new ArrayList<>(design.factors());
        if (factors.size() > 2 || factors.stream().mapToInt(RandomFactor::size).sum() > MOST_DIMENSIONS) {
            return Optional.empty();
        }
        factors.sort(Comparator.comparingInt(factor -> factor.grouping.size()));
        RandomFactor inner = factors.getLast();
        return factors.size() == 1
                ? Optional.of(new Hierarchy(null, inner, Vectors.range(0, inner.grouping.size())))
                : inner.grouping
                        .within(factors.getFirst().grouping)
                        .map(parents -> new Hierarchy(factors.getFirst(), inner, parents));
    }

    Grouping groups() {
        return (outer == null ? inner : outer).grouping;
    }

    int outerSize() {
        return outer == null ? 0 : outer.size();
    }

    /** The effects that reach a row: the outer ones, and then the inner. */
    int size() {
        return outerSize() + inner.size();
    }

    List<RandomFactor.Component> components() {
        return Stream.concat(outer == null ? Stream.empty() : outer.components.stream(), inner.components.stream())
                .toList();
    }

    /** Both factors' elements of Λ, in one matrix for those effects. */
    List<RandomFactor.Element> elements() {
        return Stream.concat(
                        outer == null ? Stream.empty() : outer.elements.stream(),
                        inner.elements.stream()
                                .map(e -> new RandomFactor.Element(
                                        outerSize() + e.row(), outerSize() + e.column(), e.position())))
                .toList();
    }
}
