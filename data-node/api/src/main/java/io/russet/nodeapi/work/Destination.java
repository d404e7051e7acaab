package io.russet.nodeapi.work;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Target;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.View;
import io.russet.server.changes.Effect;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import reactor.core.Disposable;
import reactor.core.scheduler.Schedulers;

/** A primary that a restore writes to, with the commands that wait to be sent to it. */
final class Destination implements AutoCloseable {
    private static final int FULL_BYTES = 512 * 1024;
    private static final int FULL_COMMANDS = 1000;

    /** For one batch. A socket has no limit of its own for writing. */
    private static final long PATIENCE_SECONDS = 60;

    final String name;
    final SlotSet slots;
    final long keys;
    final long databases;
    final long limitBytes;
    final boolean hasFieldDeadlines;

    private final Session session;
    private final long evictions;
    private final List<Object[]> waiting = new ArrayList<>();
    private long waitingBytes;
    private int selected;

    /** Asks the node what it can take. Throws a {@link Problem} if it takes nothing. */
    Destination(Target node) {
        name = node.name();
        session = node.session();
        try {
            Info info = session.info("default");
            if (!info.isPrimary()) {
                throw NodeFailure.because("it is a replica");
            }
            boolean sharded = info.number("cluster_enabled") == 1;
            slots = sharded
                    ? View.parse(session.call("CLUSTER", "NODES").text()).me().slots()
                    : SlotSet.ALL;
            databases = sharded
                    ? 1
                    : Long.parseLong(session.call("CONFIG", "GET", "databases")
                            .items()
                            .get(1)
                            .text());
            keys = info.keys();
            evictions = info.number("evicted_keys");
            limitBytes = info.memoryLimitBytes();
            hasFieldDeadlines = !session.call("COMMAND", "INFO", "HPEXPIREAT")
                    .items()
                    .get(0)
                    .isNull();
        } catch (NodeFailure e) {
            session.close();
            throw e.toProblem(name);
        }
    }

    void select(int database) {
        if (database != selected) {
            selected = database;
            send(Effect.of("SELECT", database));
        }
    }

    void send(List<Bytes> command) {
        waiting.add(command.stream().map(Bytes::copy).toArray());
        waitingBytes += command.stream().mapToLong(Bytes::length).sum();
        if (waitingBytes >= FULL_BYTES || waiting.size() >= FULL_COMMANDS) {
            flush();
        }
    }

    void flush() {
        Disposable alarm = Schedulers.parallel().schedule(session::close, PATIENCE_SECONDS, TimeUnit.SECONDS);
        try {
            List<Resp> replies = session.pipeline(waiting);
            for (int i = 0; i < replies.size(); i++) {
                Session.checked(waiting.get(i)[0], replies.get(i));
            }
        } catch (NodeFailure e) {
            throw NodeFailure.because(
                    "only part of the file is restored. It stopped at " + name + ", as " + e.reason());
        } finally {
            alarm.dispose();
        }
        waiting.clear();
        waitingBytes = 0;
    }

    void finish() {
        flush();
        long evicted = session.info("stats").number("evicted_keys") - evictions;
        if (evicted > 0) {
            throw NodeFailure.because(
                    "all keys were written, but " + name + " has evicted " + evicted + " to make room");
        }
    }

    @Override
    public void close() {
        session.close();
    }
}
