package io.russet.server.snapshot;

import io.russet.server.disk.Disk;
import io.russet.storage.index.LongList;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parts of large values that had to be saved before their turn. Beyond 256 KB they wait on disk. */
final class AsideStore implements Closeable {
    private static final int MEMORY_BYTES = 256 * 1024;
    private static final int PIECE_BYTES = 256 * 1024;

    private final Disk disk;
    private final Path directory;
    private final Draft recent = new Draft();

    /** For each value, the starts and ends of its parts, counted through the file and on into {@link #recent}. */
    private final Map<Integer, LongList> parts = new HashMap<>();

    private @Nullable FileChannel file;
    private long fileBytes;
    private int current;
    private long partStart;

    /** Takes bytes that have just been added to a draft. */
    @FunctionalInterface
    interface Outlet {
        void settle() throws IOException;
    }

    AsideStore(Disk disk, Path directory) {
        this.disk = disk;
        this.directory = directory;
    }

    /** Returns where to write the part. */
    Draft beginPart(int value) {
        current = value;
        partStart = fileBytes + recent.size();
        return recent;
    }

    void endPart() throws IOException {
        LongList own = parts.computeIfAbsent(current, unused -> new LongList());
        if (own.size() > 0 && own.get(own.size() - 1) == partStart) {
            own.set(own.size() - 1, fileBytes + recent.size());
        } else {
            own.add(partStart);
            own.add(fileBytes + recent.size());
        }
        settle();
    }

    void settle() throws IOException {
        if (recent.size() >= MEMORY_BYTES) {
            file = file == null ? disk.createScratch(directory) : file;
            Disk.writeFully(file, ByteBuffer.wrap(recent.array(), 0, recent.size()), fileBytes);
            fileBytes += recent.size();
            recent.clear();
        }
    }

    /** Appends all of the value's parts to the target, in pieces. */
    void recall(int value, Draft target, Outlet outlet) throws IOException {
        LongList own = parts.remove(value);
        for (int i = 0; own != null && i < own.size(); i += 2) {
            for (long at = own.get(i); at < own.get(i + 1); ) {
                at += copy(at, (int) Math.min(PIECE_BYTES, own.get(i + 1) - at), target);
                outlet.settle();
            }
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    private int copy(long position, int wanted, Draft target) throws IOException {
        if (file == null || position >= fileBytes) {
            target.put(recent.array(), (int) (position - fileBytes), wanted);
            return wanted;
        }
        int length = (int) Math.min(wanted, fileBytes - position);
        int at = target.claim(length);
        Disk.readFully(file, ByteBuffer.wrap(target.array(), at, length), position);
        return length;
    }
}
