package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.RequestBatch;
import io.russet.server.access.PasswordWatch;
import io.russet.server.access.Verdict;
import io.russet.server.access.Visitor;
import io.russet.server.changes.ChangeStream;
import io.russet.server.client.Client;
import io.russet.server.client.Link;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.guest.Guest;
import io.russet.server.shutdown.Shutdown;
import io.russet.server.stats.NodeSnapshot;
import io.russet.server.stats.ServerStats;
import io.russet.server.system.Allowance;
import io.russet.server.tls.Tls;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A node without its sockets. Unless a method says otherwise, only the command thread may call it. */
public final class Engine implements AutoCloseable {
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    private final Parts parts;
    private final Dispatcher dispatcher;
    private final BatchRunner runner;
    private final BusyDesk desk;
    private final Upkeep upkeep;
    private final Durability durability;
    private final Figures figures;
    private final @Nullable Guest guest;
    private final PasswordWatch passwordWatch;
    private volatile NodeSnapshot snapshot;
    private volatile long lastTickNanos;

    public Engine(Config config, Environment environment) {
        this(config, environment, null);
    }

    /** With a guest it serves that, and no data. */
    public Engine(Config config, Environment environment, @Nullable Guest guest) {
        this.guest = guest;
        parts = new Parts(config, environment);
        Gate gate = new Gate(parts);
        parts.keyspace.setGate(gate);
        MemoryGuard memory = new MemoryGuard(parts);
        Admission admission = new Admission(parts, memory);
        dispatcher = new Dispatcher(parts, gate, admission);
        upkeep = new Upkeep(parts, memory);
        runner = new BatchRunner(parts, dispatcher, admission, memory, upkeep);
        // A script's commands, and the requests that are answered meanwhile, each run inside another command.
        desk = new BusyDesk(parts, new Dispatcher(parts, gate, admission), admission, runner, this::abandon);
        Scripting scripting = Scripting.of(
                parts,
                new ScriptCalls(
                        parts, new Dispatcher(parts, gate, admission), new ScriptAdmission(parts, memory), desk));
        durability = new Durability(
                parts, new Replay(parts, dispatcher, runner, memory), scripting.functions(), runner.waker());
        parts.clients.beforeFlush(() -> {
            runner.endTurn();
            parts.tracking.endTurn();
            durability.flush();
        });
        if (guest == null) {
            CommandSet.declare(parts, durability, dispatcher, scripting);
        } else {
            CommandSet.declareForGuest(parts, durability, dispatcher, guest);
        }
        config.get(SecurityDirectives.RENAME_COMMAND).forEach(parts.commands::rename);
        passwordWatch = new PasswordWatch(config, parts.accounts);
        parts.accounts.start();
        figures = new Figures(parts, durability, scripting);
        snapshot = figures.take();
        lastTickNanos = parts.time.nanos();
    }

    /** Starts the ticks and the loading of the data, and tells the listener when that is done. */
    public void start(Runnable loaded) {
        if (guest == null) {
            durability.start(() -> {
                snapshot = figures.take();
                loaded.run();
            });
        } else {
            durability.shutdown.leaveFilesAlone();
            guest.start();
            loaded.run();
        }
        passwordWatch.start(parts.io.workers(), parts.environment.log());
        tick();
    }

    /** Due before {@link #shutDown} is scheduled, which a slow script would keep from running. Safe from any thread. */
    public void expectShutdown() {
        desk.setStopWanted(true);
    }

    /** Stops the node with nothing lost, by way of its host. The listener hears only if it keeps running, and why. */
    public void shutDown(Set<Shutdown.Option> options, Consumer<String> listener) {
        parts.time.lap();
        desk.setStopWanted(false);
        durability.shutdown.request(options, listener);
    }

    /** A client that is refused gets the reason, and is then closed. */
    public Client connect(Link link, RequestBatch batch) {
        parts.time.lap();
        Client client = parts.clients.add(link, batch, parts.keyspace.database(0), parts.time.uptimeMs());
        parts.authentication.begin(client);
        if (parts.clients.count() > parts.config.get(NetworkDirectives.MAXCLIENTS)) {
            turnAway(client, "ERR max number of clients reached");
        } else if (parts.config.get(SecurityDirectives.PROTECTED_MODE)
                && !parts.authentication.hasPassword()
                && !client.isLocal()) {
            turnAway(
                    client,
                    "DENIED Russet is running in protected mode: with no password set, it accepts connections only over "
                            + "loopback. Set requirepass, or, if only trusted hosts can reach this port, protected-mode no.");
        } else {
            parts.stats.connectionsReceived++;
        }
        return client;
    }

