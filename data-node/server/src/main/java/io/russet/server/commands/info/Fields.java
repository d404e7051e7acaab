package io.russet.server.commands.info;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** The text of an INFO reply, as it is put together. */
final class Fields {
    private static final String UNITS = "KMGTP";

    private final StringBuilder text = new StringBuilder();

    void section(String title) {
        text.append(text.isEmpty() ? "# " : "\r\n# ").append(title).append("\r\n");
    }

    /** A line break in a value, such as in a file's name, cannot start a field of its own. */
    void put(String name, Object value) {
        text.append(name)
                .append(':')
                .append(value.toString().replace('\r', '_').replace('\n', '_'))
                .append("\r\n");
    }

    void put(String name, boolean value) {
        put(name, value ? 1 : 0);
    }

    /** Also adds the size in the form for people. */
    void putSize(String name, long bytes) {
        put(name, bytes);
        int unit = Math.min(UNITS.length(), (63 - Long.numberOfLeadingZeros(bytes | 1)) / 10);
        put(
                name + "_human",
                unit == 0 ? bytes + "B" : decimal((double) bytes / (1L << (10 * unit)), 2) + UNITS.charAt(unit - 1));
    }

    static String decimal(double value, int places) {
        return BigDecimal.valueOf(value)
                .setScale(places, RoundingMode.HALF_EVEN)
                .toPlainString();
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
