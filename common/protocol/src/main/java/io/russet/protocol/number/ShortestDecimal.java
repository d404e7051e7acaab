package io.russet.protocol.number;

import io.russet.protocol.bytes.Bytes;
import java.util.Arrays;
import tools.jackson.core.io.NumberOutput;

/**
 * The decimal {@code digits * 10^exponent} with the fewest digits that reads back as a given double.
 *
 * <p>Redis's own algorithm now and then prints a digit more than is needed, or another last digit. Both spellings then
 * read back as the same double.
 */
record ShortestDecimal(boolean negative, long digits, int exponent) {
    private static final int MAX_TRAILING_ZEROS = 7;
    private static final int MAX_PLAIN_PLACES = 6;

    /** A number whose first digit is this close to the units is plain however many places it has. */
    private static final int MAX_PLAIN_MAGNITUDE = 3;

    /** For a finite value other than zero. The digits come from Schubfach, since Java 17's own are not the fewest. */
    static ShortestDecimal of(double value) {
        double magnitude = Math.abs(value);
        String text = NumberOutput.toString(magnitude, true);
        int marker = text.indexOf('E');
        int end = marker < 0 ? text.length() : marker;
        int point = text.indexOf('.');
        int exponent = (marker < 0 ? 0 : Integer.parseInt(text, marker + 1, text.length(), 10)) - (end - point - 1);
        long digits = 0;
        for (int i = 0; i < end; i++) {
            if (i != point) {
                digits = digits * 10 + (text.charAt(i) - '0');
            }
        }
        // Java's format asks for two digits, even among the tiniest numbers, where one is enough.
        if (magnitude < Double.MIN_NORMAL && digits < 100) {
            long rounded = (digits + 5) / 10 * 10;
            digits = Double.parseDouble(rounded + "e" + exponent) == magnitude ? rounded : digits;
        }
        for (; digits % 10 == 0; digits /= 10) {
            exponent++;
        }
        return new ShortestDecimal(value < 0, digits, exponent);
    }

    /** Puts the spelling into {@code target} and returns that. */
    Bytes layOut(Bytes target) {
        byte[] array = target.reserve(Doubles.MAX_LENGTH);
        array[0] = '-';
        int start = negative ? 1 : 0;
        int count = Integers.length(digits);
        int magnitude = exponent + count - 1;
        int end;
        if (exponent >= 0 && exponent <= MAX_TRAILING_ZEROS) {
            end = writeZeros(exponent, array, Integers.write(digits, array, start));
        } else if (exponent < 0 && (-exponent <= MAX_PLAIN_PLACES || Math.abs(magnitude) <= MAX_PLAIN_MAGNITUDE)) {
            end = Integers.write(digits, array, writeZeros(Math.max(0, -magnitude), array, start));
            end = insertPoint(array, end + exponent, end);
        } else {
            end = Integers.write(digits, array, start);
            end = count > 1 ? insertPoint(array, start + 1, end) : end;
            array[end] = 'e';
            array[end + 1] = (byte) (magnitude < 0 ? '-' : '+');
            end = Integers.write(Math.abs(magnitude), array, end + 2);
        }
        return target.point(array, 0, end);
    }

    private static int writeZeros(int count, byte[] array, int at) {
        Arrays.fill(array, at, at + count, (byte) '0');
        return at + count;
    }

    private static int insertPoint(byte[] array, int at, int end) {
        System.arraycopy(array, at, array, at + 1, end - at);
        array[at] = '.';
        return end + 1;
    }
}
