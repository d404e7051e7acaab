package io.russet.protocol.number;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import tools.jackson.core.io.NumberInput;

/** Sorted-set scores as text. NaN is never a score, so the parsers return it for text that is not one. */
public final class Doubles {
    /** The longest spelling: a sign, 17 digits and seven zeros. */
    public static final int MAX_LENGTH = 25;

    /** Whole numbers up to here are printed digit for digit. */
    private static final double MAX_PLAIN_INTEGER = 0x1p62;

    private static final long MAX_EXACT_INTEGER = 1L << 53;
    private static final long MAX_BEFORE_ANOTHER_DIGIT = Long.MAX_VALUE / 10 - 1;
    private static final double[] EXACT_POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private Doubles() {}

    /**
     * Reads a score as ZADD does: decimal, hexadecimal or an infinity, without blanks, and neither so large that it
     * rounds to infinity nor so small that it rounds to zero. Plain decimals of up to 15 digits allocate nothing.
     */
    public static double parse(Bytes text) {
        double plain = parsePlain(text);
        return Double.isNaN(plain) ? parseAny(text, true) : plain;
    }

    /**
     * Reads a bound as ZRANGEBYSCORE does. Beyond what {@link #parse} takes, blanks may lead, a zero byte ends the
     * text, empty text is 0, and a number out of range becomes infinite or zero.
     */
    public static double parseLenient(Bytes text) {
        double plain = parsePlain(text);
        if (!Double.isNaN(plain)) {
            return plain;
        }
        int end = 0;
        while (end < text.length() && text.at(end) != 0) {
            end++;
        }
        int start = 0;
        while (start < end && Words.isBlank(text.at(start))) {
            start++;
        }
        return end == 0 ? 0 : parseAny(text.slice(start, end), false);
    }

    /**
     * Puts into {@code target} the fewest digits that read back as the value, laid out as Redis 7.2 does, and returns
     * that. Whole numbers allocate nothing.
     */
    public static Bytes format(double value, Bytes target) {
        long whole = (long) value;
        if ((double) whole == value && Math.abs(value) <= MAX_PLAIN_INTEGER) {
            boolean negativeZero = Double.doubleToRawLongBits(value) == Long.MIN_VALUE;
            return negativeZero ? spell("-0", target) : Integers.format(whole, target);
        }
        if (Double.isFinite(value)) {
            return ShortestDecimal.of(value).layOut(target);
        }
        if (Double.isNaN(value)) {
            return spell("nan", target);
        }
        return spell(value > 0 ? "inf" : "-inf", target);
    }

    public static Bytes format(double value) {
        return format(value, new Bytes());
    }

    /** Digits with at most one point, where one exact division gives the nearest double. NaN for all else. */
    private static double parsePlain(Bytes text) {
        int end = text.length();
        int first = FloatLiteral.signLength(text, 0);
        int point = -1;
        long digits = 0;
        for (int at = first; at < end; at++) {
            int digit = text.at(at) - '0';
            if (digit >= 0 && digit <= 9 && digits <= MAX_BEFORE_ANOTHER_DIGIT) {
                digits = digits * 10 + digit;
            } else if (text.at(at) == '.' && point < 0) {
                point = at;
            } else {
                return Double.NaN;
            }
        }
        int places = point < 0 ? 0 : end - point - 1;
        boolean noDigit = end - first == (point < 0 ? 0 : 1);
        if (noDigit || places >= EXACT_POWERS_OF_TEN.length || (places > 0 && digits > MAX_EXACT_INTEGER)) {
            return Double.NaN;
        }
        double magnitude = places == 0 ? (double) digits : (double) digits / EXACT_POWERS_OF_TEN[places];
        return text.at(0) == '-' ? -magnitude : magnitude;
    }

    private static double parseAny(Bytes text, boolean checkRange) {
        int infinitySign = FloatLiteral.infinitySign(text);
        if (infinitySign != 0) {
            return infinitySign * Double.POSITIVE_INFINITY;
        }
        FloatLiteral literal = FloatLiteral.read(text);
        if (literal == null) {
            return Double.NaN;
        }
        double magnitude = 0;
        if (!literal.isZero()) {
            magnitude = literal.hexadecimal()
                    ? Double.parseDouble("0x" + literal.digits() + "p" + literal.exponent())
                    : NumberInput.parseDouble(literal.digits() + "e" + literal.exponent(), true);
            if (checkRange && (magnitude == 0 || Double.isInfinite(magnitude))) {
                return Double.NaN;
            }
        }
        return literal.negative() ? -magnitude : magnitude;
    }

    private static Bytes spell(String word, Bytes target) {
        byte[] array = target.reserve(word.length());
        for (int i = 0; i < word.length(); i++) {
            array[i] = (byte) word.charAt(i);
        }
        return target;
    }
}
