package io.ogive;

import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.Locale;

/** Checks on the arguments of the public classes. */
final class OptionChecks {
    /** Any fixed number would do; a run with no seed must still repeat. */
    static final long DEFAULT_SEED = 1991;

    private OptionChecks() {}

    static int atLeast(int least, String name, int value) {
        if (value < least) {
            throw new BadInputException(name + " must be at least " + least + ", but is " + value);
        }
        return value;
    }

    static int indexOf(String name, List<String> names) {
        int index = names.indexOf(name);
        if (index < 0) {
            throw new BadInputException("there is no parameter " + name + "; there are " + Warnings.list(names));
        }
        return index;
    }

    static String spelling(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
