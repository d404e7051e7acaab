package io.russet.server.cluster;

import static java.util.Objects.requireNonNull;

import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import io.russet.server.availability.Availability;
import io.russet.server.changes.History;
import io.russet.server.config.Config;
import io.russet.server.disk.Io;
import io.russet.server.gossip.Gossip;
import io.russet.server.gossip.Orders;
import io.russet.server.gossip.Overview;
import io.russet.server.gossip.Topology;
import io.russet.server.primary.Replicas;
import io.russet.server.pubsub.PubSub;
import io.russet.server.replica.Role;
import io.russet.server.shutdown.Shutdown;
import io.russet.server.system.Clock;
import io.russet.server.system.Scheduler;
import io.russet.server.tls.Tls;
import io.russet.storage.keyspace.Keyspace;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The command thread's side of cluster mode. The bus decides, and this brings the node into line between two batches: so a
 * transaction or a script sees one topology from its start to its end.
 */
public final class Membership implements AutoCloseable {
    private static final long HANDOVER_POLL_NANOS = 1_000_000;
    private static final long SWEEP_POLL_NANOS = 10_000_000;

    private final Setting setting;
    private final Served node;
    private final Router router;
    private final Relay relay;
    private final Sweeper sweeper;
    private final Runnable redirectBlocked;
    private final AtomicBoolean refreshDue = new AtomicBoolean();
    private @Nullable BusDriver bus;
    private @Nullable ShardRole shardRole;
    private long version;
    private boolean polling;

    /** What lies outside the node. {@code random} must be safe for any thread. */
    public record Setting(
            Config config, Io io, Scheduler scheduler, Clock clock, Tls tls, RandomGenerator random, long heapBytes) {}

    /** The parts of the node that the cluster has a say in. */
    public record Served(
            Keyspace keyspace,
            Availability availability,
            PubSub pubSub,
            History history,
            Role role,
            Replicas replicas,
            Shutdown shutdown) {}

    private record Outcome<T>(T result, Topology topology) {}

    /** {@code redirectBlocked} has the router judge the clients that are blocked on keys. */
    public Membership(Setting setting, Served node, Router router, Runnable redirectBlocked) {
        this.setting = setting;
        this.node = node;
        this.router = router;
        this.redirectBlocked = redirectBlocked;
        relay = new Relay(setting, node.pubSub, this::bus);
        sweeper = new Sweeper(node.keyspace, node.availability, setting.scheduler);
        sweeper.whenIdle(() -> apply(router.topology()));
        router.avoid(sweeper);
    }

    public Router router() {
        return router;
    }

    public Sweeper sweeper() {
        return sweeper;
    }

    public Relay relay() {
        return relay;
    }

    /** Due before the data is loaded. Throws a {@link ConfigException} that says what is in the way. */
    public void start() {
        bus = new BusDriver(setting, relay::deliver, this::refreshSoon);
        shardRole = new ShardRole(setting, node, bus, sweeper);
        bus.start();
        node.role.setOverseer(shardRole);
        node.shutdown.setSuccession(shardRole);
        Topology first = bus().ask(Gossip::topology);
        router.follow(first);
        router.refreshBy(this::refresh);
        apply(first);
        setting.io.log().notice("Cluster mode: this node is " + first.me().id());
    }

    /** The data is loaded. */
    public void loaded() {
        sweeper.settle(SlotSet.ALL, router.topology());
        BitSet withKeys = new BitSet();
        for (int slot = 0; slot < HashSlot.COUNT; slot++) {
            withKeys.set(slot, node.keyspace.database(0).sizeOfSlot(slot) > 0 && !sweeper.isDue(slot));
        }
        order(orders -> orders.accountFor(SlotSet.of(withKeys)));
    }

    /** The node has come by data that may hold a migration's copies. Not at once, as this may be inside a command. */
    public void settleSoon() {
        setting.scheduler.soon(() -> sweeper.settle(SlotSet.ALL, router.topology()));
    }

    public void tick() {
        refresh(setting.clock.nanos());
        report();
        sweeper.tick();
        if (!router.topology().serving()) {
            redirectBlocked.run();
        }
    }

