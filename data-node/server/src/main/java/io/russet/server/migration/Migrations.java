package io.russet.server.migration;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.SlotSet;
import io.russet.server.changes.History;
import io.russet.server.client.Client;
import io.russet.server.command.CommandError;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.gossip.Topology;
import io.russet.storage.upkeep.Compactor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** A node's atomic migrations, present and past. It belongs to the command thread. */
public final class Migrations {
    private static final int MAX_RUNNING = 16;
    private static final long POLL_NANOS = 2_000_000;

    private final Shard shard;
    private final Compactor compactor;
    private final List<Job> running = new ArrayList<>();
    private final ArrayDeque<Job.Report> past = new ArrayDeque<>();
    private boolean polling;

    /** Slots, and the id of the primary that is to have them. */
    public record Order(SlotSet slots, String targetId) {}

    public Migrations(Shard shard, Compactor compactor) {
        this.compactor = compactor;
        this.shard = shard;
    }

    /** Starts all of them, or throws and starts none. */
    public void export(List<Order> orders) {
        requireRoom(orders.size());
        Topology.Node me = shard.topology().me();
        List<Topology.Node> targets = new ArrayList<>();
        SlotSet named = SlotSet.NONE;
        for (Order order : orders) {
            requireNoObstacle(order.slots);
            if (!me.slots().containsAll(order.slots)) {
                throw CommandError.of("Slots are not served by this node");
            } else if (order.slots.overlaps(named) || !jobsOn(order.slots).isEmpty()) {
                throw CommandError.of("Some of the slots are being migrated already");
            }
            named = named.plus(order.slots);
            targets.add(shard.membership().ask(gossip -> gossip.partnerNode(order.targetId)));
        }
        for (int i = 0; i < orders.size(); i++) {
            Job.Terms terms = new Job.Terms(
                    History.newId(shard.setting().random()),
                    me.id(),
                    targets.get(i).id(),
                    orders.get(i).slots);
            add(new Export(shard, terms, targets.get(i)));
        }
    }

    /** Makes the client the source of an import. An earlier one of the same slots has been given up by its source, or soon will be. */
    public void begin(Client client, Job.Terms terms) {
        requireRoom(1);
        requireNoObstacle(terms.slots());
        if (!terms.targetId().equals(shard.topology().me().id())) {
            throw CommandError.of("This node is not " + terms.targetId());
        }
        List<Job> earlier = jobsOn(terms.slots());
        if (earlier.stream().anyMatch(job -> job instanceof Export || job.state() == Job.State.SWITCHING)) {
            throw CommandError.of("Some of the slots are being migrated already");
        }
        earlier.forEach(job -> ((Import) job).fail("a newer import has taken its place"));
        add(new Import(shard, terms, client));
    }

    /** The client asks to hear when all that it has sent is safe; or with an epoch, offers the slots. */
    public void sync(Client client, OptionalLong offerEpoch) {
        if (!(client.intake instanceof Import job)) {
            throw CommandError.of("This connection has begun no import");
        }
        job.sync(offerEpoch);
        shard.setting().scheduler().soon(this::review);
    }

    /** Ends all exports that have not reached the switch. */
    public void cancel() {
        for (Job job : running) {
            if (job instanceof Export export) {
                export.cancel();
            }
        }
    }

    public long running() {
        return running.stream().filter(job -> !job.isOver()).count();
    }

    /** Newest first. */
    public List<Job.Report> reports() {
        List<Job.Report> reports = new ArrayList<>(past);
        running.forEach(job -> reports.add(0, job.report()));
        return reports;
    }

    /** The node is stopping. */
    public void stop() {
        running.forEach(job -> job.end(Job.State.FAILED, "this node is stopping"));
    }

    private void requireRoom(int jobs) {
        if (running.size() + jobs > MAX_RUNNING) {
            throw CommandError.of("A node runs at most " + MAX_RUNNING + " slot migrations at a time");
        }
    }

    private void requireNoObstacle(SlotSet slots) {
        String obstacle = shard.obstacle(slots);
        if (obstacle != null) {
            throw CommandError.of("Slots cannot be migrated, as " + obstacle);
        }
    }

    private List<Job> jobsOn(SlotSet slots) {
        return running.stream()
                .filter(job -> !job.isOver() && job.terms.slots().overlaps(slots))
                .toList();
    }

    private void add(Job job) {
        running.add(job);
        if (job instanceof Export) {
            shard.stream().tap(this::onChange);
        }
        if (!polling) {
            polling = true;
            shard.setting().scheduler().soon(this::poll);
        }
    }

    private void onChange(List<Bytes> effect) {
        int slot = shard.membership().router().slotOfEffect(effect);
        for (int i = 0; i < running.size() && slot >= 0; i++) {
            if (running.get(i) instanceof Export export
                    && export.takesChanges()
                    && export.terms.slots().has(slot)) {
                export.onChange(effect);
            }
        }
    }

    private void poll() {
        try {
            review();
        } finally {
            polling = !running.isEmpty();
            if (polling) {
                shard.setting().scheduler().after(POLL_NANOS, this::poll);
            }
        }
    }

    private void review() {
        compactor.postpone();
        for (Job job : List.copyOf(running)) {
            if (!job.isOver()) {
                job.review();
            }
            if (job.isOver()) {
                running.remove(job);
                past.addFirst(job.report());
            }
        }
        while (past.size() > shard.setting().config().get(ClusterDirectives.CLUSTER_SLOT_MIGRATION_LOG_MAX_LEN)) {
            past.removeLast();
        }
        if (running.stream().noneMatch(Export.class::isInstance)) {
            shard.stream().tap(null);
        }
    }
}
