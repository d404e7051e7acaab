package io.russet.server.cluster;

import static java.util.Objects.requireNonNull;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import io.russet.server.bus.Endpoint;
import io.russet.server.client.Client;
import io.russet.server.client.Transaction;
import io.russet.server.command.Arguments;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Flag;
import io.russet.server.command.KeySpec;
import io.russet.server.command.RequestKeys;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.Config;
import io.russet.server.config.Directive;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.gossip.Topology;
import io.russet.storage.keyspace.Keyspace;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Decides whether a request's keys are this node's to serve, and otherwise where the client has to go. It belongs to the command thread. */
public final class Router {
    public static final int NO_SLOT = -1;

    private static final int CROSS_SLOT = -2;

    private final Config config;
    private final CommandTable commands;
    private final Keyspace keyspace;
    private final SlotStats stats;

    /** The slots for which there is nothing more to check. */
    private final BitSet settled = new BitSet(HashSlot.COUNT);

    private @Nullable Topology topology;
    private boolean stalled;
    private SlotSet switching = SlotSet.NONE;
    private boolean holding;
    private @Nullable Sweeper sweeper;
    private LongConsumer refresher = nanos -> {};

    public Router(Config config, CommandTable commands, Keyspace keyspace) {
        this.config = config;
        this.commands = commands;
        this.keyspace = keyspace;
        stats = new SlotStats(config);
    }

    public SlotStats stats() {
        return stats;
    }

    public Topology topology() {
        return requireNonNull(topology);
    }

    /** Due before a client's batch, and after a slow command in it. A task would not do: after a stall, requests are read before tasks run. */
    public void refresh(long nanos) {
        refresher.accept(nanos);
    }

    /** Throws the redirection, if there is one. */
    public void route(Client client, Command command, Arguments request) {
        Transaction transaction = client.transaction;
        boolean executes = transaction != null && command.name().equals("exec");
        int slot = command.keys().isEmpty() ? NO_SLOT : slotOf(command, request);
        if (transaction != null && executes) {
            List<Bytes> keys = new ArrayList<>();
            transaction.queue.forEach(queued -> keys.addAll(keysOf(requireNonNull(commands.resolve(queued)), queued)));
            slot = slotOf(keys);
            check(client, command, slot, keys, transaction.writes);
        } else if (slot != NO_SLOT && (slot == CROSS_SLOT || stalled || !settled.get(slot))) {
            check(
                    client,
                    command,
                    slot,
                    keysOf(command, request),
                    command.traits(request).writes());
        }
        if (slot == NO_SLOT) {
            refuseFlush(command);
        }
        client.slot = slot;
        if (slot != NO_SLOT && stats.isOn() && !client.resumed) {
            stats.received(slot, request);
        }
    }

    /** Whether some slots are changing their owner, so that requests may have to wait. */
    public boolean isHolding() {
        return holding;
    }

    /** Whether the request has to wait for that. A transaction, a flush or a script without keys can reach any slot. */
    public boolean holds(Command command, Arguments request) {
        int slot = slotOf(command, request);
        return slot == NO_SLOT
                ? command.traits(request).writes()
                        || command.mayRunLong()
                        || command.name().equals("exec")
                : slot != CROSS_SLOT && switching.has(slot);
    }

    /** The one slot of the keys of a change, or a negative number. */
    public int slotOfEffect(List<Bytes> effect) {
        Command command = commands.resolve(effect);
        return command == null ? NO_SLOT : slotOf(command, effect);
    }

    /** For a command of the caller's script. Returns its slot, or {@link #NO_SLOT}. */
    public int routeInScript(Client caller, Command command, Arguments request) {
        int slot = slotOf(command, request);
        refuseFlush(command);
        try {
            if (slot != NO_SLOT && (slot == CROSS_SLOT || stalled || !settled.get(slot))) {
                check(caller, command, slot, keysOf(command, request), command.has(Flag.WRITE));
            }
        } catch (CommandError redirection) {
            String what = "access a non local key in a cluster node";
            if (redirection.text().startsWith("CLUSTERDOWN The")) {
                what = config.get(ClusterDirectives.CLUSTER_ALLOW_READS_WHEN_DOWN)
                        ? "execute a write command while the cluster is down and readonly"
                        : "execute a command while the cluster is down";
            }
            throw CommandError.of("Script attempted to " + what);
        }
        return slot;
    }

    /** Why a client that is blocked on keys can no longer be served here, or null. */
    public @Nullable CommandError redirectionOf(Client client, List<Bytes> request) {
        Command command = requireNonNull(commands.resolve(request));
        int slot = slotOf(command, request);
        Topology.Node owner = slot < 0 ? null : topology().owners().get(slot);
        if (!topology().serving()) {
            return down("The cluster is down");
        } else if (owner == null) {
            return down("Hash slot not served");
        }
        boolean stays = isMe(owner)
                || topology().importing().contains(slot)
                || readsOwnShard(client, command, owner, command.has(Flag.WRITE));
        return stays ? null : redirection("MOVED", slot, owner, client);
    }

    /** How clients are to name the node. */
    public String endpointOf(Endpoint endpoint, String hostname) {
        return switch (config.get(ClusterDirectives.CLUSTER_PREFERRED_ENDPOINT_TYPE)) {
            case "ip" -> endpoint.ip();
            case "hostname" -> hostname.isEmpty() ? "?" : hostname;
            default -> "";
        };
    }

    /** A client is given ports of the kind that it has used. */
    public boolean givesTlsPorts(Client client) {
        return client.link.remoteAddress().isUnresolved()
                ? config.get(SecurityDirectives.TLS_CLUSTER)
                : client.principal().link.speaksTls();
    }

    void refreshBy(LongConsumer action) {
        refresher = action;
    }

