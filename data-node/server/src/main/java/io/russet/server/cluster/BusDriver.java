package io.russet.server.cluster;

import io.russet.protocol.config.ConfigException;
import io.russet.server.bus.BusSockets;
import io.russet.server.bus.Packet;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.Config;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.disk.LineFile;
import io.russet.server.disk.Reasons;
import io.russet.server.gossip.DataState;
import io.russet.server.gossip.Effect;
import io.russet.server.gossip.Gossip;
import io.russet.server.gossip.NodesFile;
import io.russet.server.gossip.NodesReader;
import io.russet.server.gossip.NodesWriter;
import io.russet.server.gossip.Surroundings;
import io.russet.server.gossip.VoteRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@link Gossip} on the sockets' thread, so that a busy command thread misses no heartbeat. The command thread calls in
 * under a lock, within which nothing waits. Once that thread has been stuck for {@code cluster-stuck-timeout}, the bus falls silent.
 */
final class BusDriver implements BusSockets.Listener, Surroundings, AutoCloseable {
    private static final long MAX_BUFFER_BYTES = 256 << 20;
    private static final long MAX_FILE_BYTES = 16 << 20;

    final BusSockets sockets;

    private final Config config;
    private final Membership.Setting setting;
    private final Consumer<Effect.Deliver> subscribers;
    private final Runnable onChange;
    private final Path path;
    private final int port;
    private final Gossip gossip;
    private final ReentrantLock lock = new ReentrantLock();
    private boolean drainDue;
    private boolean silent;
    private volatile long version;
    private volatile long trustedUntilMs = Long.MAX_VALUE;
    private volatile long commandsRanMs;

    /** The listeners hear on any thread. Throws a {@link ConfigException} if the file is damaged or another node's. */
    BusDriver(Membership.Setting setting, Consumer<Effect.Deliver> subscribers, Runnable onChange) {
        this.setting = setting;
        this.subscribers = subscribers;
        this.onChange = onChange;
        config = setting.config();
        port = BusSettings.busPort(config);
        path = config.path(ClusterDirectives.CLUSTER_CONFIG_FILE)
                .orElseThrow(() -> new ConfigException("Cluster mode needs a cluster-config-file"));
        gossip = new Gossip(read(), BusSettings.of(config, port), this, VoteRule.ONCE_IN_EACH_EPOCH);
        sockets = new BusSockets(
                config, setting.tls(), setting.io(), Math.min(MAX_BUFFER_BYTES, setting.heapBytes() / 8), this);
    }

    /** Throws a {@link ConfigException} if the port is taken, or the file cannot be written. */
    void start() {
        Runnable accept = sockets.listen(port);
        for (Effect effect = gossip.nextEffect(); effect != null; effect = gossip.nextEffect()) {
            if (effect instanceof Effect.Save save) {
                String failure = write(save.file());
                if (failure != null) {
                    throw new ConfigException("Cannot save the cluster's state: " + failure);
                }
                gossip.onSaved(null);
            }
        }
        commandsRanMs = nowMs();
        version = gossip.version();
        config.afterSetOf(directive -> true, this::reconfigure);
        sockets.after(0, this::tick);
        accept.run();
    }

    /** Rises with each change to the topology. */
    long version() {
        return version;
    }

    /** To be asked before the {@link #version}, which has risen by the time that this is false again. */
    boolean isStalled(long nanos) {
        return nanos / 1_000_000 > trustedUntilMs;
    }

    /** From the command thread, at least once a tick. */
    void report(DataState data) {
        commandsRanMs = nowMs();
        tell(state -> state.onData(data));
    }

    /** From any thread. */
    void tell(Consumer<Gossip> event) {
        ask(state -> {
            event.accept(state);
            return true;
        });
    }

    /** From any thread. */
    <T> T ask(Function<Gossip, T> event) {
        lock.lock();
        try {
            return event.apply(gossip);
        } finally {
            if (gossip.version() != version) {
                version = gossip.version();
                onChange.run();
            }
            trustedUntilMs = gossip.trustedUntilMs();
            if (gossip.hasEffects() && !drainDue) {
                drainDue = true;
                sockets.after(0, this::drain);
            }
            lock.unlock();
        }
    }

