package io.russet.sentinel;

import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigLine;
import io.russet.protocol.config.ConfigText;
import io.russet.sentinel.view.Event;
import io.russet.sentinel.view.Operation;
import io.russet.sentinel.view.Plan;
import io.russet.sentinel.view.SentinelView;
import io.russet.sentinel.watch.Watcher;
import io.russet.server.Node;
import io.russet.server.config.Config;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.system.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A running Sentinel. Any thread may call it. Its questions are answered on the command thread, so a caller sets its own
 * timeout; one that is turned down fails with a {@link io.russet.sentinel.view.Refusal}.
 */
public final class Sentinel implements AutoCloseable {
    private final Config config;
    private final SentinelGuest guest;
    private final Node node;

    private Sentinel(Config config, SentinelGuest guest, Node node) {
        this.config = config;
        this.guest = guest;
        this.node = node;
    }

    /**
     * Takes {@code sentinel.conf [--name value ...]}, and returns once it listens.
     *
     * @throws io.russet.protocol.config.ConfigException or a {@link io.russet.server.StartupException}, with one line that says
     *     what is in the way
     */
    public static Sentinel start(List<String> arguments) {
        List<ConfigLine> lines = new ArrayList<>();
        Config config = Config.loadForSentinel(arguments, lines::add);
        if (!config.get(ReplicationDirectives.REPLICAOF).isEmpty()) {
            throw new ConfigException("replicaof belongs to a data node, not a Sentinel");
        }
        SentinelGuest guest = new SentinelGuest(config, lines);
        return new Sentinel(config, guest, Node.start(config, Clock.system(), guest));
    }

    /** Its sockets, users and log. */
    public Node node() {
        return node;
    }

    public Config config() {
        return config;
    }

    public CompletableFuture<SentinelView> view() {
        return guest.ask(Watcher::view);
    }

    public CompletableFuture<Plan> planHandover(String group) {
        return guest.ask(watcher -> watcher.planHandover(ConfigText.encode(group)));
    }

    /** Begins a failover that loses nothing, or fails. */
    public CompletableFuture<Operation> handOver(String group) {
        return guest.ask(watcher -> watcher.handOver(ConfigText.encode(group)));
    }

    /** The latest, oldest first. */
    public CompletableFuture<List<Operation>> operations() {
        return guest.ask(Watcher::operations);
    }

    /** The latest, oldest first. */
    public CompletableFuture<List<Event>> events() {
        return guest.ask(Watcher::events);
    }

    @Override
    public void close() {
        node.close();
    }
}
