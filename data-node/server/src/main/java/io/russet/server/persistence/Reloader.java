package io.russet.server.persistence;

import io.russet.server.aof.AppendOnlyFile;
import io.russet.server.availability.Availability;
import io.russet.server.command.Replayer;
import io.russet.server.config.Config;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.loading.RdbLoad;
import io.russet.server.loading.RdbLoader;
import io.russet.server.system.Workers;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Saves the data and loads it back, while writes wait and reads go on. */
public record Reloader(
        Config config, Io io, RdbLoader loader, Saver saver, Availability availability, Followers followers) {
    /** What must hear of data from elsewhere. {@code startOver} ends the replication history. */
    public record Followers(AppendOnlyFile aof, Replayer replayer, Runnable startOver) {}

    public boolean canStart() {
        return !availability.isPaused(Availability.Pause.RELOAD)
                && !loader.progress().isActive();
    }

    /** Without {@code saveFirst} the data becomes whatever the file holds. The listener gets null, or why it failed. */
    public void reload(boolean saveFirst, Consumer<@Nullable String> listener) {
        availability.pauseWrites(Availability.Pause.RELOAD, true);
        Consumer<@Nullable String> finish = reason -> {
            availability.pauseWrites(Availability.Pause.RELOAD, false);
            listener.accept(reason);
        };
        if (!saveFirst) {
            load(true, finish);
            return;
        }
        saver.save(reason -> {
            if (reason == null) {
                load(false, finish);
            } else {
                finish.accept(reason);
            }
        });
    }

    /** Replaces the data by what the append-only file holds, as a start would. If that fails, the node stays {@code LOADING}. */
    public void reloadLog(Consumer<@Nullable String> listener) {
        if (!followers.aof.isEnabled() || availability.isReplica() || followers.aof.isRewriting()) {
            listener.accept("DEBUG LOADAOF needs a primary with appendonly yes, and no rewrite under way");
            return;
        }
        availability.pauseWrites(Availability.Pause.RELOAD, true);
        Consumer<@Nullable String> finish = reason -> {
            availability.pauseWrites(Availability.Pause.RELOAD, false);
            listener.accept(reason);
        };
        followers.aof.sync(reason -> {
            if (reason == null) {
                replayLog(finish);
            } else {
                finish.accept(reason);
            }
        });
    }

    private void replayLog(Consumer<@Nullable String> finish) {
        CompletableFuture<?> closed = followers.aof.closeForLoad();
        followers.startOver.run();
        saver.cancel();
        Recovery.setLoading(availability, true);
        loader.keyspace().clear();
        loader.libraries().clear();
        io.workers().start("load", () -> {
            String failure = null;
            try {
                Workers.await(closed);
                followers.aof.load(loader, followers.replayer, mark -> {});
                io.workers().tell(() -> {
                    Recovery.setLoading(availability, false);
                    followers.aof.start();
                });
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                failure = Reasons.of(e);
            }
            loader.progress().end();
            String reason = failure;
            io.workers().tell(() -> finish.accept(reason));
        });
    }

    /** Expired keys stay, and go in the usual way, so that replicas and the append-only file hear of it. */
    private void load(boolean foreign, Consumer<@Nullable String> finish) {
        RdbFile rdb = new RdbFile(config, io);
        io.workers().start("load", () -> {
            String failure = null;
            try {
                rdb.load(rdb.path(), loader, RdbLoader.Expired.KEEP, load -> install(load, foreign));
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                failure = Reasons.of(e);
            }
            loader.progress().end();
            String reason = failure;
            io.workers().tell(() -> finish.accept(reason));
        });
    }

    private boolean install(RdbLoad load, boolean foreign) {
        load.install();
        saver.dataReplaced(0);
        if (foreign) {
            followers.startOver.run();
            followers.aof.restart();
        }
        return true;
    }
}