    /** Runs the client's new batch, now or soon. Its link hears when the batch is done or has to wait. */
    public void submit(Client client) {
        client.nextRequest = 0;
        if (desk.isOpen()) {
            desk.accept(client);
        } else {
            runner.submit(client);
        }
    }

    /** The peer will send nothing more. What it has sent still runs, but cannot wait. */
    public void endInput(Client client) {
        client.inputEnded = true;
        if (parts.blocked.isInterruptible(client)) {
            parts.blocked.release(client);
            client.closeAfterReply();
        }
    }

    /** All that the peer sent has run. */
    public void finish(Client client) {
        client.closeAfterReply();
    }

    /** Ends a client whose requests cannot be held. */
    public void abort(Client client, String reason) {
        if (!putOff(client, () -> abort(client, reason))) {
            runner.abort(client, reason);
        }
    }

    /** A request that arrived before the connection ended still runs. */
    public void disconnect(Client client) {
        if (putOff(client, () -> disconnect(client))) {
            return;
        }
        if (!desk.isOpen()) {
            runner.finishFor(client);
        }
        runner.waker().forget(client);
        client.close();
        parts.blocked.release(client);
        parts.endSession(client);
        durability.replicas.forget(client);
        parts.clients.remove(client);
    }

    /** Sends the replies that are ready, and runs nothing more for anyone. */
    public void dismissClients() {
        durability.flush();
        durability.stop();
        if (guest != null) {
            guest.stop();
        }
        parts.clients.all().forEach(Client::closeAfterReply);
        parts.clients.flush();
    }

    /** Safe from any thread. */
    public Tls tls() {
        return parts.tls;
    }

    /** The request must name a command. */
    public Verdict judge(Visitor visitor, List<Bytes> request) {
        return parts.authentication.judge(visitor, Objects.requireNonNull(parts.commands.resolve(request)), request);
    }

    public ChangeStream changes() {
        return parts.stream;
    }

    /** Safe from any thread. */
    public boolean isSignedIn(Client client) {
        return parts.authentication.admits(client);
    }

    /** Safe from any thread. */
    public Allowance requestMemory() {
        return parts.requestMemory;
    }

    /** Safe from any thread. */
    public String runId() {
        return parts.runId;
    }

    public ServerStats stats() {
        return parts.stats;
    }

    /** Safe from any thread. */
    public NodeSnapshot snapshot() {
        return snapshot;
    }

    /** The time since the last tick. Safe from any thread. */
    public long stalledMs() {
        return (parts.environment.clock().nanos() - lastTickNanos) / 1_000_000;
    }

    /** Frees the data. The command thread must have ended. */
    @Override
    public void close() {
        durability.leaveCluster();
        parts.io.close();
        durability.close();
        parts.keyspace.memory().close();
    }

    private void abandon() {
        durability.shutdown.request(
                Set.of(Shutdown.Option.NOSAVE, Shutdown.Option.NOW, Shutdown.Option.FORCE), reason -> {});
        durability.shutdown.review();
    }

    /** Returns whether the event has to wait, as a slow script still needs the client. It is then repeated afterwards. */
    private boolean putOff(Client client, Runnable event) {
        boolean waits = desk.isWaitingFor(client);
        if (waits) {
            parts.environment.scheduler().soon(event);
        }
        return waits;
    }

    private void turnAway(Client client, String error) {
        parts.stats.connectionsRejected++;
        parts.clients.remove(client);
        client.output.writer().error(error);
        client.closeAfterReply();
    }

    private void tick() {
        parts.environment
                .scheduler()
                .after(NANOS_PER_SECOND / Math.max(1, parts.config.get(ProcessDirectives.HZ)), this::tick);
        if (parts.ticksPaused) {
            return;
        }
        parts.stats.sampleRates(parts.time.lap());
        parts.observers.hotKeys.tick(parts.time.uptimeMs());
        parts.stats.notePeakMemory(parts.keyspace.memory().usedBytes());
        parts.clientLimits.sweep(parts.clients.all());
        runner.release();
        upkeep.tick();
        runner.waker().serveBlocked();
        runner.waker().attend();
        durability.tick();
        snapshot = figures.tick();
        lastTickNanos = parts.time.lap();
    }
}
