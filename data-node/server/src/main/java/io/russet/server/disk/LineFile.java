package io.russet.server.disk;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.config.FileText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.function.UnaryOperator;

/** Small text files that are replaced whole, such as a configuration. Lines are binary strings. */
public final class LineFile {
    private LineFile() {}

    /** Changes the lines, and keeps the file's kind of line end. A missing file has no lines. */
    public static void edit(Disk disk, Path file, UnaryOperator<List<String>> change) throws IOException {
        List<String> old =
                Files.exists(file) ? FileText.plainLines(file.toString(), Files.readAllBytes(file)) : List.of();
        String lineEnd = !old.isEmpty() && old.get(0).endsWith("\r") ? "\r\n" : "\n";
        replace(
                disk,
                file,
                change.apply(
                        old.stream().map(line -> line.replaceFirst("\r$", "")).toList()),
                lineEnd);
    }

    /** Puts new lines in the place of a file, which keeps its permissions. A new one is for its owner alone. */
    public static void replace(Disk disk, Path path, List<String> lines, String lineEnd) throws IOException {
        Path target = Files.exists(path) ? path.toRealPath() : path;
        Path temporary = target.resolveSibling("temp-" + target.getFileName());
        try (AtomicFile file = new AtomicFile(disk, temporary)) {
            if (Files.getFileAttributeView(temporary, PosixFileAttributeView.class) != null) {
                Files.setPosixFilePermissions(
                        temporary,
                        Files.exists(target)
                                ? Files.getPosixFilePermissions(target)
                                : PosixFilePermissions.fromString("rw-------"));
            }
            file.write(Bytes.latin1(String.join(lineEnd, lines) + lineEnd).toArray());
            file.commit(target);
        } catch (IOException e) {
            throw new IOException(Reasons.inFile(target, e), e);
        }
    }
}
