package io.russet.sentinel.simulation;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Hello;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A model of a data node, Redis's or Russet's, as far as Sentinel can tell. */
final class SimulatedNode extends Host {
    private static final long TICK_MS = 100;
    private static final Resp OK = new Resp.SimpleString("OK");

    Dataset data;
    Dataset.Snapshot saved;
    Address configuredPrimary;
    boolean rewritesConfig = true;

    /** Its file is a log, which has an epoch and an offset but no replication id. */
    boolean appendOnly;

    int priority = 100;
    long loadMs;
    String deployment = "";

    /** In the place of its real reply to INFO. */
    String garbledInfo;

    boolean knowsFailover = true;
    long leaseMs = -1;

    /** The fewest replicas that a lease has named. */
    long leastLeasedReplicas = Long.MAX_VALUE;

    private final Kind kind;
    private boolean asking;
    private String runId;
    private long startedMs;
    private boolean confirmed;
    private long leavingSinceMs;
    private SimulatedNode successor;
    private long handoverEndMs;

    enum Kind {
        REDIS,
        RUSSET,
        /** Russet's, with {@code sentinel-addresses}. */
        ASKING
    }

    SimulatedNode(World world, Address address, Kind kind) {
        super(world, address);
        this.kind = kind;
    }

    boolean isAsking() {
        return asking;
    }

    /** Returns whether it was acknowledged. */
    boolean write() {
        boolean takes = isAwake() && !isLoading() && !asking && data.upstream == null && successor == null;
        data.offset += takes ? 50 : 0;
        data.writes += takes ? 1 : 0;
        return takes;
    }

    void save() {
        saved = data.snapshot();
    }

    /** As on SIGTERM. */
    void stop() {
        world.note(this, "is told to stop");
        leavingSinceMs = world.nowMs();
    }

    boolean servesReplicas() {
        return !isLoading() && !asking && (data.upstream == null || data.isLinked());
    }

    @Override
    void boot() {
        runId = world.newId();
        startedMs = world.nowMs();
        confirmed = false;
        leavingSinceMs = -1;
        successor = null;
        asking = kind == Kind.ASKING;
        data = new Dataset(this, saved, asking ? null : configuredPrimary);
        after(1, this::tick);
    }

    @Override
    void serve(Network.Connection connection, List<String> request, Consumer<Resp> listener) {
        String name = request.get(0);
        if (name.equals("MULTI")) {
            connection.transaction = new ArrayList<>();
            listener.accept(OK);
        } else if (name.equals("EXEC")) {
            List<List<String>> queued = connection.transaction;
            connection.transaction = null;
            listener.accept(
                    isLoading()
                            ? new Resp.SimpleError("EXECABORT Transaction discarded because of previous errors.")
                            : new Resp.Array(queued.stream()
                                    .map(each -> run(connection, each))
                                    .toList()));
        } else if (connection.transaction != null) {
            connection.transaction.add(request);
            listener.accept(new Resp.SimpleString("QUEUED"));
        } else {
            listener.accept(run(connection, request));
        }
    }

    @Override
    String summary() {
        return this + (isRunning() ? " " + info().replace("\r\n", " ") : " is down");
    }

    private Resp run(Network.Connection connection, List<String> request) {
        switch (request.get(0)) {
            case "PING":
                return isLoading() ? new Resp.SimpleError("LOADING the dataset") : new Resp.SimpleString("PONG");
            case "INFO":
                return bulk(garbledInfo == null ? info() : garbledInfo);
            case "SUPERVISE":
                return supervise(request);
            case "SLAVEOF":
                return replicaOf(request);
            case "FAILOVER":
                return failOver(request);
            case "SUBSCRIBE":
                connection.subscribed = true;
                break;
            case "PUBLISH":
                publish(request.get(2));
                replicas()
                        .forEach(replica ->
                                replica.after(world.random.nextInt(500), () -> replica.publish(request.get(2))));
                break;
            case "CONFIG":
                configuredPrimary = rewritesConfig ? data.upstream : configuredPrimary;
                break;
            case "CLIENT":
                List.copyOf(connections).stream()
                        .filter(other -> request.get(1).equals("KILL") && other != connection)
                        .forEach(other -> other.closeFrom(this));
                break;
            default:
                throw new AssertionError("a node was sent " + request);
        }
        return OK;
    }

    void publish(String message) {
        Resp push = new Resp.Array(List.of(bulk("message"), bulk(Hello.CHANNEL), bulk(message)));
        for (Network.Connection connection : connections) {
            if (connection.subscribed) {
                connection.push(push);
            }
        }
    }

    Resp replicaOf(List<String> request) {
        if (successor != null) {
            return new Resp.SimpleError("ERR REPLICAOF not allowed while failing over.");
        }
        world.note(this, request);
        if (!request.get(1).equals("NO")) {
            data.follow(Address.parse(request.get(1), request.get(2)));
            confirmed = false;
            asking = false;
        } else if (data.upstream != null || asking) {
            promote();
        }
        return OK;
    }

    Resp failOver(List<String> request) {
        if (!knowsFailover) {
            return new Resp.SimpleError("NOPERM this user has no permissions to run the 'failover' command");
        } else if (request.get(1).equals("ABORT")) {
            successor = null;
            return OK;
        }
        Host target = world.hosts.get(Address.parse(request.get(2), request.get(3)));
        if (successor != null || data.upstream != null || !replicas().contains(target)) {
            return new Resp.SimpleError("ERR FAILOVER is not possible now");
        }
        successor = (SimulatedNode) target;
        handoverEndMs = world.nowMs() + Long.parseLong(request.get(5));
        after(2, this::reviewHandover);
        return OK;
    }

