package io.russet.server.engine;

import io.russet.server.aof.AppendOnlyFile;
import io.russet.server.aof.Rewriter;
import io.russet.server.availability.Availability;
import io.russet.server.changes.ChangeFeed;
import io.russet.server.changes.DataMark;
import io.russet.server.changes.History;
import io.russet.server.cluster.Membership;
import io.russet.server.cluster.Router;
import io.russet.server.command.Replayer;
import io.russet.server.config.Config;
import io.russet.server.disk.Io;
import io.russet.server.loading.LoadProgress;
import io.russet.server.loading.RdbLoader;
import io.russet.server.migration.Migrations;
import io.russet.server.migration.Shard;
import io.russet.server.peer.Couriers;
import io.russet.server.persistence.Recovery;
import io.russet.server.persistence.Reloader;
import io.russet.server.persistence.Saver;
import io.russet.server.primary.AckWaits;
import io.russet.server.primary.FullSyncs;
import io.russet.server.primary.Replicas;
import io.russet.server.rdb.LibraryStore;
import io.russet.server.rdb.RdbFormat;
import io.russet.server.replica.Failover;
import io.russet.server.replica.Follower;
import io.russet.server.replica.Role;
import io.russet.server.replica.SnapshotReceiver;
import io.russet.server.shutdown.Shutdown;
import io.russet.server.snapshot.SnapshotFormat;
import io.russet.server.snapshot.Snapshotter;
import io.russet.server.supervision.Supervision;
import io.russet.server.supervision.Ward;
import io.russet.server.system.Clock;
import io.russet.server.system.Scheduler;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the parts of persistence and replication, ties them together, and gives them their turns. */
final class Durability {
    private static final long MAX_REPLICA_DELAY_NANOS = 1_000_000;

    final LoadProgress progress = new LoadProgress();
    final History history;
    final Snapshotter snapshotter;
    final Saver saver;
    final Rewriter rewriter;
    final AppendOnlyFile aof;
    final Reloader reloader;
    final Replicas replicas;
    final FullSyncs fullSyncs;
    final AckWaits ackWaits;
    final Role role;
    final Failover failover;
    final Shutdown shutdown;
    final Couriers couriers;
    final Follower.Downstream downstream;
    final Supervision supervision;

    /** Null outside cluster mode. */
    final @Nullable Membership membership;

    /** Likewise. */
    final @Nullable Migrations migrations;

    private final Parts parts;
    private final Replayer replayer;
    private final Recovery recovery;
    private boolean reviewDue;
    private long replicasFlushedNanos;

    Durability(Parts parts, Replayer replayer, LibraryStore libraries, Waker waker) {
        this.parts = parts;
        this.replayer = replayer;
        Config config = parts.config;
        Environment environment = parts.environment;
        Clock clock = environment.clock();
        Scheduler scheduler = environment.scheduler();
        Availability availability = parts.availability;
        Io io = parts.io;
        ChangeFeed feed = parts.stream.replicas();
        LongSupplier nowMs = () -> parts.time.uptimeMs();
        Runnable endTurnSoon = parts.clients::endTurnSoon;

        history = new History(environment.secrets(), feed);
        Supplier<SnapshotFormat> formats =
                () -> new RdbFormat(config, parts.keyspace, libraries.sources(), history.fields());
        RdbLoader loader = new RdbLoader(config, parts.keyspace, libraries, io.workers(), clock, progress);
        snapshotter = new Snapshotter(config, parts.keyspace, io, clock, scheduler, availability);
        // In the order in which they get the snapshotter when it is free.
        rewriter = new Rewriter(config, parts.keyspace, libraries, io, clock, snapshotter);
        saver = new Saver(config, io, clock, snapshotter, availability, formats, () -> parts.stats.changes);
        parts.stats.whenReset(saver::resetCount);
        parts.stats.whenReset(rewriter::resetCount);
        replicas = new Replicas(
                config, io, feed, history, availability, new Replicas.Loop(scheduler, nowMs, endTurnSoon, parts.stats));
        fullSyncs = new FullSyncs(
                config,
                io,
                replicas,
                snapshotter,
                new FullSyncs.Source(formats, history, feed, environment.secrets(), endTurnSoon),
                nowMs);

        aof = new AppendOnlyFile(config, io, parts.stream, parts.clients.hold(), availability, rewriter);
        downstream = new Follower.Downstream(history, feed, replicas, aof, saver);
        role = new Role(
                config,
                io,
                availability,
                downstream,
                new SnapshotReceiver(config, io, loader),
                new Role.Surroundings(
                        parts.keyspace,
                        replayer,
                        environment.host(),
                        parts.tls,
                        parts.stats,
                        nowMs,
                        waker::dismissBlocked));
        failover = new Failover(role, replicas, history, availability, io.log(), nowMs);
        shutdown = new Shutdown(
                config,
                downstream,
                snapshotter,
                rewriter,
                availability,
                new Shutdown.Surroundings(environment.host(), scheduler, io.log(), nowMs));
        recovery = new Recovery(config, io, loader, aof, availability, scheduler);
        reloader = new Reloader(
                config, io, loader, saver, availability, new Reloader.Followers(aof, replayer, this::dataReloaded));
        couriers = new Couriers(io.workers(), clock, parts.tls);
        ackWaits = new AckWaits(replicas, scheduler);
        supervision = supervise();
        Shard shard = parts.router == null ? null : join(parts.router, waker);
        membership = shard == null ? null : shard.membership();
        migrations = shard == null ? null : new Migrations(shard, parts.compactor);
        aof.takeMarksFrom(
                membership == null
                        ? supervision::markToKeep
                        : () -> feed.isOpen() ? new DataMark(0, history.offset()) : null);
        aof.whenSynced(ackWaits::review);
        aof.beforeReplies(this::flushReplicas);
        replicas.whenAcknowledged(this::reviewSoon);
    }

