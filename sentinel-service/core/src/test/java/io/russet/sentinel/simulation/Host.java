package io.russet.sentinel.simulation;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Address;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A process that can be killed, paused and started again. */
abstract class Host {
    final World world;
    final Address address;
    final Set<Network.Connection> connections = new LinkedHashSet<>();

    private final List<Runnable> heldBack = new ArrayList<>();
    private boolean running;
    private boolean paused;
    private int life;

    Host(World world, Address address) {
        this.world = world;
        this.address = address;
        world.hosts.put(address, this);
    }

    abstract void boot();

    /** The listener takes the reply, now or later. */
    abstract void serve(Network.Connection connection, List<String> request, Consumer<Resp> listener);

    abstract String summary();

    final boolean isRunning() {
        return running;
    }

    final boolean isAwake() {
        return running && !paused;
    }

    /** Differs after each start. */
    final int life() {
        return life;
    }

    final void start() {
        if (!running) {
            world.note(this, "starts");
            running = true;
            life++;
            boot();
        }
    }

    void kill() {
        if (running) {
            world.note(this, "is killed");
            running = false;
            paused = false;
            heldBack.clear();
            List.copyOf(connections).forEach(connection -> connection.closeFrom(this));
        }
    }

    final void pause() {
        world.note(this, "is paused");
        paused = running;
    }

    final void resume() {
        if (paused) {
            world.note(this, "is resumed");
            paused = false;
            List<Runnable> due = List.copyOf(heldBack);
            heldBack.clear();
            int now = life;
            due.forEach(action -> perform(now, action));
        }
    }

    /** Only in this life, and not while it is paused. */
    final void after(long delayMs, Runnable action) {
        int now = life;
        world.after(delayMs, () -> perform(now, action));
    }

    final void perform(int inLife, Runnable action) {
        if (running && life == inLife) {
            if (paused) {
                heldBack.add(action);
            } else {
                action.run();
            }
        }
    }

    static Resp bulk(Object value) {
        return Resp.Bulk.of(value.toString());
    }

    @Override
    public final String toString() {
        return address.host();
    }
}
