package io.russet.server.config;

import io.russet.protocol.config.ConfigException;
import java.util.List;
import java.util.Locale;

/** One word out of a few, in any letter case. */
final class ChoiceSyntax<T> extends Syntax<T> {
    static final Syntax<Boolean> YES_OR_NO = new ChoiceSyntax<>(List.of("yes", "no"), List.of(true, false));

    private final List<String> spellings;
    private final List<T> values;

    /** Where two spellings have one value, the first is shown. */
    ChoiceSyntax(List<String> spellings, List<T> values) {
        this.spellings = spellings;
        this.values = values;
    }

    static ConfigException notAmong(List<String> spellings) {
        return new ConfigException("argument(s) must be one of the following: " + String.join(", ", spellings));
    }

    @Override
    T parse(List<String> words, T current) {
        int index = spellings.indexOf(words.get(0).toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw current instanceof Boolean
                    ? new ConfigException("argument must be 'yes' or 'no'")
                    : notAmong(spellings);
        }
        return values.get(index);
    }

    @Override
    String expected() {
        int last = spellings.size() - 1;
        return String.join(", ", spellings.subList(0, last)) + " or " + spellings.get(last);
    }

    @Override
    String render(T value) {
        return spellings.get(values.indexOf(value));
    }
}
