package io.ogive.input.file;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;

/** The one spelling of a timestamp in every format. It is text, so that it never passes for a measurement. */
public final class Timestamps {
    private Timestamps() {}

    /** ISO 8601. Midnight is the date alone, since pandas and spreadsheets store a date as such a timestamp. */
    public static String text(LocalDateTime time) {
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : time.toString();
    }

    /** In UTC, so that no result depends on the machine's time zone. */
    public static String text(Instant instant) {
        return text(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
    }
}
