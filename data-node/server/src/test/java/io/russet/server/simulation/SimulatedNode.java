package io.russet.server.simulation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.server.bus.Endpoint;
import io.russet.server.bus.Packet;
import io.russet.server.bus.PacketWriter;
import io.russet.server.command.CommandError;
import io.russet.server.gossip.DataState;
import io.russet.server.gossip.Effect;
import io.russet.server.gossip.Gossip;
import io.russet.server.gossip.NodesFile;
import io.russet.server.gossip.NodesReader;
import io.russet.server.gossip.NodesWriter;
import io.russet.server.gossip.Orders;
import io.russet.server.gossip.Overview;
import io.russet.server.gossip.Settings;
import io.russet.server.gossip.Surroundings;
import io.russet.server.gossip.Topology;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** The production {@link Gossip} and its file format, on a disk that is slow or fails and a clock that drifts, with a model of the data. */
final class SimulatedNode implements Surroundings {
    private static final long DATA_TICK_MS = 100;

    final World world;
    String ip;
    String hostname = "";
    boolean noFailover;
    long deployment;

    /** How many writes it holds, and how many its files do. That is its offset too. */
    long writes;

    long savedWrites;
    long loadMs;
    int maxSaveMs = 5;
    boolean diskFails;

    /** Its command thread runs nothing, while its bus goes on. */
    boolean stuck;

    /** Its files do not say how new they are, so it has no offset until it has synced or leads. */
    boolean undated;

    long sentBytes;
    long sentPackets;
    final List<String> log = new ArrayList<>();

    private final int index;
    private final long clockStartMs;
    private final double clockRate;
    private final Map<Long, Network.End> links = new LinkedHashMap<>();
    private final List<Runnable> heldBack = new ArrayList<>();
    private Gossip gossip;
    private Topology topology;
    private NodesFile disk = NodesFile.EMPTY;
    private NodesFile unsynced;
    private SimulatedNode linkedTo;
    private long heardMs;
    private long startedMs;
    private boolean leaving;
    private boolean running;
    private boolean paused;
    private int life;

    SimulatedNode(World world, int index) {
        this.world = world;
        this.index = index;
        clockStartMs = world.random.nextLong(-1_000_000, 1_000_000);
        clockRate = world.random.nextDouble(0.98, 1.02);
        moveTo("10.0." + index / 250 + "." + (1 + index % 250));
    }

    /** Due while it is down. Its name follows. */
    void moveTo(String address) {
        world.network.hosts.remove(ip, this);
        ip = address;
        world.network.hosts.put(ip, this);
        world.network.hosts.put(hostname, this);
    }

    Endpoint endpoint() {
        return new Endpoint(ip, 6379, 0, 16_379);
    }

    String id() {
        return topology().me().id();
    }

    Topology topology() {
        if (topology == null || topology.version() != gossip.version()) {
            topology = gossip.topology();
        }
        return topology;
    }

    Overview overview() {
        return gossip.overview();
    }

    NodesFile disk() {
        return disk;
    }

    boolean isRunning() {
        return running;
    }

    boolean isAwake() {
        return isRunning() && !paused;
    }

    boolean isPrimary() {
        return topology().primary() == null;
    }

    boolean follows(SimulatedNode other) {
        return !isPrimary() && topology().primary().id().equals(other.id());
    }

    boolean isInStep() {
        return isPrimary()
                || (linkedTo != null && follows(linkedTo) && linkedTo.isPrimary() && writes == linkedTo.writes);
    }

    int life() {
        return life;
    }

    /** To one of its own slots. Returns whether it was acknowledged. */
    boolean write() {
        boolean takes = takesWrites();
        if (takes) {
            world.invariants.onAcknowledged(this);
            writes++;
        }
        return takes;
    }

    boolean takesWrites() {
        return isAwake()
                && !isLoading()
                && !topology().me().slots().isEmpty()
                && topology().serving()
                && !topology().pausesWrites()
                && nowMs() <= gossip.trustedUntilMs();
    }

    /** Returns the refusal, or null. */
    String order(Consumer<Orders> command) {
        try {
            return gossip.order(orders -> {
                command.accept(orders);
                return null;
            });
        } catch (CommandError refusal) {
            return refusal.text();
        } finally {
            drain();
        }
    }

    /** As in production, its first save comes before all else. */
    void start() {
        if (running) {
            return;
        }
        world.note(this, "starts with " + savedWrites + " writes");
        running = true;
        life++;
        startedMs = world.nowMs();
        writes = savedWrites;
        leaving = false;
        linkedTo = null;
        topology = null;
        byte[] text = disk.nodes().isEmpty()
                ? new byte[0]
                : String.join("\n", NodesWriter.lines(disk, false)).getBytes(ISO_8859_1);
        gossip = new Gossip(NodesReader.read("nodes.conf", text, false), settings(), this, world.layout.voteRule());
        for (Effect effect = gossip.nextEffect(); effect != null; effect = gossip.nextEffect()) {
            if (effect instanceof Effect.Save save) {
                store(save.file());
                gossip.onSaved(null);
            }
        }
        world.invariants.onStart(this);
        after(1 + world.random.nextInt(20), this::tick);
        after(1, this::tickData);
    }

    /** A save that is under way may or may not have reached the disk. */
    void kill() {
        if (running) {
            world.note(this, "is killed");
            if (unsynced != null && !diskFails && world.random.nextBoolean()) {
                store(unsynced);
            }
            unsynced = null;
            running = false;
            paused = false;
            heldBack.clear();
            links.values().forEach(Network.End::close);
            links.clear();
        }
    }

