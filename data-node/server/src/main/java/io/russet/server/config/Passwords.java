package io.russet.server.config;

import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.FileText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * What {@code password-dir} holds, as binary strings. Each user has one password or two, so that it can be changed while it is in use.
 *
 * @param clients those of the default user
 * @param members those of the user {@link #MEMBER}. The first is the one that this process signs in with.
 */
public record Passwords(List<String> clients, List<String> members) {
    public static final Passwords NONE = new Passwords(List.of(), List.of());

    /** The user as which nodes and Sentinels sign in to each other. */
    public static final String MEMBER = "member";

    private static final int MAX_FILE_BYTES = 4096;

    /** Throws a {@link ConfigException} that names the file, and never quotes it. */
    public static Passwords read(Path directory) {
        return new Passwords(pair(directory, "password"), pair(directory, "member-password"));
    }

    @Override
    public String toString() {
        return "passwords";
    }

    private static List<String> pair(Path directory, String name) {
        String first = content(directory.resolve(name));
        if (first.isEmpty()) {
            throw new ConfigException(directory.resolve(name) + ": expected a file with a password");
        }
        String second = content(directory.resolve("second-" + name));
        return second.isEmpty() ? List.of(first) : List.of(first, second);
    }

    /** Empty if there is no such file. */
    private static String content(Path file) {
        byte[] bytes;
        try {
            bytes = FileText.contentOf(file, MAX_FILE_BYTES);
        } catch (IOException e) {
            throw new ConfigException(file + ": cannot be read: " + e.getClass().getSimpleName(), e);
        }
        List<String> lines = FileText.plainLines(file.toString(), bytes).stream()
                .map(line -> line.endsWith("\r") ? line.substring(0, line.length() - 1) : line)
                .filter(line -> !line.isBlank())
                .toList();
        if (lines.size() > 1) {
            throw new ConfigException(file + ": expected one line");
        }
        return lines.isEmpty() ? "" : lines.get(0);
    }
}
