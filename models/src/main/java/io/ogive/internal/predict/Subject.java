package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;

/** Outcomes with the parameters and the rows at which to evaluate them. The rows of a choice are its cases. */
public final class Subject {
    final Target target;
    final Estimates estimates;
    final long rows;

    /** Turns a column of the data into one with a value for each of these rows. */
    final UnaryOperator<Column> adapter;

    final LongFunction<String> locator;

    Subject(
            Target target,
            Estimates estimates,
            long rows,
            UnaryOperator<Column> adapter,
            LongFunction<String> locator) {
        this.target = target;
        this.estimates = estimates;
        this.rows = rows;
        this.adapter = adapter;
        this.locator = locator;
    }

    /** The logs of these outcomes. */
    public Subject logged() {
        return new Subject(new LoggedOutcomes(target), estimates, rows, adapter, locator);
    }

    /** Refuses outcomes that cannot be subtracted from these, row by row. */
    void requireLike(Subject other) {
        estimates.requireSame(other.estimates);
        if (rows != other.rows || target.names().size() != other.target.names().size()) {
            throw new BadInputException("an effect compares like outcomes of the same rows, but these are "
                    + target.names() + " of " + rows + " and " + other.target.names() + " of " + other.rows);
        }
    }

    /** Refuses outcomes that are not these same ones with other values in the columns. */
    void requireSameTerms(Subject other) {
        requireLike(other);
        if (!target.indexes().stream()
                .map(index -> index.positions)
                .toList()
                .equals(other.target.indexes().stream()
                        .map(index -> index.positions)
                        .toList())) {
            throw new BadInputException("a shift must keep the terms of " + target.names());
        }
    }
}
