package io.russet.server.log;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.TimeZone;

/** The time as Redis logs it. The JDK's formatters would load locale data, at a moment when start-up needs the cores. */
final class Timestamp {
    private static final List<String> MONTHS =
            List.of("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec");

    private Timestamp() {}

    /** Such as {@code 05 Jan 2027 09:03:07.042}. */
    static String of(long unixMs, TimeZone zone) {
        long localMs = unixMs + zone.getOffset(unixMs);
        LocalDateTime time = LocalDateTime.ofEpochSecond(Math.floorDiv(localMs, 1000), 0, ZoneOffset.UTC);
        return padded(time.getDayOfMonth(), 2) + " " + MONTHS.get(time.getMonthValue() - 1) + " " + time.getYear() + " "
                + padded(time.getHour(), 2) + ":" + padded(time.getMinute(), 2) + ":" + padded(time.getSecond(), 2)
                + "."
                + padded(Math.floorMod(localMs, 1000), 3);
    }

    private static String padded(int number, int digits) {
        String text = Integer.toString(number);
        return "0".repeat(digits - text.length()) + text;
    }
}