    /** Loads the data, and then tells the listener. If that fails, it stops the node. */
    void start(Runnable loaded) {
        if (membership != null) {
            membership.start();
        }
        recovery.start(replayer, new Recovery.Listener() {
            @Override
            public void resumed(History.Position position) {
                supervision.loadedAt(position.offset());
                role.resumeAt(position);
            }

            @Override
            public void dated(long epoch) {
                history.setEpoch(epoch);
            }

            /** The data may be a little past the mark, so it shares no history with any other node. */
            @Override
            public void marked(DataMark mark) {
                dated(mark.epoch());
                resumed(new History.Position(History.newId(parts.environment.secrets()), mark.offset(), 0));
            }

            @Override
            public void loaded() {
                saver.dataReplaced(0);
                role.start();
                if (membership == null) {
                    supervision.start();
                } else {
                    membership.loaded();
                }
                loaded.run();
            }

            @Override
            public void failed(String reason) {
                parts.environment.host().fail(reason);
            }
        });
    }

    /** Sends the turn's changes on their way, before its replies leave. */
    void flush() {
        aof.flush();
        fullSyncs.flush();
        // While replies wait for the file, replicas can too: they then get the changes of many turns in one packet.
        if (!parts.clients.hold().isHolding() || parts.time.nanos() - replicasFlushedNanos > MAX_REPLICA_DELAY_NANOS) {
            flushReplicas();
        }
    }

    void tick() {
        parts.time.updateKeyspace();
        aof.tick(parts.keyspace.nowMs());
        if (!snapshotter.isReserved()) {
            rewriter.tick();
            saver.tick();
        }
        parts.localDeadlines.tick();
        role.tick();
        supervision.tick();
        if (membership != null) {
            membership.tick();
        }
        replicas.tick();
        fullSyncs.tick();
        ackWaits.review();
        couriers.closeIdle(false);
        review();
    }

    /** Ends the connections to other nodes. */
    void stop() {
        role.stop();
        supervision.stop();
        couriers.closeIdle(true);
        if (migrations != null) {
            migrations.stop();
        }
    }

    /** The command thread must have ended. */
    void close() {
        replicas.close();
        fullSyncs.close();
    }

    /** Due before the workers end, as the bus starts some. */
    void leaveCluster() {
        if (membership != null) {
            membership.close();
        }
    }

    private Shard join(Router router, Waker waker) {
        Environment environment = parts.environment;
        parts.stats.whenReset(router.stats()::reset);
        Membership.Setting setting = new Membership.Setting(
                parts.config,
                parts.io,
                environment.scheduler(),
                environment.clock(),
                parts.tls,
                environment.secrets(),
                environment.budget().heapBytes());
        Membership.Served served = new Membership.Served(
                parts.keyspace, parts.availability, parts.pubSub, history, role, replicas, shutdown);
        Membership joined = new Membership(setting, served, router, () -> waker.redirectBlocked(router));
        return new Shard(setting, served, joined, snapshotter, aof, parts.stream, parts.losses);
    }

    private Supervision supervise() {
        LongSupplier clock = () -> {
            parts.time.lap();
            return parts.time.uptimeMs();
        };
        return new Supervision(
                new Ward(
                        parts.config,
                        parts.io,
                        parts.environment.scheduler(),
                        clock,
                        parts.keyspace,
                        parts.availability,
                        history,
                        role,
                        replicas,
                        failover,
                        shutdown),
                new Supervision.Identity(parts.runId, parts.environment.host(), parts.tls));
    }

    private void dataReloaded() {
        role.dataReplaced();
        if (membership != null) {
            membership.settleSoon();
        }
    }

    private void flushReplicas() {
        replicasFlushedNanos = parts.time.nanos();
        replicas.flush();
    }

    private void reviewSoon() {
        if (!reviewDue && (failover.isRunning() || shutdown.remainingMs() >= 0)) {
            reviewDue = true;
            parts.environment.scheduler().soon(this::review);
        }
    }

    private void review() {
        reviewDue = false;
        failover.review();
        shutdown.review();
    }
}