    private void promote() {
        data.lead();
        asking = false;
        confirmed = true;
    }

    private Resp supervise(List<String> request) {
        if (request.get(1).equals("END")) {
            data.guarded = null;
            return OK;
        }
        long epoch = Long.parseLong(request.get(4));
        if (request.get(1).equals("PRIMARY")
                && data.upstream == null
                && request.get(5).equals("1")) {
            confirmed = true;
            data.epoch = Math.max(data.epoch, epoch);
            long leasedMs = Long.parseLong(request.get(6));
            leaseMs = Math.max(leaseMs, leasedMs);
            leastLeasedReplicas =
                    Math.min(leastLeasedReplicas, leasedMs < 0 ? Long.MAX_VALUE : Long.parseLong(request.get(7)));
        } else if (request.get(1).equals("REPLICA") && !request.get(6).equals("?")) {
            data.guarded = new Address(request.get(6), Integer.parseInt(request.get(7)));
            data.vouchedId = request.get(5).equals("?") ? data.vouchedId : request.get(5);
            data.epoch = data.isLinked() && data.id.equals(request.get(5)) ? epoch : data.epoch;
        }
        int stamp = Objects.hash(
                data.upstream,
                data.isLinked(),
                data.id,
                isLoading(),
                asking,
                confirmed,
                data.epoch,
                leavingSinceMs,
                replicas().size());
        return new Resp.Array(List.of(new Resp.Int(world.nowMs()), new Resp.Int(stamp)));
    }

    private void tick() {
        after(TICK_MS, this::tick);
        if (!isLoading()) {
            askForRole();
            data.replicate();
        }
        reviewHandover();
        boolean waits = kind != Kind.REDIS && data.upstream == null && world.nowMs() - leavingSinceMs < 3000;
        if (leavingSinceMs >= 0 && !waits) {
            save();
            after(50, this::kill);
        }
    }

    private void askForRole() {
        Address primary = asking ? RoleQuestion.ask(this, runId) : null;
        if (address.equals(primary)) {
            world.note(this, "is confirmed");
            promote();
        } else if (primary != null) {
            world.note(this, "is told to follow " + primary);
            asking = false;
            confirmed = false;
            data.follow(primary);
            data.guarded = primary;
        }
    }

    private void reviewHandover() {
        if (successor != null
                && successor.isAwake()
                && successor.data.isLinkedTo(this)
                && world.network.joins(this, successor)) {
            world.note(this, "hands over to " + successor);
            successor.data.replicate();
            successor.promote();
            data.follow(successor.address);
            confirmed = false;
            successor = null;
        } else if (world.nowMs() >= handoverEndMs) {
            successor = null;
        }
    }

    private boolean isLoading() {
        return world.nowMs() - startedMs < loadMs;
    }

    private List<SimulatedNode> replicas() {
        List<SimulatedNode> attached = new ArrayList<>();
        for (SimulatedNode node : world.nodes) {
            if (node.isRunning()
                    && address.equals(node.data.upstream)
                    && (node.data.isLinkedTo(this) || node.data.isSyncing())) {
                attached.add(node);
            }
        }
        return attached;
    }

    private String info() {
        StringBuilder text = new StringBuilder(640);
        BiConsumer<String, Object> put =
                (name, value) -> text.append(name).append(':').append(value).append("\r\n");
        put.accept("run_id", runId);
        put.accept("deployment_id", deployment);
        put.accept("uptime_in_seconds", (world.nowMs() - startedMs) / 1000);
        put.accept("loading", isLoading() ? 1 : 0);
        put.accept("role", data.upstream == null ? "master" : "slave");
        if (data.upstream != null) {
            put.accept("master_host", data.upstream.host());
            put.accept("master_port", data.upstream.port());
            put.accept("master_link_status", data.isLinked() ? "up" : "down");
            put.accept("slave_repl_offset", data.offset);
            put.accept("slave_priority", priority);
        }
        if (data.upstream != null && !data.isLinked()) {
            put.accept(
                    "master_link_down_since_seconds",
                    data.linkLostMs < 0 ? -1 : (world.nowMs() - data.linkLostMs) / 1000);
        }
        List<SimulatedNode> replicas = replicas();
        for (int i = 0; i < replicas.size(); i++) {
            put.accept(
                    "slave" + i,
                    "ip=" + replicas.get(i) + ",port=" + replicas.get(i).address.port() + ",state=online");
        }
        put.accept("master_failover_state", successor == null ? "no-failover" : "waiting-for-sync");
        put.accept("master_replid", data.id);
        put.accept("master_replid2", data.previousId);
        put.accept("master_repl_offset", data.offset);
        put.accept("second_repl_offset", data.branchOffset < 0 ? -1 : data.branchOffset + 1);
        if (kind != Kind.REDIS) {
            put.accept("supervision_state", asking ? "asking" : leavingSinceMs >= 0 ? "leaving" : "watched");
            put.accept("supervision_confirmed", confirmed ? 1 : 0);
            put.accept("supervision_epoch", data.epoch);
            put.accept("supervision_start_offset", data.startOffset);
        }
        if (data.writes > 0) {
            put.accept("db0", "keys=" + data.writes);
        }
        return text.toString();
    }
}
