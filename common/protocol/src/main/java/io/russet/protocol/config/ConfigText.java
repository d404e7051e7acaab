package io.russet.protocol.config;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** Values are binary strings, one char for each byte. This converts them where they meet paths and people, as UTF-8. */
public final class ConfigText {
    private ConfigText() {}

    public static String encode(String text) {
        return Bytes.utf8(text).toString();
    }

    public static String decode(String value) {
        return new String(value.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    }

    /** Throws a {@link ConfigException} if the value cannot name a file on this system. */
    public static Path resolve(Path directory, String value) {
        String name = decode(value);
        if (!encode(name).equals(value)) {
            throw new ConfigException("the path is not valid UTF-8");
        }
        try {
            return directory.resolve(name);
        } catch (InvalidPathException e) {
            throw new ConfigException("the path has a character that this locale or file system does not allow", e);
        }
    }

    /** The value as it was typed, or quoted with escapes if it has a blank or something else that would not show. */
    static String show(String value) {
        String text = decode(value);
        boolean plain = !text.isEmpty();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            plain &= (c > ' ' && c <= '~') || Character.isLetterOrDigit(c);
        }
        return plain ? text : Words.quote(Bytes.latin1(value));
    }
}