    void setStalled(boolean value) {
        stalled = value;
    }

    /** No slot is served while that has yet to empty it. */
    void avoid(Sweeper slotsOf) {
        sweeper = slotsOf;
    }

    /** Due again when the sweeper has finished. */
    void follow(Topology next) {
        topology = next;
        switching = next.switching().slots();
        holding = !switching.isEmpty() && !next.switching().overdue();
        settled.clear();
        if (next.serving()) {
            next.me().slots().ranges().forEach(range -> settled.set(range.first(), range.last() + 1));
            next.migrating().keySet().forEach(settled::clear);
            next.importing().forEach(settled::clear);
            requireNonNull(sweeper).dueSlots().forEach(settled::clear);
            switching.stream().forEach(settled::clear);
        }
    }

    private void check(Client client, Command command, int slot, List<Bytes> keys, boolean writes) {
        if (slot == NO_SLOT) {
            return;
        }
        Topology.Node owner = topology().owners().get(HashSlot.of(keys.get(0)));
        if (owner == null) {
            throw down("Hash slot not served");
        } else if (slot == CROSS_SLOT) {
            throw CommandError.coded("CROSSSLOT", "Keys in request don't hash to the same slot");
        }
        requireServing(command, writes);
        if (switching.has(slot)) {
            throw switchingError();
        }
        Topology.Node target = isMe(owner) ? topology().migrating().get(slot) : null;
        boolean imports = target == null && topology().importing().contains(slot);
        boolean moves = (target != null || imports) && command.name().equals("migrate");
        boolean asks = imports && (client.askingFor > 0 || command.has(Flag.ASKING));
        if ((moves || asks || isMe(owner)) && requireNonNull(sweeper).isDue(slot)) {
            throw CommandError.coded("TRYAGAIN", "The slot's keys from before this node lost it are being deleted");
        } else if (moves) {
            return;
        }
        long missing = (target != null || asks) && !command.has(Flag.PUBSUB)
                ? keys.stream().filter(this::isMissing).count()
                : 0;
        if (target != null && missing > 0) {
            throw missing == keys.size() ? redirection("ASK", slot, target, client) : tryAgain();
        } else if (asks && missing > 0 && keys.stream().anyMatch(key -> !key.equals(keys.get(0)))) {
            throw tryAgain();
        } else if (!asks && !isMe(owner) && !readsOwnShard(client, command, owner, writes)) {
            throw redirection("MOVED", slot, owner, client);
        }
    }

    /** The keys of a slot that is changing its owner might come back. */
    private void refuseFlush(Command command) {
        if (!switching.isEmpty()
                && (command.fullName().equals("flushall") || command.fullName().equals("flushdb"))) {
            throw switchingError();
        }
    }

    private static CommandError switchingError() {
        return CommandError.coded("TRYAGAIN", "A slot is changing its owner");
    }

    private void requireServing(Command command, boolean writes) {
        if (topology().serving() && !stalled) {
            return;
        }
        Directive<Boolean> allowance = command.has(Flag.PUBSUB)
                ? ClusterDirectives.CLUSTER_ALLOW_PUBSUBSHARD_WHEN_DOWN
                : ClusterDirectives.CLUSTER_ALLOW_READS_WHEN_DOWN;
        if (!config.get(allowance) || !topology().decided()) {
            throw down("The cluster is down");
        } else if (writes) {
            throw down("The cluster is down and only accepts read commands");
        }
    }

    private boolean readsOwnShard(Client client, Command command, Topology.Node owner, boolean writes) {
        Topology.Node primary = topology().primary();
        return (client.readsFromReplica || command.has(Flag.PUBSUB))
                && !writes
                && primary != null
                && primary.id().equals(owner.id());
    }

    private boolean isMe(Topology.Node node) {
        return node.id().equals(topology().me().id());
    }

    private boolean isMissing(Bytes key) {
        return !keyspace.database(0).glance(key).exists();
    }

    private CommandError redirection(String code, int slot, Topology.Node node, Client client) {
        return CommandError.coded(
                code,
                slot + " " + endpointOf(node.endpoint(), node.hostname()) + ":"
                        + node.endpoint().port(givesTlsPorts(client)));
    }

    /** The one slot of the request's keys, or a negative number. Keys at fixed places, as most commands have them, need no list. */
    public int slotOf(Command command, List<Bytes> request) {
        KeySpec.Range range = command.leadingKeys();
        if (range == null || command.has(Flag.MOVABLEKEYS)) {
            return slotOf(keysOf(command, request));
        }
        int slot = NO_SLOT;
        int last = Math.min(range.lastIndex(request.size()), request.size() - 1);
        for (int i = range.first(); i <= last; i += range.step()) {
            slot = shared(slot, request.get(i));
        }
        return slot;
    }

    private int slotOf(List<Bytes> keys) {
        int slot = NO_SLOT;
        for (Bytes key : keys) {
            slot = shared(slot, key);
        }
        return slot;
    }

    private int shared(int slot, Bytes key) {
        int own = keyspace.prefetcher().slotOf(key);
        return slot == NO_SLOT || slot == own ? own : CROSS_SLOT;
    }

    /** None if the arguments do not fit, which the command itself will then say. */
    private static List<Bytes> keysOf(Command command, List<Bytes> request) {
        List<Bytes> names = new ArrayList<>();
        for (RequestKeys.Key key :
                Objects.requireNonNullElse(RequestKeys.find(command, request), List.<RequestKeys.Key>of())) {
            names.add(key.name());
        }
        return names;
    }

    private static CommandError down(String reason) {
        return CommandError.coded("CLUSTERDOWN", reason);
    }

    private static CommandError tryAgain() {
        return CommandError.coded("TRYAGAIN", "Multiple keys request during rehashing of slot");
    }
}
