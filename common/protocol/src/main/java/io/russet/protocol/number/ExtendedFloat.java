package io.russet.protocol.number;

import io.russet.protocol.bytes.Bytes;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * An immutable x87 80-bit number, the {@code long double} in which Redis on x86 computes INCRBYFLOAT and timeouts. Its
 * 64-bit significand is why 0.1 + 0.2 prints as 0.3.
 *
 * <p>Each operation is exact and then rounded once, to nearest and ties to even. The limit on the length of the text
 * and the range of the format keep every intermediate under 35,000 bits. Zero has no sign, since Redis prints none.
 */
public final class ExtendedFloat {
    /** The longest text that Redis reads as a number. */
    public static final int MAX_LENGTH = 5119;

    public static final ExtendedFloat ZERO = new ExtendedFloat(BigInteger.ZERO, 0);

    private static final int PRECISION_BITS = 64;

    /** Finite values are multiples of 2^MIN_EXPONENT below 2^OVERFLOW_EXPONENT. */
    private static final int MIN_EXPONENT = -16445;

    private static final int OVERFLOW_EXPONENT = 16384;

    /** Ten to this power, and its inverse, are out of range. */
    private static final int DECIMAL_RANGE = 4960;

    private static final int PRINTED_PLACES = 17;
    private static final BigInteger PRINTED_SCALE = BigInteger.TEN.pow(PRINTED_PLACES);

    /** With this exponent the significand is 1 or -1 for an infinity and 0 for NaN. */
    private static final int NOT_FINITE = Integer.MAX_VALUE;

    private final BigInteger significand;
    private final int exponent;

    private ExtendedFloat(BigInteger significand, int exponent) {
        this.significand = significand;
        this.exponent = exponent;
    }

    public static ExtendedFloat of(long value) {
        return new ExtendedFloat(BigInteger.valueOf(value), 0);
    }

    /** Takes the syntax of {@link Doubles#parse}, infinities included. Null for anything else or out of range. */
    public static @Nullable ExtendedFloat parse(Bytes text) {
        if (text.length() > MAX_LENGTH) {
            return null;
        }
        int infinitySign = FloatLiteral.infinitySign(text);
        if (infinitySign != 0) {
            return notFinite(infinitySign);
        }
        FloatLiteral literal = FloatLiteral.read(text);
        if (literal == null) {
            return null;
        }
        if (literal.isZero()) {
            return ZERO;
        }
        BigInteger digits = new BigInteger(literal.digits(), literal.hexadecimal() ? 16 : 10);
        digits = literal.negative() ? digits.negate() : digits;
        ExtendedFloat value;
        if (literal.hexadecimal()) {
            value = nearest(digits, literal.exponent());
        } else if (Math.abs(literal.exponent() + literal.digits().length()) <= DECIMAL_RANGE) {
            value = nearestToDecimal(digits, (int) literal.exponent());
        } else {
            return null;
        }
        return value.isFinite() && value.significand.signum() != 0 ? value : null;
    }

    public boolean isFinite() {
        return exponent != NOT_FINITE;
    }

    public ExtendedFloat plus(ExtendedFloat other) {
        if (isFinite() && other.isFinite()) {
            int common = Math.min(exponent, other.exponent);
            return nearest(
                    significand.shiftLeft(exponent - common).add(other.significand.shiftLeft(other.exponent - common)),
                    common);
        }
        if (isFinite() || other.isFinite()) {
            return isFinite() ? other : this;
        }
        return significand.equals(other.significand) ? this : notFinite(0);
    }

    /** Multiplies in 80 bits and rounds up to a whole number. One beyond a {@code long} becomes the nearest. */
    public long ceilTimes(int factor) {
        BigInteger exact = significand.multiply(BigInteger.valueOf(factor));
        ExtendedFloat product = isFinite() ? nearest(exact, exponent) : notFinite(exact.signum());
        BigInteger ceiling = product.significand
                .negate()
                .shiftLeft(Math.min(product.exponent, Long.SIZE))
                .negate();
        if (ceiling.bitLength() < Long.SIZE) {
            return ceiling.longValue();
        }
        return ceiling.signum() > 0 ? Long.MAX_VALUE : Long.MIN_VALUE;
    }

    /** As INCRBYFLOAT stores it: rounded to 17 places, without trailing zeros and never with an exponent. */
    public Bytes format() {
        return Bytes.latin1(toString());
    }

    @Override
    public String toString() {
        if (!isFinite()) {
            return switch (significand.signum()) {
                case 1 -> "inf";
                case -1 -> "-inf";
                default -> "nan";
            };
        }
        if (exponent >= 0) {
            return significand.shiftLeft(exponent).toString();
        }
        BigInteger scaled = dropBits(significand.multiply(PRINTED_SCALE), -exponent);
        String text = new BigDecimal(scaled, PRINTED_PLACES).toPlainString();
        int end = text.length();
        while (text.charAt(end - 1) == '0') {
            end--;
        }
        return text.substring(0, text.charAt(end - 1) == '.' ? end - 1 : end);
    }

    private static ExtendedFloat notFinite(int sign) {
        return new ExtendedFloat(BigInteger.valueOf(sign), NOT_FINITE);
    }

    private static ExtendedFloat nearestToDecimal(BigInteger digits, int powerOfTen) {
        BigInteger scale = BigInteger.TEN.pow(Math.abs(powerOfTen));
        if (powerOfTen >= 0) {
            return nearest(digits.multiply(scale), 0);
        }
        // The quotient gets spare bits, and after them one more that tells whether the division left anything.
        int shift = Math.max(0, PRECISION_BITS + 3 + scale.bitLength() - digits.bitLength());
        BigInteger[] division = digits.shiftLeft(shift).divideAndRemainder(scale);
        return nearest(division[0].shiftLeft(1).add(BigInteger.valueOf(division[1].signum())), -shift - 1L);
    }

    /** The value nearest to {@code exact * 2^powerOfTwo}. */
    private static ExtendedFloat nearest(BigInteger exact, long powerOfTwo) {
        int bits = exact.abs().bitLength();
        long excess = Math.max(0, Math.max(bits - PRECISION_BITS, MIN_EXPONENT - powerOfTwo));
        if (bits == 0 || excess > bits) {
            return ZERO;
        }
        BigInteger rounded = dropBits(exact, (int) excess);
        if (rounded.abs().bitLength() + powerOfTwo + excess > OVERFLOW_EXPONENT) {
            return notFinite(exact.signum());
        }
        return new ExtendedFloat(rounded, (int) (powerOfTwo + excess));
    }

    /** Divides by {@code 2^count}, to nearest and ties to even. */
    private static BigInteger dropBits(BigInteger value, int count) {
        BigInteger floor = value.shiftRight(count);
        boolean halfOrMore = count > 0 && value.testBit(count - 1);
        boolean tie = value.getLowestSetBit() == count - 1;
        return halfOrMore && (!tie || floor.testBit(0)) ? floor.add(BigInteger.ONE) : floor;
    }
}
