package io.russet.protocol.config;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One directive as it was written, and the errors that point at it.
 *
 * @param source the file as the user named it, or a description such as "command line"
 * @param number counted from 1, or 0 where the source has no lines
 * @param name in lower case
 * @param arguments binary strings, one char for each byte
 */
public record ConfigLine(String source, int number, String name, List<String> arguments) {
    private static final int MAX_SHOWN_CHARS = 120;
    private static final String OMITTED = " ...";

    /** An error stops quoting a line at these, wherever they stand: a slip can put them among another's arguments. */
    private static final List<String> PASSWORD_MARKS = List.of("requirepass", "masterauth", "auth-pass", "file-pass");

    private static final List<String> NAMES_WITH_SECRETS = List.of("user", "rename-command", "loadmodule", "sentinel");

    public ConfigLine {
        arguments = List.copyOf(arguments);
    }

    /** Splits a binary string as a line is split. Null if its quotes are unbalanced. */
    public static @Nullable List<String> split(String text) {
        List<Bytes> words = Words.split(Bytes.latin1(text));
        if (words == null) {
            return null;
        }
        List<String> strings = new ArrayList<>(words.size());
        for (Bytes word : words) {
            strings.add(word.toString());
        }
        return strings;
    }

    /** For text that is neither blank nor a comment. */
    static ConfigLine parse(String source, int number, String text) {
        List<String> words = split(text);
        if (words == null) {
            String start = text.strip();
            throw new ConfigLine(source, number, start.substring(0, nameLength(start)), List.of())
                    .nameError("unbalanced quotes, or no space after a closing quote");
        }
        String first = words.get(0);
        int length = nameLength(first);
        String name = first.substring(0, length).toLowerCase(Locale.ROOT);
        ConfigLine line = new ConfigLine(source, number, name, words.subList(1, words.size()));
        if (length < first.length()) {
            int found = ConfigText.decode(first.substring(length)).codePointAt(0);
            throw line.nameError(
                    (length == 0 ? "expected a directive or a # comment" : "expected a space after the name")
                            + String.format(found > ' ' && found <= '~' ? ", not '%c'" : ", not U+%04X", found));
        }
        return line;
    }

    /** An error that quotes the line, up to where a password may stand. */
    public ConfigException error(String reason) {
        StringBuilder shown = new StringBuilder(name);
        boolean hasComment = false;
        for (String argument : arguments) {
            if (shown.length() <= MAX_SHOWN_CHARS) {
                shown.append(' ').append(ConfigText.show(argument));
            }
            hasComment |= argument.equals("#");
        }
        return error(
                NAMES_WITH_SECRETS.contains(name) ? name + OMITTED : shown.toString(),
                hasComment ? reason + " (a comment needs a line of its own)" : reason);
    }

    /** An error that quotes only the name: the arguments of a misspelt directive may be a password. */
    public ConfigException nameError(String reason) {
        return error(name, reason);
    }

    /** Leaves out the arguments, so that a line is safe to log. */
    @Override
    public String toString() {
        return place() + ": " + name;
    }

    private ConfigException error(String text, String reason) {
        int end = Math.min(text.length(), MAX_SHOWN_CHARS);
        for (String mark : PASSWORD_MARKS) {
            for (int at = 0; at < end; at++) {
                if (text.regionMatches(true, at, mark, 0, mark.length())) {
                    end = Math.min(end, at + mark.length());
                }
            }
        }
        String shown = end < text.length() ? text.substring(0, end) + OMITTED : text;
        return new ConfigException(place() + (shown.isEmpty() ? "" : ": '" + shown + "'") + ": " + reason);
    }

    private String place() {
        return number > 0 ? source + ":" + number : source;
    }

    private static int nameLength(String word) {
        for (int i = 0; i < word.length(); i++) {
            char c = word.charAt(i);
            if (c > '~' || !(Character.isLetterOrDigit(c) || c == '-' || c == '_' || c == '.')) {
                return i;
            }
        }
        return word.length();
    }
}
