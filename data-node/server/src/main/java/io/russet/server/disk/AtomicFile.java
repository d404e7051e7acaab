package io.russet.server.disk;

import io.russet.server.system.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears whole or not at all. It is written under a temporary name, synced and renamed, and then its
 * directory is synced. Closing it without that removes it. It belongs to one worker.
 */
public final class AtomicFile extends OutputStream {
    private static final long SYNC_STEP_BYTES = 4 << 20;

    private final Disk disk;
    private final Path temporary;
    private final FileChannel channel;
    private @Nullable Workers syncers;
    private CompletableFuture<Boolean> earlySync = CompletableFuture.completedFuture(true);
    private long size;
    private long sizeAtSync;
    private boolean renamed;

    public AtomicFile(Disk disk, Path temporary) throws IOException {
        this.disk = disk;
        this.temporary = temporary;
        channel = disk.create(temporary);
    }

    /** Syncs as the file grows, without waiting, so that gigabytes of dirty pages never stall the disk at the end. */
    public void syncGradually(Workers workers) {
        syncers = workers;
    }

    public long size() {
        return size;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value});
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        Disk.writeFully(channel, ByteBuffer.wrap(bytes, offset, length), size);
        size += length;
        if (syncers != null && size - sizeAtSync >= SYNC_STEP_BYTES && earlySync.isDone()) {
            Workers.await(earlySync);
            sizeAtSync = size;
            CompletableFuture<Boolean> done = new CompletableFuture<>();
            earlySync = done;
            syncers.start("sync", () -> syncEarly(done));
        }
    }

    /** The system reports a failed sync only once, so those before count too. */
    public void sync() throws IOException {
        Workers.await(earlySync);
        channel.force(false);
    }

    public void commit(Path target) throws IOException {
        sync();
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        renamed = true;
        disk.syncDirectory(Objects.requireNonNull(target.getParent()));
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            if (!renamed) {
                Files.deleteIfExists(temporary);
            }
        }
    }

    private void syncEarly(CompletableFuture<Boolean> done) {
        try {
            channel.force(false);
            done.complete(true);
        } catch (IOException e) {
            done.completeExceptionally(e);
        }
    }
}
