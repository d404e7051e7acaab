package io.russet.protocol.number;

import io.russet.protocol.bytes.Bytes;

/**
 * 64-bit integers in their one canonical spelling: no plus sign, no leading zero, no space, no "-0". Only such a
 * string can be stored as a number and come back unchanged.
 */
public final class Integers {
    /** The longest spelling, that of {@link Long#MIN_VALUE}. */
    public static final int MAX_LENGTH = 20;

    /** What {@link #parse} returns for anything else. It is also a number: {@link #isInteger} tells which. */
    public static final long INVALID = Long.MIN_VALUE;

    private static final String MIN_TEXT = "-9223372036854775808";

    private Integers() {}

    public static long parse(Bytes text) {
        return parse(text.array(), text.offset(), text.length());
    }

    public static long parse(byte[] array, int offset, int length) {
        if (length == 0 || length > MAX_LENGTH) {
            return INVALID;
        }
        boolean negative = array[offset] == '-';
        int first = negative ? offset + 1 : offset;
        int end = offset + length;
        if (first == end || end - first >= MAX_LENGTH || (array[first] == '0' && length > 1)) {
            return INVALID;
        }
        // Nineteen digits fit in 64 unsigned bits, so an overflow shows as the sign.
        long magnitude = 0;
        for (int i = first; i < end; i++) {
            int digit = array[i] - '0';
            if (digit < 0 || digit > 9) {
                return INVALID;
            }
            magnitude = magnitude * 10 + digit;
        }
        if (magnitude < 0) {
            return INVALID;
        }
        return negative ? -magnitude : magnitude;
    }

    /** Whether {@code parsed}, which {@link #parse} returned for the text, is its value. */
    public static boolean isInteger(Bytes text, long parsed) {
        return parsed != INVALID || text.is(MIN_TEXT);
    }

    /** The number of bytes in the spelling. */
    public static int length(long value) {
        // Counted on the negative side, which has room for every magnitude.
        long negated = value < 0 ? value : -value;
        int digits = 1;
        for (long bound = -10; digits < MAX_LENGTH - 1 && negated <= bound; bound *= 10) {
            digits++;
        }
        return value < 0 ? digits + 1 : digits;
    }

    /** Writes the spelling and returns the offset after it. */
    public static int write(long value, byte[] array, int offset) {
        int end = offset + length(value);
        int at = end;
        long rest = value < 0 ? value : -value;
        for (; rest <= -100; rest /= 100) {
            int pair = (int) -(rest % 100);
            array[--at] = (byte) ('0' + pair % 10);
            array[--at] = (byte) ('0' + pair / 10);
        }
        array[--at] = (byte) ('0' - (int) rest % 10);
        if (rest <= -10) {
            array[--at] = (byte) ('0' - (int) rest / 10);
        }
        if (value < 0) {
            array[offset] = '-';
        }
        return end;
    }

    /** Puts the spelling into {@code target} and returns that. */
    public static Bytes format(long value, Bytes target) {
        byte[] array = target.reserve(MAX_LENGTH);
        return target.point(array, 0, write(value, array, 0));
    }

    public static Bytes format(long value) {
        return format(value, new Bytes());
    }
}
