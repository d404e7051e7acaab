package io.russet.server.config;

import io.russet.protocol.config.ConfigException;
import java.util.List;
import java.util.StringJoiner;

/** How one kind of value is read and shown. Words and renderings are binary strings. */
abstract class Syntax<T> {
    /**
     * Reads a value. Unless {@link #takesManyWords} there is exactly one word.
     *
     * @param current the value so far, for a syntax that changes only a part or is relative to it
     * @throws ConfigException with the reason that Redis's CONFIG SET gives
     */
    abstract T parse(List<String> words, T current);

    /** Completes "expected ..." in an error at start. */
    abstract String expected();

    /** As {@link #parse}, at start, where a repeated line may add to the earlier ones. */
    T parseLine(List<String> words, T current) {
        return parse(words, current);
    }

    String render(T value) {
        return String.valueOf(value);
    }

    boolean takesManyWords() {
        return false;
    }

    /** A list of values, where no word or one empty word is the empty list. */
    abstract static class OfList<E> extends Syntax<List<E>> {
        abstract List<E> parseItems(List<String> words);

        String renderItem(E item) {
            return String.valueOf(item);
        }

        @Override
        final List<E> parse(List<String> words, List<E> current) {
            return List.copyOf(parseItems(words.equals(List.of("")) ? List.of() : words));
        }

        @Override
        final String render(List<E> items) {
            StringJoiner text = new StringJoiner(" ");
            for (E item : items) {
                text.add(renderItem(item));
            }
            return text.toString();
        }

        @Override
        final boolean takesManyWords() {
            return true;
        }
    }

    /** Reads one of several words as an integer, which unlike a lone one may have a plus sign or leading zeros. */
    static long parseInteger(String word, long min, long max, String reason) {
        try {
            long value = Long.parseLong(word);
            if (value < min || value > max) {
                throw new ConfigException(reason);
            }
            return value;
        } catch (NumberFormatException e) {
            throw new ConfigException(reason, e);
        }
    }
}
