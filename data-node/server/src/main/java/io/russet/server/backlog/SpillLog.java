package io.russet.server.backlog;

import io.russet.server.disk.Io;
import io.russet.server.disk.Pages;
import io.russet.storage.memory.ChunkSource;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A stream of bytes with any number of readers. The newest are in memory; what a reader still needs beyond that moves to
 * disk, so a slow reader costs disk space and no memory. It belongs to the command thread, which never waits for the disk.
 */
public final class SpillLog {
    /** With this much more in memory than there should be, the disk is not keeping up. */
    private static final long MAX_EXCESS_BYTES = 8 << 20;

    private final Pages pages;
    private final SpillFiles files;
    private final Runnable onProgress;

    /** By position divided by the page size. Those from {@link #firstPage} on are all there. */
    private final Map<Long, ChunkSource.Lease> inMemory = new HashMap<>();

    private @Nullable ByteBuffer tail;
    private long start;
    private long end;
    private long firstPage;
    private long nextToSpill;
    private long wantedMemoryBytes;
    private int writing;
    private boolean usesDisk;
    private @Nullable String failure;
    private boolean closed;

    /** {@code onProgress} runs when the disk has written or read something. */
    public SpillLog(Io io, Supplier<Path> directory, long position, Runnable onProgress) {
        this.onProgress = onProgress;
        pages = io.pages();
        files = new SpillFiles(io, directory);
        start = position;
        end = position;
        firstPage = position / Pages.BYTES;
        nextToSpill = firstPage;
    }

    public long start() {
        return start;
    }

    public long end() {
        return end;
    }

    public long memoryBytes() {
        return (long) inMemory.size() * Pages.BYTES;
    }

    public long diskBytes() {
        return Math.max(0, firstPage * Pages.BYTES - start);
    }

    /** Whether those who append should wait for the disk. */
    public boolean isCongested() {
        return writing > 0 && memoryBytes() - wantedMemoryBytes > MAX_EXCESS_BYTES;
    }

    /** Why nothing more moves to disk, until the readers have caught up. */
    public @Nullable String failure() {
        return failure;
    }

    /** Without memory it throws {@link StorageFullException}, having taken only some of the bytes. */
    public void append(ByteBuffer bytes) {
        while (bytes.hasRemaining()) {
            int at = (int) (end % Pages.BYTES);
            if (tail == null || at == 0) {
                ChunkSource.Lease page = pages.take();
                inMemory.put(end / Pages.BYTES, page);
                tail = page.buffer();
            }
            int piece = Math.min(bytes.remaining(), Pages.BYTES - at);
            tail.put(at, bytes, bytes.position(), piece);
            bytes.position(bytes.position() + piece);
            end += piece;
        }
    }

    /** Forgets what comes before {@code needed}, and sends to disk what is further than {@code memoryBytes} from the end. */
    public void trim(long needed, long memoryBytes) {
        wantedMemoryBytes = memoryBytes;
        long before = start;
        start = Math.max(start, needed);
        if (usesDisk
                && (start / SpillFiles.FILE_BYTES != before / SpillFiles.FILE_BYTES
                        || (diskBytes() == 0 && writing == 0))) {
            usesDisk = diskBytes() > 0 || writing > 0;
            files.dropBefore(usesDisk ? start : Long.MAX_VALUE);
        }
        if (writing == 0) {
            while (firstPage < start / Pages.BYTES) {
                releaseFirst();
            }
            nextToSpill = firstPage;
            failure = end - start <= memoryBytes ? null : failure;
        }
        // Once the readers have overtaken the disk, it is left to finish, so that the pages in between can be skipped.
        while (failure == null
                && nextToSpill >= start / Pages.BYTES
                && nextToSpill < (end - memoryBytes) / Pages.BYTES) {
            spill(nextToSpill++);
        }
    }

    public void close() {
        closed = true;
        if (usesDisk) {
            usesDisk = false;
            files.dropBefore(Long.MAX_VALUE);
        }
        if (writing == 0) {
            inMemory.values().forEach(pages::give);
            inMemory.clear();
        }
    }

    /** Copies bytes that are in memory and returns how many: none if those at the position are on disk. */
    int copy(long position, byte[] target) {
        ChunkSource.Lease page = inMemory.get(position / Pages.BYTES);
        if (page == null) {
            return 0;
        }
        int at = (int) (position % Pages.BYTES);
        int length = (int) Math.min(Math.min(target.length, end - position), Pages.BYTES - at);
        page.buffer().get(at, target, 0, length);
        return length;
    }

    /** Reads bytes that are on disk into the buffer, whose limit it sets. */
    void fetch(long position, ByteBuffer target, Consumer<@Nullable String> listener) {
        long available =
                Math.min(firstPage * Pages.BYTES - position, SpillFiles.FILE_BYTES - position % SpillFiles.FILE_BYTES);
        files.read(position, target.clear().limit((int) Math.min(target.capacity(), available)), reason -> {
            listener.accept(reason);
            onProgress.run();
        });
    }

    private void spill(long page) {
        writing++;
        usesDisk = true;
        ByteBuffer bytes = Objects.requireNonNull(inMemory.get(page)).buffer().slice(0, Pages.BYTES);
        files.write(page * Pages.BYTES, bytes, reason -> {
            writing--;
            failure = failure == null ? reason : failure;
            if (failure == null) {
                releaseFirst();
            }
            if (closed) {
                close();
            } else {
                onProgress.run();
            }
        });
    }

    private void releaseFirst() {
        pages.give(Objects.requireNonNull(inMemory.remove(firstPage++)));
    }
}
