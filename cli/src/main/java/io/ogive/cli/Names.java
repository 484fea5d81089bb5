package io.ogive.cli;

import java.util.Locale;
import java.util.StringJoiner;

/** How constants are spelled on the command line and in JSON: {@code NOT_CONVERGED} is {@code not-converged}. */
final class Names {
    private Names() {}

    static String of(Object constant) {
        return constant.toString().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static String list(Object[] constants) {
        StringJoiner list = new StringJoiner(", ");
        for (Object constant : constants) {
            list.add(of(constant));
        }
        return list.toString();
    }
}
