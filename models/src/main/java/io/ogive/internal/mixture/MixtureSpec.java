package io.ogive.internal.mixture;

import io.ogive.ClassModel;
import io.ogive.Column;
import io.ogive.internal.data.ModelSpec;
import io.ogive.kernel.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A mixture as a user described it: of equations, or of a model of their own.
 *
 * @param starts 0 for the default
 */
public record MixtureSpec(
        @Nullable ModelSpec equations,
        @Nullable ClassModel own,
        int classes,
        boolean commonVariance,
        int starts,
        boolean keepsProbabilities) {
    /** Far past what any search could tell apart. */
    static final int MOST_CLASSES = 50;

    public MixtureSpec {
        if (classes < 1 || classes > MOST_CLASSES) {
            throw new BadInputException("a mixture has from 1 to " + MOST_CLASSES + " classes, not " + classes);
        }
    }

    public static MixtureSpec of(ModelSpec equations, int classes) {
        return new MixtureSpec(equations, null, classes, false, 0, false);
    }

    public static MixtureSpec of(ClassModel own, int classes) {
        return new MixtureSpec(null, own, classes, false, 0, false);
    }

    public MixtureSpec withPanel(Column units) {
        if (equations == null) {
            throw new BadInputException("a ClassModel has its own units, and takes no panel");
        }
        return new MixtureSpec(equations.withPanel(units), null, classes, commonVariance, starts, keepsProbabilities);
    }

    public MixtureSpec withCommonVariance() {
        if (equations == null) {
            throw new BadInputException("a ClassModel says what its classes share in common()");
        }
        return new MixtureSpec(equations, null, classes, true, starts, keepsProbabilities);
    }

    public MixtureSpec withStarts(int count) {
        return new MixtureSpec(equations, own, classes, commonVariance, count, keepsProbabilities);
    }

    public MixtureSpec withProbabilities() {
        return new MixtureSpec(equations, own, classes, commonVariance, starts, true);
    }
}