    /** Carries out an operator's command, whose effect on this node shows at once. */
    public void order(Consumer<Orders> command) {
        ask(orders -> {
            command.accept(orders);
            return true;
        });
    }

    /** Like {@link #order}. */
    public <T> T ask(Function<Orders, T> command) {
        // Taken together, or a slot that is given up could seem lost to a claim that came just after, and be emptied.
        Outcome<T> outcome = bus().ask(gossip -> new Outcome<>(gossip.order(command), gossip.topology()));
        if (outcome.topology.version() != version) {
            apply(outcome.topology);
        }
        return outcome.result;
    }

    /** The listener gets null once all changes so far are on disk and no slot that has come back has old keys, or else the reason. It hears on any thread. */
    public void afterSave(Consumer<@Nullable String> listener) {
        Topology topology = router.topology();
        if (sweeper.dueSlots()
                .anyMatch(slot ->
                        topology.me().slots().has(slot) || topology.importing().contains(slot))) {
            setting.scheduler.after(SWEEP_POLL_NANOS, () -> afterSave(listener));
        } else {
            bus().tell(gossip -> gossip.afterSave(listener));
        }
    }

    public Overview overview() {
        return bus().ask(Gossip::overview);
    }

    public int linkCount() {
        return bus().ask(Gossip::linkCount);
    }

    public long unsentBytes(Overview.Connection link) {
        return bus().sockets.unsentBytes(link.number());
    }

    /** What waits to be sent over the bus, or to be delivered from it. */
    public long bufferedBytes() {
        return relay.waitingBytes() + bus().sockets.unsentBytes();
    }

    /** How many links have been closed for what they had unsent. */
    public long overflows() {
        return bus().sockets.overflows();
    }

    /** Null until it has started. */
    public @Nullable Topology topology() {
        return shardRole == null ? null : router.topology();
    }

    @Override
    public void close() {
        if (bus != null) {
            bus.close();
        }
    }

    private BusDriver bus() {
        return requireNonNull(bus);
    }

    private void refreshSoon() {
        if (refreshDue.compareAndSet(false, true)) {
            setting.scheduler.soon(() -> {
                refreshDue.set(false);
                refresh(setting.clock.nanos());
            });
        }
    }

    private void refresh(long nanos) {
        BusDriver driver = bus();
        router.setStalled(driver.isStalled(nanos));
        if (driver.version() != version) {
            apply(driver.ask(Gossip::topology));
        }
    }

    private void apply(Topology next) {
        Topology before = router.topology();
        version = next.version();
        if (next.primary() == null) {
            before.me().slots().minus(next.me().slots()).stream()
                    .filter(slot -> next.owners().get(slot) != null)
                    .forEach(sweeper::add);
        } else {
            sweeper.cancel();
        }
        router.follow(next);
        if (before.primary() != null && next.primary() == null && !node.availability.isLoading()) {
            settleSoon();
        }
        if (!before.switching().slots().equals(next.switching().slots())
                || next.switching().overdue()) {
            node.availability.retryWaiting();
        }
        before.shardSlots().minus(next.shardSlots()).stream().forEach(slot -> {
            node.pubSub.closeShardChannels(slot);
            router.stats().forget(slot);
        });
        if (before.primary() == null && next.primary() != null) {
            // Before the change of role dismisses them.
            redirectBlocked.run();
        } else if (!before.shardSlots().equals(next.shardSlots())
                || before.serving() != next.serving()
                || !before.importing().equals(next.importing())) {
            // Not at once, as the rest of a transaction may give the slot back.
            setting.scheduler.soon(redirectBlocked);
        }
        requireNonNull(shardRole).follow(next);
        sweeper.tick();
        if (next.handsOver() && !polling) {
            polling = true;
            setting.scheduler.soon(this::poll);
        }
    }

    /** In a task of its own, so that no transaction is halfway when the offset is called final. */
    private void poll() {
        report();
        polling = router.topology().handsOver();
        if (polling) {
            setting.scheduler.after(HANDOVER_POLL_NANOS, this::poll);
        }
    }

    private void report() {
        requireNonNull(shardRole).report(router.topology());
    }
}
