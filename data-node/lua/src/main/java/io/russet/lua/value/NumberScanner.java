package io.russet.lua.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.jspecify.annotations.Nullable;

/** Reads the longest number at a place in a text, as C's {@code strtod} and {@code strtoul} do. */
public final class NumberScanner {
    private final Text text;
    private int position;

    public NumberScanner(Text text, int position) {
        this.text = text;
        this.position = position;
    }

    public int position() {
        return position;
    }

    /** Whether only spaces are left, before the end or a zero byte. */
    public boolean isAtEnd() {
        skipSpaces();
        return peek(0) == 0;
    }

    /** Null if there is none. */
    public @Nullable Double number() {
        boolean negative = sign();
        double size;
        if (take("infinity") || take("inf")) {
            size = Double.POSITIVE_INFINITY;
        } else if (take("nan")) {
            size = Double.NaN;
        } else {
            int start = position;
            int radix = takeHexPrefix() ? 16 : 10;
            if (skipDigits(radix) + (take(".") ? skipDigits(radix) : 0) == 0) {
                return null;
            }
            boolean scaled = takeExponent(radix == 16 ? "p" : "e");
            String spelling = new String(text.bytes(), start, position - start, ISO_8859_1);
            size = Double.parseDouble(radix == 16 && !scaled ? spelling + "p0" : spelling);
        }
        return Math.copySign(size, negative ? -1 : 1);
    }

    /** Null if there is none. A minus sign wraps it around, and too many digits give the greatest. */
    public @Nullable Double unsigned(int radix) {
        boolean negative = sign();
        if (radix == 16) {
            takeHexPrefix();
        }
        int start = position;
        if (skipDigits(radix) == 0) {
            return null;
        }
        try {
            long size = Long.parseUnsignedLong(new String(text.bytes(), start, position - start, ISO_8859_1), radix);
            return Numbers.ofUnsigned(negative ? -size : size);
        } catch (NumberFormatException tooLarge) {
            return Numbers.ofUnsigned(-1);
        }
    }

    private boolean sign() {
        skipSpaces();
        return !take("+") && take("-");
    }

    private boolean takeHexPrefix() {
        return Character.digit(peek(peek(2) == '.' ? 3 : 2), 16) >= 0 && take("0x");
    }

    private boolean takeExponent(String letter) {
        boolean whole = Numbers.isDigit(peek(peek(1) == '+' || peek(1) == '-' ? 2 : 1)) && take(letter);
        if (whole) {
            sign();
            skipDigits(10);
        }
        return whole;
    }

    private void skipSpaces() {
        while (Numbers.isSpace(peek(0))) {
            position++;
        }
    }

    private int skipDigits(int radix) {
        int start = position;
        while (Character.digit(peek(0), radix) >= 0) {
            position++;
        }
        return position - start;
    }

    /** In any letter case. */
    private boolean take(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (Character.toLowerCase(peek(i)) != word.charAt(i)) {
                return false;
            }
        }
        position += word.length();
        return true;
    }

    private int peek(int ahead) {
        return position + ahead < text.length() ? text.at(position + ahead) : 0;
    }
}
