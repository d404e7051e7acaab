package io.russet.server.disk;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Opens files. Tests pass one whose writes and syncs fail. */
@FunctionalInterface
public interface Disk {
    FileChannel open(Path path, StandardOpenOption... options) throws IOException;

    static Disk system() {
        return FileChannel::open;
    }

    /** An empty file in the place of any other by that name. */
    default FileChannel create(Path path) throws IOException {
        return open(path, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.WRITE);
    }

    /** A file without a name, so that not even a crash leaves it behind. */
    default FileChannel createScratch(Path directory) throws IOException {
        Path path = Files.createTempFile(directory, "temp-spill-", "");
        try {
            return open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
        } finally {
            Files.delete(path);
        }
    }

    /** Makes the directory's list of names durable. */
    default void syncDirectory(Path directory) throws IOException {
        try (FileChannel channel = open(directory, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }

    static void writeFully(FileChannel channel, ByteBuffer bytes, long position) throws IOException {
        for (long at = position; bytes.hasRemaining(); ) {
            at += channel.write(bytes, at);
        }
    }

    static void readFully(FileChannel channel, ByteBuffer target, long position) throws IOException {
        for (long at = position; target.hasRemaining(); ) {
            int count = channel.read(target, at);
            if (count < 0) {
                throw new EOFException("a temporary file is shorter than it was written");
            }
            at += count;
        }
    }
}
