package io.russet.sentinel.model;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What may name a Sentinel or a group. Both travel in messages that commas and blanks divide. */
public final class Names {
    public static final String GROUP_RULE = "1 to 255 characters, without commas, blanks or control characters";

    private static final Pattern ID = Pattern.compile("[0-9A-Za-z_-]{40}");
    private static final Pattern GROUP = Pattern.compile("[^\\x00-\\x20,\\x7f]{1,255}");

    private Names() {}

    public static boolean isId(String text) {
        return ID.matcher(text).matches();
    }

    public static boolean isGroup(String text) {
        return GROUP.matcher(text).matches();
    }

    /** A constant as the word that names it in files and commands. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static <E extends Enum<E>> @Nullable E constant(Class<E> type, String word) {
        for (E constant : type.getEnumConstants()) {
            if (word(constant).equalsIgnoreCase(word)) {
                return constant;
            }
        }
        return null;
    }
}
