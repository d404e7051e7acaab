package io.russet.server.config;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.Sizes;
import io.russet.protocol.number.Integers;
import java.util.List;

/** One number within a range. */
abstract class NumberSyntax<T> extends Syntax<T> {
    final long min;
    final long max;

    private NumberSyntax(long min, long max) {
        this.min = min;
        this.max = max;
    }

    @Override
    String expected() {
        return "one integer" + (max == Long.MAX_VALUE ? ", at least " + min : " from " + min + " to " + max);
    }

    final long parseDecimal(String word) {
        Bytes text = Bytes.latin1(word);
        long value = Integers.parse(text);
        if (!Integers.isInteger(text, value)) {
            throw new ConfigException("argument couldn't be parsed into an integer");
        }
        return checkRange(value, 10);
    }

    final long checkRange(long value, int radix) {
        if (value < min || value > max) {
            throw new ConfigException("argument must be between " + Long.toString(min, radix) + " and "
                    + Long.toString(max, radix) + " inclusive");
        }
        return value;
    }

    static final class Int extends NumberSyntax<Integer> {
        Int(int min, int max) {
            super(min, max);
        }

        @Override
        Integer parse(List<String> words, Integer current) {
            return (int) parseDecimal(words.get(0));
        }
    }

    static final class Wide extends NumberSyntax<Long> {
        Wide(long min, long max) {
            super(min, max);
        }

        @Override
        Long parse(List<String> words, Long current) {
            return parseDecimal(words.get(0));
        }
    }

    /** Takes any count, and moves it into the range instead of refusing it. */
    static final class Clamped extends NumberSyntax<Integer> {
        private final int lowest;
        private final int highest;

        Clamped(int lowest, int highest) {
            super(0, Integer.MAX_VALUE);
            this.lowest = lowest;
            this.highest = highest;
        }

        @Override
        Integer parse(List<String> words, Integer current) {
            return (int) Math.max(lowest, Math.min(highest, parseDecimal(words.get(0))));
        }
    }

    static final class Size extends NumberSyntax<Long> {
        Size(long minBytes) {
            super(minBytes, Long.MAX_VALUE);
        }

        @Override
        Long parse(List<String> words, Long current) {
            long bytes = Sizes.parse(words.get(0));
            if (bytes == Sizes.INVALID) {
                throw new ConfigException("argument must be a memory value");
            }
            return checkRange(bytes, 10);
        }

        @Override
        String expected() {
            return "one size, such as 2gb" + (min == 0 ? "" : ", of at least " + min + (min == 1 ? " byte" : " bytes"));
        }
    }

    /** Unix permissions, in octal. */
    static final class FileMode extends NumberSyntax<Integer> {
        private static final int OCTAL = 8;

        FileMode() {
            super(0, 0777);
        }

        @Override
        Integer parse(List<String> words, Integer current) {
            try {
                return (int) checkRange(Long.parseLong(words.get(0), OCTAL), OCTAL);
            } catch (NumberFormatException e) {
                throw new ConfigException("argument couldn't be parsed as an octal number", e);
            }
        }

        @Override
        String expected() {
            return "one octal number up to 777";
        }

        @Override
        String render(Integer mode) {
            return Integer.toOctalString(mode);
        }
    }
}