    /** As on SIGTERM. */
    void stop() {
        world.note(this, "is told to stop");
        leaving = true;
    }

    /** It comes back as a new node. */
    void loseDisk() {
        kill();
        disk = NodesFile.EMPTY;
        savedWrites = 0;
    }

    void reconfigure() {
        gossip.configure(settings());
        drain();
    }

    void pause() {
        world.note(this, "is paused");
        paused = running;
    }

    void resume() {
        if (paused) {
            world.note(this, "is resumed");
            paused = false;
            List<Runnable> due = List.copyOf(heldBack);
            heldBack.clear();
            int now = life;
            due.forEach(action -> perform(now, action));
        }
    }

    void resetLinks() {
        List.copyOf(links.values()).forEach(end -> {
            end.close();
            onClosed(end.link);
        });
    }

    /** Only in that life, and not while it is paused. */
    void perform(int inLife, Runnable action) {
        if (running && life == inLife) {
            if (paused) {
                heldBack.add(action);
            } else {
                action.run();
            }
        }
    }

    void onAccepted(Network.End end, String remoteIp) {
        end.link = gossip.onAccepted(remoteIp, ip);
        links.put(end.link, end);
        drain();
    }

    void onConnected(long link, String remoteIp) {
        gossip.onConnected(link, remoteIp);
        drain();
    }

    void onPacket(long link, Packet packet) {
        gossip.onPacket(link, packet);
        drain();
    }

    void onClosed(long link) {
        links.remove(link);
        gossip.onClosed(link);
        drain();
    }

    @Override
    public long nowMs() {
        return clockStartMs + (long) (world.nowMs() * clockRate);
    }

    /** Wall clocks are kept within a few milliseconds of each other. */
    @Override
    public long unixMs() {
        return 1_700_000_000_000L + world.nowMs() + clockStartMs % 10;
    }

    @Override
    public RandomGenerator random() {
        return world.random;
    }

    String summary() {
        return this
                + (running
                        ? " has " + writes + " writes, serving " + topology().serving() + "\n  "
                                + String.join(
                                        "\n  ", NodesWriter.lines(overview().file(), false))
                        : " is down");
    }

    @Override
    public String toString() {
        return "n" + index;
    }

    private Settings settings() {
        long timeoutMs = world.layout.timeoutMs();
        return new Settings(
                timeoutMs,
                0,
                true,
                true,
                1,
                noFailover,
                10_000 + 10 * timeoutMs,
                endpoint().at(""),
                hostname,
                "",
                deployment);
    }

    private boolean isLoading() {
        return world.nowMs() - startedMs < loadMs;
    }

    private void after(long delayMs, Runnable action) {
        int now = life;
        world.after(delayMs, () -> perform(now, action));
    }

    private void tick() {
        gossip.tick();
        drain();
        after(gossip.tickPeriodMs(), this::tick);
    }

    private void tickData() {
        if (stuck) {
            after(DATA_TICK_MS, this::tickData);
            return;
        }
        undated &= !isPrimary();
        replicate();
        gossip.onData(new DataState(
                isLoading(),
                writes == 0,
                undated ? 0 : writes,
                linkedTo == null ? null : linkedTo.id(),
                world.nowMs() - heardMs,
                topology().pausesWrites() ? topology().version() : 0,
                leaving));
        drain();
        if (leaving && !gossip.expectsSuccessor()) {
            savedWrites = writes;
            after(50, this::kill);
        }
        after(topology().handsOver() ? 2 : DATA_TICK_MS, this::tickData);
    }

    /** A replica takes whatever the node at its primary's address has, unless that refuses or the bus doubts who it is. */
    private void replicate() {
        SimulatedNode source = isPrimary() || isLoading()
                ? null
                : world.network.hosts.get(topology().primary().endpoint().ip());
        if (source != linkedTo
                || source == null
                || !source.isRunning()
                || !source.topology().decided()) {
            linkedTo = null;
        }
        boolean serves = source != null
                && source != this
                && source.isAwake()
                && !source.stuck
                && !source.isLoading()
                && world.network.joins(this, source)
                && source.topology().decided()
                && (source.isPrimary() || source.linkedTo != null);
        if (serves && (linkedTo != null || writes == 0 || gossip.reachesPrimary())) {
            world.invariants.onSync(this, source);
            undated = false;
            linkedTo = source;
            heardMs = world.nowMs();
            writes = source.writes;
        }
    }

    private void drain() {
        for (Effect effect = gossip.nextEffect(); effect != null; effect = gossip.nextEffect()) {
            if (effect instanceof Effect.Send send) {
                Network.End end = links.get(send.link());
                world.invariants.onSend(this, end.peer.node, send.packet());
                sentBytes += PacketWriter.sizeOf(send.packet());
                sentPackets++;
                end.send(send.packet());
            } else if (effect instanceof Effect.Connect connect) {
                links.put(connect.link(), world.network.connect(this, connect.link(), connect.host()));
            } else if (effect instanceof Effect.Close close) {
                links.remove(close.link()).close();
            } else if (effect instanceof Effect.Save save) {
                save(save.file());
            } else if (effect instanceof Effect.Say say && world.nodes.size() <= 100) {
                log.add(say.text());
                world.note(this, say.text());
            }
        }
    }

    private void save(NodesFile file) {
        unsynced = file;
        after(1 + world.random.nextInt(maxSaveMs), () -> {
            unsynced = null;
            if (!diskFails) {
                store(file);
            }
            gossip.onSaved(diskFails ? "the disk is full" : null);
            drain();
        });
    }

    private void store(NodesFile file) {
        world.invariants.onWrite(this, disk, file);
        disk = file;
    }
}
