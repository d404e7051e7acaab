package io.russet.sentinel.simulation;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Address;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Connections as TCP has them: ordered, delayed, and held up by a partition until it heals or the connection is given up. */
final class Network {
    int maxDelayMs = 2;

    private final World world;
    private final Set<Route> cuts = new HashSet<>();
    private final Set<Lane> heldUp = new LinkedHashSet<>();

    private record Route(Host from, Host to) {}

    /** The side that connects. */
    interface Caller {
        void onConnected();

        void onReply(Resp reply);

        void onClosed(String reason);
    }

    Network(World world) {
        this.world = world;
    }

    /** One way. */
    void cut(Host from, Host to) {
        cuts.add(new Route(from, to));
    }

    /** From all the rest, both ways. */
    void isolate(Host... side) {
        List<Host> inside = List.of(side);
        world.note("network", "isolates " + inside);
        for (Host one : inside) {
            world.everyone().stream().filter(other -> !inside.contains(other)).forEach(other -> {
                cut(one, other);
                cut(other, one);
            });
        }
    }

    void heal() {
        world.note("network", "heals");
        cuts.clear();
        List<Lane> lanes = List.copyOf(heldUp);
        heldUp.clear();
        // Each connection retransmits in its own time.
        lanes.forEach(lane -> lane.release(world.random.nextInt(300)));
    }

    boolean joins(Host one, Host other) {
        return cuts.isEmpty() || (!cuts.contains(new Route(one, other)) && !cuts.contains(new Route(other, one)));
    }

    Connection connect(Host client, Address address, Caller caller) {
        return new Connection(client, world.hosts.get(address), caller);
    }

    /** One direction of a connection. */
    private final class Lane {
        private final Host from;
        private final Host to;
        private final List<Runnable> waiting = new ArrayList<>();
        private List<Runnable> packet;
        private long packetSentMs = -1;
        private long lastArrivalMs;

        Lane(Host from, Host to) {
            this.from = from;
            this.to = to;
        }

        void send(Runnable arrival) {
            if (!cuts.isEmpty() && cuts.contains(new Route(from, to))) {
                waiting.add(arrival);
                heldUp.add(this);
            } else if (packet != null && packetSentMs == world.nowMs()) {
                packet.add(arrival);
            } else {
                dispatch(new ArrayList<>(List.of(arrival)), 0);
            }
        }

        void release(long extraMs) {
            dispatch(new ArrayList<>(waiting), extraMs);
            waiting.clear();
        }

        private void dispatch(List<Runnable> content, long extraMs) {
            packet = content;
            packetSentMs = world.nowMs();
            lastArrivalMs = Math.max(lastArrivalMs, world.nowMs() + 1 + extraMs + world.random.nextInt(maxDelayMs));
            world.after(lastArrivalMs - world.nowMs(), () -> content.forEach(Runnable::run));
        }
    }

    final class Connection {
        /** The server's to use. */
        boolean subscribed;

        List<List<String>> transaction;

        private final Host client;
        private final Host server;
        private final Caller caller;
        private final Lane out;
        private final Lane back;
        private final Deque<List<String>> requests = new ArrayDeque<>();
        private final int clientLife;
        private int serverLife;
        private boolean answering;
        private boolean clientOpen = true;
        private boolean serverOpen;

        private Connection(Host client, Host server, Caller caller) {
            this.client = client;
            this.server = server;
            this.caller = caller;
            clientLife = client.life();
            out = new Lane(client, server);
            back = new Lane(server, client);
            client.connections.add(this);
            out.send(this::accept);
        }

        void send(List<String> request) {
            out.send(() -> server.perform(serverLife, () -> {
                requests.add(request);
                serveNext();
            }));
        }

        void push(Resp message) {
            toClient(() -> caller.onReply(message));
        }

        void closeFrom(Host end) {
            end.connections.remove(this);
            if (end == client) {
                clientOpen = false;
                out.send(() -> server.perform(serverLife, () -> server.connections.remove(this)));
            } else {
                serverOpen = false;
                refuse("the connection was closed");
            }
        }

        /** As a middlebox might, without a word to the server. */
        void reset() {
            client.perform(clientLife, () -> {
                if (clientOpen) {
                    closeFrom(client);
                    caller.onClosed("Connection reset");
                }
            });
        }

        private void accept() {
            if (server != null && server.isRunning() && server != client) {
                serverLife = server.life();
                serverOpen = true;
                server.connections.add(this);
                toClient(caller::onConnected);
            } else {
                refuse("Connection refused");
            }
        }

        private void refuse(String reason) {
            toClient(() -> {
                clientOpen = false;
                client.connections.remove(this);
                caller.onClosed(reason);
            });
        }

        private void serveNext() {
            if (serverOpen && !answering && !requests.isEmpty()) {
                answering = true;
                server.serve(this, requests.remove(), reply -> {
                    push(reply);
                    answering = false;
                    if (!requests.isEmpty()) {
                        server.after(0, this::serveNext);
                    }
                });
            }
        }

        private void toClient(Runnable arrival) {
            back.send(() -> client.perform(clientLife, () -> {
                if (clientOpen) {
                    arrival.run();
                }
            }));
        }
    }
}
