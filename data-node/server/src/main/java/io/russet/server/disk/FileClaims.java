package io.russet.server.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps two nodes from sharing a data file. The lock is on a file beside it, named with {@code .lock}, as the data file
 * itself is replaced at each save. The system releases it however the process ends. Any worker may call this.
 */
public final class FileClaims implements AutoCloseable {
    private final Map<Path, FileChannel> held = new HashMap<>();

    /** Another node has the file. */
    public static final class TakenException extends IOException {
        TakenException(Path file) {
            super(file + " is in use by another node: give each node a dir of its own");
        }
    }

    /** Holds the file until the node stops. */
    public synchronized void claim(Path file) throws IOException {
        Path lock = lockOf(file);
        if (held.containsKey(lock) && Files.exists(lock)) {
            return;
        }
        FileChannel channel = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (!tryLock(channel)) {
                throw new TakenException(file);
            }
        } catch (IOException e) {
            channel.close();
            throw e;
        }
        FileChannel stale = held.put(lock, channel);
        if (stale != null) {
            stale.close();
        }
    }

    /** Like {@link #claim}, but leaves no lock file where no node has made one. */
    public void claimIfEverClaimed(Path file) throws IOException {
        if (Files.exists(lockOf(file))) {
            claim(file);
        }
    }

    @Override
    public synchronized void close() {
        for (FileChannel channel : held.values()) {
            try {
                channel.close();
            } catch (IOException e) {
                // Nothing was written to it, and the lock goes with the descriptor.
            }
        }
        held.clear();
    }

    private static Path lockOf(Path file) {
        return file.resolveSibling(file.getFileName() + ".lock");
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException inThisProcess) {
            return false;
        }
    }
}
