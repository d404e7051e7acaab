package io.russet.lua.library;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.lua.value.Numbers;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import io.russet.lua.vm.Args;
import java.util.Locale;

/** One run of {@code string.format}, whose conversions are those of C's {@code printf}. */
final class Format {
    private static final String FLAGS = "-+ #0";
    private static final int UNSTATED = -1;
    private static final int DEFAULT_PLACES = 6;

    /** Without a precision, a string of this length is copied whole. A shorter one ends at a zero byte. */
    private static final int LONG_STRING = 100;

    private final Args args;
    private final Text template;
    private final TextBuilder result;
    private int position;
    private int argument = 1;

    private String flags = "";
    private int width;
    private int precision;

    private Format(Args args) {
        this.args = args;
        template = args.text(1);
        result = args.newBuilder();
    }

    static Object apply(Args args) {
        return new Format(args).run();
    }

    private Text run() {
        while (position < template.length()) {
            int character = template.at(position++);
            if (character != '%' || take('%')) {
                result.add(character);
            } else {
                args.check(++argument <= args.count(), argument, "no value");
                readModifiers();
                convert((char) peek());
                position++;
            }
        }
        return result.build();
    }

    private void readModifiers() {
        int start = position;
        while (FLAGS.indexOf(peek()) >= 0) {
            position++;
        }
        if (position - start > FLAGS.length()) {
            throw args.error("invalid format (repeated flags)");
        }
        flags = position == start ? "" : new String(template.bytes(), start, position - start, ISO_8859_1);
        width = readNumber();
        precision = take('.') ? readNumber() : UNSTATED;
        if (Numbers.isDigit(peek())) {
            throw args.error("invalid format (width or precision too long)");
        }
    }

    private int readNumber() {
        int number = 0;
        for (int i = 0; i < 2 && Numbers.isDigit(peek()); i++) {
            number = number * 10 + template.at(position++) - '0';
        }
        return number;
    }

    private void convert(char conversion) {
        switch (conversion) {
            case 'd', 'i' -> signed(args.longValue(argument));
            case 'o', 'u', 'x', 'X' -> unsigned(Numbers.toUnsignedLong(args.number(argument)), conversion);
            case 'e', 'E', 'f', 'g', 'G' -> real(args.number(argument), conversion);
            case 'c' -> character(args.intValue(argument) & 0xff);
            case 's' -> string(args.text(argument));
            case 'q' -> quote(args.text(argument));
            default -> throw args.error("invalid option '%" + (conversion == 0 ? "" : conversion) + "' to 'format'");
        }
    }

    private void signed(long number) {
        pad(sign(number < 0), digits(number < 0 ? -number : number, 10), precision == UNSTATED);
    }

    private void unsigned(long number, char conversion) {
        String digits = digits(number, conversion == 'o' ? 8 : conversion == 'u' ? 10 : 16);
        String prefix = "";
        if (has('#') && conversion == 'o') {
            digits = digits.startsWith("0") ? digits : "0" + digits;
        } else if (has('#') && conversion != 'u' && number != 0) {
            prefix = "0" + conversion;
        }
        pad(prefix, conversion == 'X' ? digits.toUpperCase(Locale.ROOT) : digits, precision == UNSTATED);
    }

    private String digits(long size, int radix) {
        String digits = size == 0 && precision == 0 ? "" : Long.toUnsignedString(size, radix);
        return precision > digits.length() ? "0".repeat(precision - digits.length()) + digits : digits;
    }

    private void real(double number, char conversion) {
        char style = Character.toLowerCase(conversion);
        String text = Numbers.magnitude(number, style, precision == UNSTATED ? DEFAULT_PLACES : precision, has('#'));
        pad(
                sign(Numbers.isNegative(number)),
                style == conversion ? text : text.toUpperCase(Locale.ROOT),
                Double.isFinite(number));
    }

    /** A zero byte ends what C has formatted. */
    private void character(int code) {
        if (code != 0) {
            pad("", Character.toString(code), false);
        } else if (!has('-')) {
            result.repeat(' ', width - 1);
        }
    }

    private void string(Text text) {
        if (precision == UNSTATED && text.length() >= LONG_STRING) {
            result.add(text);
        } else {
            int length = Math.min(text.lengthBeforeZero(), precision == UNSTATED ? LONG_STRING : precision);
            pad("", new String(text.bytes(), 0, length, ISO_8859_1), false);
        }
    }

    private void quote(Text text) {
        result.add('"');
        for (byte code : text.bytes()) {
            switch (code) {
                case '"', '\\', '\n' -> result.add('\\').add(code);
                case '\r' -> result.add("\\r");
                case 0 -> result.add("\\000");
                default -> result.add(code);
            }
        }
        result.add('"');
    }

    private String sign(boolean negative) {
        return negative ? "-" : has('+') ? "+" : has(' ') ? " " : "";
    }

    private void pad(String prefix, String body, boolean takesZeros) {
        int missing = width - prefix.length() - body.length();
        if (has('-')) {
            result.add(prefix).add(body).repeat(' ', missing);
        } else if (has('0') && takesZeros) {
            result.add(prefix).repeat('0', missing).add(body);
        } else {
            result.repeat(' ', missing).add(prefix).add(body);
        }
    }

    private boolean has(char flag) {
        return flags.indexOf(flag) >= 0;
    }

    private boolean take(char character) {
        boolean present = peek() == character;
        position += present ? 1 : 0;
        return present;
    }

    private int peek() {
        return position < template.length() ? template.at(position) : 0;
    }
}
