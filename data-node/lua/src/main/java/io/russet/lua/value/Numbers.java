package io.russet.lua.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Numbers to and from text and integers, as C does it on x86-64. */
public final class Numbers {
    public static final int DIGITS = 14;

    private static final double[] POWERS_OF_TEN = {1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    private static final int MAX_EXACT_DIGITS = 15;

    private Numbers() {}

    /** Truncates. What does not fit gives the least long. */
    public static long toLong(double number) {
        return number < 0x1p63 ? (long) number : Long.MIN_VALUE;
    }

    public static long toUnsignedLong(double number) {
        return number >= 0x1p63 ? toLong(number - 0x1p63) ^ Long.MIN_VALUE : toLong(number);
    }

    public static double ofUnsigned(long number) {
        return number >= 0 ? (double) number : 2 * (double) (number >>> 1 | (number & 1));
    }

    public static boolean isNegative(double number) {
        return Double.doubleToRawLongBits(number) < 0;
    }

    /** As {@code %.14g}. */
    public static String format(double number) {
        double size = Math.abs(number);
        if (size < 1e14 && (long) number == number && (number != 0 || !isNegative(number))) {
            return Long.toString((long) number);
        }
        for (int i = 0; i < POWERS_OF_TEN.length && size >= 1e-4; i++) {
            double scaled = Math.rint(number * POWERS_OF_TEN[i]);
            if (Math.abs(scaled) < 1e14 && scaled / POWERS_OF_TEN[i] == number) {
                return BigDecimal.valueOf((long) scaled, i + 1).toPlainString();
            }
        }
        return format(number, DIGITS);
    }

    /** As {@code %g} with this precision. */
    public static String format(double number, int digits) {
        return (isNegative(number) ? "-" : "") + magnitude(number, 'g', digits, false);
    }

    /** As {@code %e}, {@code %f} or {@code %g}, less the sign. {@code alternate} is the flag {@code #}. */
    public static String magnitude(double number, char style, int precision, boolean alternate) {
        if (!Double.isFinite(number)) {
            return Double.isNaN(number) ? "nan" : "inf";
        }
        BigDecimal exact = new BigDecimal(Math.abs(number));
        if (style == 'f') {
            return places(exact, precision, alternate);
        }
        int digits = style == 'e' ? precision + 1 : Math.max(1, precision);
        BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
        int exponent = number == 0 ? 0 : rounded.precision() - rounded.scale() - 1;
        boolean plain = style == 'g' && exponent >= -4 && exponent < digits;
        BigDecimal shown = plain ? rounded : rounded.scaleByPowerOfTen(-exponent);
        String text = style == 'g' && !alternate
                ? shown.stripTrailingZeros().toPlainString()
                : places(shown, digits - 1 - (plain ? exponent : 0), alternate);
        return plain
                ? text
                : text + (exponent < 0 ? "e-" : "e+") + (Math.abs(exponent) < 10 ? "0" : "") + Math.abs(exponent);
    }

    /** Null unless the text is one number, perhaps between spaces. */
    public static @Nullable Double parse(Text text) {
        long digits = 0;
        int count = 0;
        while (count < text.length() && count < MAX_EXACT_DIGITS && isDigit(text.at(count))) {
            digits = digits * 10 + text.at(count++) - '0';
        }
        if (count > 0 && count == text.length()) {
            return (double) digits;
        }
        NumberScanner scanner = new NumberScanner(text, 0);
        Double number = scanner.number();
        return scanner.isAtEnd() ? number : null;
    }

    public static boolean isDigit(int character) {
        return character >= '0' && character <= '9';
    }

    public static boolean isSpace(int character) {
        return character == ' ' || (character >= '\t' && character <= '\r');
    }

    private static String places(BigDecimal number, int places, boolean withPoint) {
        return number.setScale(places, RoundingMode.HALF_EVEN).toPlainString() + (withPoint && places == 0 ? "." : "");
    }
}
