package io.russet.server.aof;

import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.disk.AtomicFile;
import io.russet.server.disk.Io;
import io.russet.server.snapshot.SnapshotTarget;
import io.russet.server.system.Workers;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Writes a new base, and then makes it and the increment that began with its snapshot the whole log. */
final class BaseTarget implements SnapshotTarget {
    private final Config config;
    private final Io io;
    private final AofDirectory directory;
    private final boolean isRdb;
    private final @Nullable CompletableFuture<Manifest.Part> increment;
    private @Nullable AtomicFile file;
    private volatile long size;

    /** There is no increment while the log is off. */
    BaseTarget(
            Config config,
            Io io,
            AofDirectory directory,
            boolean isRdb,
            @Nullable CompletableFuture<Manifest.Part> increment) {
        this.config = config;
        this.io = io;
        this.directory = directory;
        this.isRdb = isRdb;
        this.increment = increment;
    }

    long size() {
        return size;
    }

    @Override
    public void open() throws IOException {
        directory.claim();
        file = new AtomicFile(io.disk(), directory.temporaryBase());
        if (config.get(PersistenceDirectives.AOF_REWRITE_INCREMENTAL_FSYNC)) {
            file.syncGradually(io.workers());
        }
    }

    @Override
    public void write(byte[] bytes, int length) throws IOException {
        file().write(bytes, 0, length);
    }

    @Override
    public void commit() throws IOException {
        file().sync();
        size = file().size();
        directory.replaceBase(file(), isRdb, increment == null ? null : Workers.await(increment));
        directory.removeObsolete();
    }

    /** An increment that was to follow this base alone is of no use without it. */
    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
        if (increment != null && increment.isDone() && !increment.isCompletedExceptionally()) {
            directory.dropUnlessListed(increment.join());
        }
    }

    private AtomicFile file() {
        return Objects.requireNonNull(file);
    }
}
