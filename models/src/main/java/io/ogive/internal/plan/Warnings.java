package io.ogive.internal.plan;

import io.ogive.Warning;
import java.util.List;

/** Makes warnings, and words those that several models give. */
public final class Warnings {
    /** A longer list would bury its message. */
    private static final int MOST_LISTED = 30;

    private Warnings() {}

    /** The first of some items, with a count of any others. */
    public static String list(List<String> items) {
        return items.size() <= MOST_LISTED
                ? String.join(", ", items)
                : String.join(", ", items.subList(0, MOST_LISTED)) + " and " + (items.size() - MOST_LISTED) + " more";
    }

    public static Warning of(Warning.Code code, String message, ParameterId... concerned) {
        return of(code, message, List.of(concerned));
    }

    public static Warning of(Warning.Code code, String message, List<ParameterId> concerned) {
        return new Warning(code, concerned.stream().map(ParameterId::name).toList(), message);
    }

    public static Warning collinear(ParameterId dropped) {
        return of(
                Warning.Code.COLLINEAR, dropped.name() + " is collinear with other columns, and was dropped", dropped);
    }

    public static List<String> messages(List<Warning> warnings) {
        return warnings.stream().map(Warning::message).toList();
    }
}