    @Override
    public long onAccepted(String remoteIp, String localIp) {
        return ask(state -> state.onAccepted(remoteIp, localIp));
    }

    @Override
    public void onConnected(long link, String remoteIp) {
        run(state -> state.onConnected(link, remoteIp));
    }

    @Override
    public void onPacket(long link, Packet packet) {
        if (!silent) {
            run(state -> state.onPacket(link, packet));
        }
    }

    @Override
    public boolean isMembers(long link) {
        return ask(state -> state.isMembers(link));
    }

    @Override
    public void onClosed(long link) {
        run(state -> state.onClosed(link));
    }

    @Override
    public long nowMs() {
        return setting.clock().nanos() / 1_000_000;
    }

    @Override
    public long unixMs() {
        return setting.clock().unixMs();
    }

    @Override
    public RandomGenerator random() {
        return setting.random();
    }

    @Override
    public void close() {
        sockets.close();
    }

    private void reconfigure() {
        tell(state -> state.configure(BusSettings.of(config, port)));
    }

    private void tick() {
        long limitMs = config.get(ClusterDirectives.CLUSTER_STUCK_TIMEOUT);
        // It reports once a tick, and the slowest tick is a second.
        boolean stuck = limitMs > 0 && nowMs() - commandsRanMs - 1000 > limitMs;
        if (stuck && !silent) {
            setting.io()
                    .log()
                    .warning(
                            "No command has run for cluster-stuck-timeout. Falling silent on the bus, so that a replica takes over");
        }
        silent = stuck;
        try {
            if (!silent) {
                run(Gossip::tick);
            }
        } finally {
            sockets.after(ask(Gossip::tickPeriodMs), this::tick);
        }
    }

    /** An event that fails by a defect is logged, and the bus goes on. */
    private void run(Consumer<Gossip> event) {
        try {
            tell(event);
        } catch (RuntimeException e) {
            setting.io().log().defect("Internal error on the cluster bus", e);
        }
    }

    private void drain() {
        List<Effect> effects = new ArrayList<>();
        tell(state -> {
            drainDue = false;
            for (Effect effect = state.nextEffect(); effect != null; effect = state.nextEffect()) {
                effects.add(effect);
            }
        });
        effects.forEach(this::carryOut);
        sockets.flush();
    }

    private void carryOut(Effect effect) {
        if (effect instanceof Effect.Send send) {
            sockets.send(send.link(), send.packet());
        } else if (effect instanceof Effect.Connect connect) {
            sockets.connect(connect.link(), connect.host(), connect.port());
        } else if (effect instanceof Effect.Close close) {
            sockets.close(close.link());
        } else if (effect instanceof Effect.Save save) {
            setting.io().workers().start("nodes", () -> {
                String failure = write(save.file());
                run(state -> state.onSaved(failure));
            });
        } else if (effect instanceof Effect.Deliver message) {
            subscribers.accept(message);
        } else if (effect instanceof Effect.Say say) {
            setting.io().log().write(say.level(), say.text());
        }
    }

    private NodesFile read() {
        try {
            setting.io().claims().claim(path);
            return Files.notExists(path)
                    ? NodesFile.EMPTY
                    : NodesReader.read(path.toString(), content(), config.get(SecurityDirectives.TLS_CLUSTER));
        } catch (IOException e) {
            throw new ConfigException("Cannot use the cluster-config-file: " + Reasons.of(e), e);
        }
    }

    private byte[] content() throws IOException {
        if (Files.size(path) > MAX_FILE_BYTES) {
            throw new IOException(path + " has over " + (MAX_FILE_BYTES >> 20) + " MB");
        }
        return Files.readAllBytes(path);
    }

    /** Returns null, or why it has failed. */
    private @Nullable String write(NodesFile file) {
        try {
            LineFile.replace(
                    setting.io().disk(),
                    path,
                    NodesWriter.lines(file, config.get(SecurityDirectives.TLS_CLUSTER)),
                    "\n");
            return null;
        } catch (IOException | RuntimeException e) {
            return Reasons.of(e);
        }
    }
}
