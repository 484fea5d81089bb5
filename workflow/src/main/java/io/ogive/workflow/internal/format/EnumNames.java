package io.ogive.workflow.internal.format;

import java.util.Locale;
import java.util.StringJoiner;

/** How constants are spelled on the command line and in JSON: {@code NOT_CONVERGED} is {@code not-converged}. */
public final class EnumNames {
    private EnumNames() {}

    public static String of(Object constant) {
        return constant.toString().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static String list(Object[] constants) {
        StringJoiner list = new StringJoiner(", ");
        for (Object constant : constants) {
            list.add(of(constant));
        }
        return list.toString();
    }
}
