package io.ogive.internal.plan;

import io.ogive.Warning;
import java.util.List;

/** Makes warnings, and words those that several models give. */
public final class Warnings {
    private Warnings() {}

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
