package io.russet.protocol.config;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** File name patterns as a shell expands them: in any part of the path, sorted, and without hidden files. */
final class Wildcards {
    private static final int MAX_MATCHES = 10_000;

    private Wildcards() {}

    static boolean occurIn(String name) {
        return name.indexOf('*') >= 0 || name.indexOf('?') >= 0 || name.indexOf('[') >= 0;
    }

    /** A directory that is missing holds no match. One that cannot be read is an error: it may hold a password. */
    static List<Path> expand(Path directory, Path pattern) throws IOException {
        List<Path> matches = List.of(pattern.isAbsolute() ? pattern.getRoot() : directory);
        for (Path part : pattern) {
            List<Path> deeper = new ArrayList<>();
            for (Path parent : matches) {
                if (occurIn(part.toString())) {
                    addMatches(parent, part.toString(), deeper);
                } else if (Files.isDirectory(parent) && !Files.notExists(parent.resolve(part))) {
                    deeper.add(parent.resolve(part));
                }
            }
            Collections.sort(deeper);
            matches = deeper;
        }
        return matches;
    }

    private static void addMatches(Path parent, String pattern, List<Path> matches) throws IOException {
        Bytes glob = Bytes.utf8(pattern.replace("[!", "[^"));
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(parent)) {
            for (Path entry : entries) {
                String name = entry.getFileName().toString();
                if ((pattern.startsWith(".") || !name.startsWith(".")) && Glob.matches(glob, Bytes.utf8(name))) {
                    matches.add(entry);
                }
                if (matches.size() > MAX_MATCHES) {
                    throw new IOException("more than " + MAX_MATCHES + " files match");
                }
            }
        } catch (NoSuchFileException | NotDirectoryException e) {
            return;
        } catch (DirectoryIteratorException e) {
            throw e.getCause();
        }
    }
}
