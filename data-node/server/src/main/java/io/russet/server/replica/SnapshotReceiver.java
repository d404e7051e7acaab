package io.russet.server.replica;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.disk.AtomicFile;
import io.russet.server.disk.DamagedFileException;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.loading.LoadProgress;
import io.russet.server.loading.RdbLoad;
import io.russet.server.loading.RdbLoader;
import io.russet.server.peer.Peer;
import io.russet.server.persistence.RdbFile;
import io.russet.server.rdb.RdbInput;
import io.russet.storage.memory.Memory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Receives a full sync, on the link's worker. The snapshot is loaded as it arrives, beside the data that it will replace,
 * so a sync that fails changes nothing. Only if both do not fit does the old data go first, and then not before the whole
 * snapshot is on disk and has been checked.
 */
public final class SnapshotReceiver {
    private static final int END_MARK_BYTES = 40;

    private final Config config;
    private final Io io;
    private final RdbLoader loader;

    /** Set once a snapshot has not fitted beside the data, as only a file can help then. */
    private boolean needsFile;

    /** What happens to the node. Each waits for the command thread, and may refuse, by throwing, if the link is no longer wanted. */
    interface Installer {
        /** The keys have been loaded, and {@code saved} says whether the RDB file holds them too. */
        void install(RdbLoad load, boolean saved) throws IOException;

        /** Deletes all keys to make room. */
        void makeRoom() throws IOException;
    }

    public SnapshotReceiver(Config config, Io io, RdbLoader loader) {
        this.config = config;
        this.io = io;
        this.loader = loader;
    }

    LoadProgress progress() {
        return loader.progress();
    }

    /** Returns the stream that follows the snapshot. A new link waits for a cancelled one, as they share a temporary file. */
    synchronized InputStream receive(Peer primary, Installer installer) throws IOException {
        String header = primary.readLine();
        boolean sized = !header.startsWith("$EOF:");
        long size = sized ? Integers.parse(Bytes.latin1(header.substring(1))) : RdbInput.UNKNOWN_SIZE;
        if (!header.startsWith("$") || size < 0 || (!sized && header.length() != "$EOF:".length() + END_MARK_BYTES)) {
            throw new IOException("expected a snapshot, but it sent " + header);
        }
        RdbInput input = new RdbInput(primary.input(), size);
        RdbFile rdb = new RdbFile(config, io);
        progress().begin(sized ? size : 0, loader.clock().unixMs());
        try (AtomicFile file = usesFile() ? rdb.create(RdbFile.Source.SYNC) : null;
                RdbLoad load = loader.load(input, RdbLoader.Expired.KEEP, 0)) {
            if (file != null) {
                input.copyTo(file);
            }
            boolean fits = load.read();
            InputStream rest = input.rest();
            checkEnd(
                    sized ? input.offset() == size : header.endsWith(":" + Bytes.wrap(rest.readNBytes(END_MARK_BYTES))),
                    input);
            if (fits) {
                install(load, file, rdb, installer);
            } else {
                requireChance(load.fittedBytes(), input.offset());
                loadInPlace(file, rdb, installer);
            }
            return rest;
        } catch (DamagedFileException e) {
            throw new IOException("its snapshot cannot be loaded, " + e.getMessage(), e);
        } finally {
            progress().end();
        }
    }

    private boolean usesFile() throws IOException {
        return needsFile
                || switch (config.get(ReplicationDirectives.REPL_DISKLESS_LOAD)) {
                    case "swapdb" -> false;
                    case "on-empty-db" ->
                        io.workers().call(() -> loader.keyspace().keyCount() > 0);
                    default -> true;
                };
    }

    private static void checkEnd(boolean asAnnounced, RdbInput input) throws DamagedFileException {
        if (!asAnnounced) {
            throw new DamagedFileException(input.offset(), "it does not end as announced");
        }
    }

    private void install(RdbLoad load, @Nullable AtomicFile file, RdbFile rdb, Installer installer) throws IOException {
        boolean saves = file != null && keepsFile();
        if (file != null && saves) {
            file.sync();
        }
        installer.install(load, saves);
        try {
            if (file != null && saves) {
                file.commit(rdb.path());
            }
        } catch (IOException e) {
            io.log().warning("Could not keep the primary's snapshot as " + rdb.path() + ": " + Reasons.of(e));
        }
    }

    /** Judges by how far the free memory went whether all of it could do, as the old data should not go for nothing. */
    private void requireChance(long fittedBytes, long totalBytes) throws IOException {
        loader.awaitFreed();
        Memory memory = loader.keyspace().memory();
        double needed = (double) io.workers().call(memory::availableBytes) * totalBytes / Math.max(1, fittedBytes);
        if (needed > memory.capacityBytes()) {
            throw new IOException("its snapshot needs about " + ((long) needed >> 20)
                    + " MB, and this node has room for " + (memory.capacityBytes() >> 20) + " MB: raise RUSSET_MEMORY");
        }
    }

    private void loadInPlace(@Nullable AtomicFile file, RdbFile rdb, Installer installer) throws IOException {
        needsFile = true;
        if (file == null) {
            throw new IOException(
                    "its snapshot does not fit beside the data that is here; the next one will go to disk first");
        }
        io.log()
                .warning(
                        "The primary's snapshot does not fit beside the data that is here. Deleting that, and loading from disk");
        file.sync();
        installer.makeRoom();
        loader.awaitFreed();
        try (FileChannel channel = io.disk().open(rdb.temporary(RdbFile.Source.SYNC), StandardOpenOption.READ);
                RdbLoad load = loader.load(
                        new RdbInput(Channels.newInputStream(channel), channel.size()), RdbLoader.Expired.KEEP, 0)) {
            progress().begin(channel.size(), loader.clock().unixMs());
            load.readAll();
            install(load, file, rdb, installer);
        }
    }

    private boolean keepsFile() {
        return !config.get(PersistenceDirectives.RDB_DEL_SYNC_FILES)
                || config.get(PersistenceDirectives.APPENDONLY)
                || !config.get(PersistenceDirectives.SAVE).isEmpty();
    }
}
