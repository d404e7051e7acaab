package io.russet.server.persistence;

import io.russet.server.disk.AtomicFile;
import io.russet.server.snapshot.SnapshotTarget;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes a snapshot under a temporary name, and puts it in the place of the RDB file when it is whole and synced. */
final class RdbFileTarget implements SnapshotTarget {
    private final RdbFile rdb;
    private @Nullable AtomicFile file;

    RdbFileTarget(RdbFile rdb) {
        this.rdb = rdb;
    }

    @Override
    public void open() throws IOException {
        file = rdb.create(RdbFile.Source.SAVE);
    }

    @Override
    public void write(byte[] bytes, int length) throws IOException {
        Objects.requireNonNull(file).write(bytes, 0, length);
    }

    @Override
    public void commit() throws IOException {
        Objects.requireNonNull(file).commit(rdb.path());
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
