package io.russet.server.simulation;

import io.russet.server.bus.Packet;
import io.russet.server.bus.PacketReader;
import io.russet.server.bus.PacketWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Connections as TCP has them: ordered, delayed, and held up by a partition until it heals or the connection is given up. */
final class Network {
    final Map<String, SimulatedNode> hosts = new HashMap<>();
    int maxDelayMs = 2;

    /** Whether packets go through their bytes, which is slower. */
    boolean encodes = true;

    private final World world;
    private final Set<Route> cuts = new HashSet<>();
    private final Set<End> heldUp = new LinkedHashSet<>();

    private record Route(SimulatedNode from, SimulatedNode to) {}

    Network(World world) {
        this.world = world;
    }

    /** One way. */
    void cut(SimulatedNode from, SimulatedNode to) {
        cuts.add(new Route(from, to));
    }

    /** From all the rest, both ways. */
    void isolate(List<SimulatedNode> side) {
        world.note("network", "isolates " + side);
        for (SimulatedNode one : side) {
            world.nodes.stream().filter(other -> !side.contains(other)).forEach(other -> {
                cut(one, other);
                cut(other, one);
            });
        }
    }

    void heal() {
        world.note("network", "heals");
        cuts.clear();
        List<End> ends = List.copyOf(heldUp);
        heldUp.clear();
        // Each connection retransmits in its own time.
        ends.forEach(end -> end.release(world.random.nextInt(300)));
    }

    boolean joins(SimulatedNode one, SimulatedNode other) {
        return cuts.isEmpty() || (!cuts.contains(new Route(one, other)) && !cuts.contains(new Route(other, one)));
    }

    /** An address that nobody has is silent. */
    End connect(SimulatedNode caller, long link, String host) {
        SimulatedNode callee = hosts.get(host);
        End near = new End(caller, link);
        if (callee != null && joins(caller, callee)) {
            world.after(1 + world.random.nextInt(maxDelayMs), () -> {
                if (!callee.isRunning()) {
                    near.deliver(() -> caller.onClosed(link));
                } else if (near.open) {
                    near.peer = new End(callee, 0);
                    near.peer.peer = near;
                    near.peer.deliver(() -> callee.onAccepted(near.peer, caller.ip));
                    near.deliver(() -> caller.onConnected(link, callee.ip));
                }
            });
        }
        return near;
    }

    /** One node's end of a connection. */
    final class End {
        final SimulatedNode node;
        long link;
        End peer;

        private final int life;
        private List<Runnable> waiting = List.of();
        private boolean open = true;
        private long lastArrivalMs;

        End(SimulatedNode node, long link) {
            this.node = node;
            this.link = link;
            life = node.life();
        }

        void send(Packet packet) {
            Packet sent =
                    encodes ? PacketReader.read(ByteBuffer.wrap(PacketWriter.write(packet, false)), false) : packet;
            peer.deliver(() -> peer.node.onPacket(peer.link, sent));
        }

        void close() {
            open = false;
            if (peer != null) {
                peer.deliver(() -> peer.node.onClosed(peer.link));
            }
        }

        private void deliver(Runnable arrival) {
            if (!waiting.isEmpty() || (peer != null && !cuts.isEmpty() && cuts.contains(new Route(peer.node, node)))) {
                waiting = waiting.isEmpty() ? new ArrayList<>() : waiting;
                waiting.add(arrival);
                heldUp.add(this);
            } else {
                schedule(arrival, 1 + world.random.nextInt(maxDelayMs));
            }
        }

        private void release(long delayMs) {
            waiting.forEach(arrival -> schedule(arrival, delayMs));
            waiting = List.of();
        }

        private void schedule(Runnable arrival, long delayMs) {
            lastArrivalMs = Math.max(lastArrivalMs, world.nowMs() + delayMs);
            world.after(
                    lastArrivalMs - world.nowMs(),
                    () -> node.perform(life, () -> {
                        if (open) {
                            arrival.run();
                        }
                    }));
        }
    }
}
