package io.russet.protocol.number;

import io.russet.protocol.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A finite number in the syntax of C's {@code strtod}, taken apart: {@code digits * 10^exponent}, or for a hexadecimal
 * one {@code digits * 2^exponent}.
 *
 * @param digits without a point or leading zeros, so empty for zero
 */
record FloatLiteral(boolean negative, boolean hexadecimal, String digits, long exponent) {
    /**
     * More than any rounding to 80 bits or fewer can depend on. The digits beyond are replaced by a single 1 if any of
     * them is not 0, which keeps the number on the same side of every tie.
     */
    private static final int MAX_DIGITS = 12_000;

    /** So far out of range that no count of digits brings a number back. */
    private static final long MAX_EXPONENT = 1L << 40;

    private static final long NO_EXPONENT = Long.MIN_VALUE;

    /** 1 or -1 if the text spells an infinity, else 0. */
    static int infinitySign(Bytes text) {
        Bytes word = text.slice(signLength(text, 0), text.length());
        if (!word.is("inf") && !word.is("infinity")) {
            return 0;
        }
        return text.at(0) == '-' ? -1 : 1;
    }

    /** Returns null unless the whole text is one finite number. */
    static @Nullable FloatLiteral read(Bytes text) {
        int end = text.length();
        int at = signLength(text, 0);
        boolean hexadecimal = at + 1 < end && text.at(at) == '0' && Bytes.lowerCase(text.at(at + 1)) == 'x';
        StringBuilder digits = new StringBuilder();
        boolean anyDigit = false;
        boolean inFraction = false;
        boolean truncated = false;
        long places = 0;
        for (at += hexadecimal ? 2 : 0; at < end; at++) {
            byte b = text.at(at);
            if (b == '.' && !inFraction) {
                inFraction = true;
                continue;
            }
            if (b < 0 || Character.digit(b, hexadecimal ? 16 : 10) < 0) {
                break;
            }
            anyDigit = true;
            places -= inFraction ? 1 : 0;
            if (digits.length() == MAX_DIGITS) {
                truncated |= b != '0';
                places++;
            } else if (b != '0' || !digits.isEmpty()) {
                digits.append((char) b);
            }
        }
        if (truncated) {
            digits.append('1');
            places--;
        }
        long exponent = at == end ? 0 : readExponent(text, at, hexadecimal ? 'p' : 'e');
        if (!anyDigit || exponent == NO_EXPONENT) {
            return null;
        }
        return new FloatLiteral(
                text.at(0) == '-', hexadecimal, digits.toString(), exponent + (hexadecimal ? 4 * places : places));
    }

    boolean isZero() {
        return digits.isEmpty();
    }

    private static long readExponent(Bytes text, int start, char marker) {
        int first = start + 1 + signLength(text, start + 1);
        if (Bytes.lowerCase(text.at(start)) != marker || first == text.length()) {
            return NO_EXPONENT;
        }
        long magnitude = 0;
        for (int at = first; at < text.length(); at++) {
            int digit = text.at(at) - '0';
            if (digit < 0 || digit > 9) {
                return NO_EXPONENT;
            }
            magnitude = Math.min(magnitude * 10 + digit, MAX_EXPONENT);
        }
        return text.at(start + 1) == '-' ? -magnitude : magnitude;
    }

    static int signLength(Bytes text, int at) {
        return at < text.length() && (text.at(at) == '-' || text.at(at) == '+') ? 1 : 0;
    }
}
