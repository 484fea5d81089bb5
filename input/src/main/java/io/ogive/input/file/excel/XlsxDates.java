package io.ogive.input.file.excel;

import io.ogive.input.file.Timestamps;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;

/** Spells a workbook's dates and times alike, whichever of three ways it stores them. */
final class XlsxDates {
    private static final LocalDate ZERO_1900 = LocalDate.of(1899, 12, 30);
    private static final LocalDate ZERO_1904 = LocalDate.of(1904, 1, 1);

    /** The 1900 system counts a 29 February 1900, which never was. */
    private static final int FALSE_LEAP_DAY = 60;

    /** The serial number of the year 10000, which no spreadsheet shows as a date. */
    private static final double PAST_LAST_DATE = 2_958_466;

    private static final double MILLISECONDS_A_DAY = 86_400_000;

    private XlsxDates() {}

    static boolean isSerial(double days) {
        return days >= 0 && days < PAST_LAST_DATE;
    }

    /** Less than a day is a time of day. */
    static String ofSerial(double days, boolean from1904) {
        LocalDate zero = from1904 ? ZERO_1904 : ZERO_1900.plusDays(days < FALSE_LEAP_DAY ? 1 : 0);
        LocalDateTime time = zero.atStartOfDay().plus(Duration.ofMillis(Math.round(days * MILLISECONDS_A_DAY)));
        return days < 1 ? time.toLocalTime().toString() : Timestamps.text(time);
    }

    /** A date alone, a duration or a time with an offset stays as it is written. */
    static String ofIso(String text) {
        String local = text.endsWith("Z") ? text.substring(0, text.length() - 1) : text;
        int mark = local.indexOf('T');
        if (local.indexOf(':') < 0) {
            return local;
        }
        try {
            return mark > 0
                    ? Timestamps.text(LocalDateTime.parse(local))
                    : LocalTime.parse(local.substring(mark + 1)).toString();
        } catch (DateTimeParseException other) {
            return text;
        }
    }
}
