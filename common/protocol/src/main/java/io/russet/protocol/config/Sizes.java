package io.russet.protocol.config;

import java.util.Locale;

/** Byte counts such as {@code 100mb}: k, m and g are powers of 1000, and kb, mb and gb are powers of 1024. */
public final class Sizes {
    public static final long INVALID = -1;

    private Sizes() {}

    /** As in Redis, no digits mean 0. A size beyond {@link Long#MAX_VALUE} becomes that, where Redis wraps around. */
    public static long parse(String text) {
        long count = 0;
        int at = 0;
        for (; at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9'; at++) {
            int digit = text.charAt(at) - '0';
            count = count > (Long.MAX_VALUE - digit) / 10 ? Long.MAX_VALUE : count * 10 + digit;
        }
        long unit = switch (text.substring(at).toLowerCase(Locale.ROOT)) {
            case "", "b" -> 1;
            case "k" -> 1_000;
            case "m" -> 1_000_000;
            case "g" -> 1_000_000_000;
            case "kb" -> 1 << 10;
            case "mb" -> 1 << 20;
            case "gb" -> 1 << 30;
            default -> INVALID;
        };
        if (unit == INVALID) {
            return INVALID;
        }
        return count > Long.MAX_VALUE / unit ? Long.MAX_VALUE : count * unit;
    }
}
