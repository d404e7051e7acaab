package io.russet.server.persistence;

import io.russet.server.aof.AppendOnlyFile;
import io.russet.server.availability.Availability;
import io.russet.server.changes.DataMark;
import io.russet.server.changes.History;
import io.russet.server.command.Replayer;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.disk.FileClaims;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.loading.RdbLoad;
import io.russet.server.loading.RdbLoader;
import io.russet.server.system.Scheduler;
import io.russet.server.system.Workers;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.ExpiryMode;
import io.russet.storage.keyspace.Keyspace;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/**
 * Loads the node's data as it starts: the append-only file if that is on and exists, and otherwise the RDB file. Clients
 * wait for the first second, and get {@code LOADING} after that.
 */
public final class Recovery {
    private static final long PATIENCE_NANOS = 1_000_000_000;
    private static final int SWEPT_KEYS_PER_TURN = 1024;

    private final Config config;
    private final Io io;
    private final RdbLoader loader;
    private final AppendOnlyFile aof;
    private final Availability availability;
    private final Scheduler scheduler;

    /** Hears on the command thread how it goes. */
    public interface Listener {
        /** The data that has just been installed is that of this place in a replication history. */
        void resumed(History.Position position);

        /** The RDB file that has just been installed belongs to this epoch. */
        void dated(long epoch);

        /** The append-only file that has just been loaded had got at least so far. */
        void marked(DataMark mark);

        void loaded();

        /** No file has been changed. */
        void failed(String reason);
    }

    public Recovery(
            Config config,
            Io io,
            RdbLoader loader,
            AppendOnlyFile aof,
            Availability availability,
            Scheduler scheduler) {
        this.config = config;
        this.io = io;
        this.loader = loader;
        this.aof = aof;
        this.availability = availability;
        this.scheduler = scheduler;
    }

    public void start(Replayer replayer, Listener listener) {
        setLoading(availability, true);
        availability.pauseWrites(Availability.Pause.EARLY_LOADING, true);
        scheduler.after(PATIENCE_NANOS, () -> availability.pauseWrites(Availability.Pause.EARLY_LOADING, false));
        loader.progress().begin(0, loader.clock().unixMs());
        io.workers().start("load", () -> {
            try {
                load(replayer, listener);
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                io.workers().tell(() -> listener.failed("Cannot load the data: " + Reasons.of(e)));
            }
        });
    }

    public static void setLoading(Availability availability, boolean loading) {
        availability.refuse(
                Availability.Refusal.LOADING, loading ? "LOADING Redis is loading the dataset in memory" : null);
    }

    private void load(Replayer replayer, Listener listener) throws IOException {
        long startNanos = loader.clock().nanos();
        RdbFile rdb = new RdbFile(config, io);
        boolean appendOnly = config.get(PersistenceDirectives.APPENDONLY);
        if (Files.exists(rdb.path()) || !config.get(PersistenceDirectives.SAVE).isEmpty()) {
            claim(rdb);
        }
        boolean keptExpired = false;
        if (appendOnly && aof.load(loader, replayer, listener::marked)) {
            report("append only file", startNanos);
        } else if (!Files.notExists(rdb.path())) {
            keptExpired = rdb.load(
                    rdb.path(),
                    loader,
                    mayFollow() ? RdbLoader.Expired.KEEP : RdbLoader.Expired.KEEP_FOR_REPLICAS,
                    load -> install(load, listener));
            report("disk", startNanos);
        }
        if (keptExpired && !mayFollow()) {
            sweep();
        }
        CompletableFuture<String> logged = new CompletableFuture<>();
        io.workers().tell(() -> {
            aof.start();
            aof.sync(reason -> logged.complete(Objects.requireNonNullElse(reason, "")));
        });
        if (!Workers.await(logged).isEmpty()) {
            throw new IOException("the append-only file cannot be written: " + logged.join());
        }
        io.workers().tell(() -> finish(listener));
    }

    /** Whether it may be for a primary to delete the expired keys. */
    private boolean mayFollow() {
        return availability.isReplica() || availability.isUndecided();
    }

    /** As with Redis, a directory that cannot be written is no obstacle until something has to be. */
    private void claim(RdbFile rdb) throws IOException {
        try {
            rdb.claim();
        } catch (FileClaims.TakenException e) {
            throw e;
        } catch (IOException e) {
            io.log().warning("Saving will fail, as the directory cannot be written: " + Reasons.of(e));
        }
    }

    private boolean install(RdbLoad load, Listener listener) {
        load.install();
        listener.dated(History.epochFrom(load.fields()));
        History.Position position =
                History.Position.from(load.fields(), loader.keyspace().databaseCount());
        if (position != null) {
            listener.resumed(position);
        }
        return load.keptExpired();
    }

    /** Deletes the expired keys in the usual way, so that replicas which go on from the file's place hear of each. */
    private void sweep() throws IOException {
        Keyspace keyspace = loader.keyspace();
        for (int i = 0; i < keyspace.databaseCount(); i++) {
            Database database = keyspace.database(i);
            long position = 0;
            do {
                long from = position;
                position = io.workers().call(() -> {
                    keyspace.setExpiry(ExpiryMode.DELETE);
                    long next = database.expiringSize() == 0
                            ? 0
                            : database.scan(from, SWEPT_KEYS_PER_TURN, (key, type) -> {});
                    keyspace.endCommand();
                    keyspace.setExpiry(availability.expiry());
                    return next;
                });
            } while (position != 0);
        }
    }

    private void report(String source, long startNanos) {
        double seconds = (loader.clock().nanos() - startNanos) / 1e9;
        io.log().notice(String.format(Locale.ROOT, "DB loaded from %s: %.3f seconds", source, seconds));
    }

    private void finish(Listener listener) {
        loader.progress().end();
        setLoading(availability, false);
        listener.loaded();
        availability.pauseWrites(Availability.Pause.EARLY_LOADING, false);
    }
}
