package io.russet.server.engine;

import static java.util.Objects.requireNonNull;

import io.russet.server.availability.Availability;
import io.russet.server.client.Client;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.script.ScriptRun;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Answers other clients while a script has run for longer than {@code busy-reply-threshold}. It works from inside that script,
 * which has the command thread: it polls the sockets, and gives nearly every request the error {@code BUSY}. None of the
 * scheduler's tasks runs meanwhile, so nothing sees or disturbs the script's unfinished work.
 */
final class BusyDesk {
    private static final long POLL_GAP_NANOS = 1_000_000;

    private final Parts parts;
    private final Dispatcher dispatcher;
    private final Admission admission;
    private final BatchRunner runner;
    private final Runnable shutdown;
    private final ArrayDeque<Client> queue = new ArrayDeque<>();
    private final Set<Client> postponed = new LinkedHashSet<>();

    /** The script, while the desk is open. */
    private @Nullable ScriptRun run;

    private boolean serving;
    private long thresholdNanos;
    private long polledNanos;
    private volatile boolean stopWanted;

    /** The dispatcher must be one that nothing else uses. */
    BusyDesk(Parts parts, Dispatcher dispatcher, Admission admission, BatchRunner runner, Runnable shutdown) {
        this.parts = parts;
        this.dispatcher = dispatcher;
        this.admission = admission;
        this.runner = runner;
        this.shutdown = shutdown;
        parts.config.watch(
                ProcessDirectives.BUSY_REPLY_THRESHOLD,
                ms -> thresholdNanos = ms == 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(ms));
    }

    boolean isOpen() {
        return run != null;
    }

    /** Whether the client has requests that will go on when the script has ended. */
    boolean isWaitingFor(Client client) {
        return run != null && (run.caller.equals(client) || postponed.contains(client));
    }

    /** While set, a script that is too slow and has not written is killed. Safe from any thread. */
    void setStopWanted(boolean wanted) {
        stopWanted = wanted;
    }

    /** Due often while a script runs, between its commands. What is replayed is never interrupted. */
    void attend(ScriptRun script, long nowNanos) {
        if (nowNanos - script.startNanos < thresholdNanos
                || (isOpen() && nowNanos - polledNanos < POLL_GAP_NANOS)
                || script.caller.origin != Client.Origin.USER
                || script.isKilled) {
            return;
        }
        if (!isOpen()) {
            open(script);
        }
        parts.environment.host().serveSockets();
        parts.clients.flushExcept(script.caller);
        script.isKilled |= stopWanted && !script.hasWritten;
        polledNanos = parts.time.lap();
    }

    /** Takes a new batch. */
    void accept(Client client) {
        queue.add(client);
        serveQueue();
    }

    void close() {
        if (run != null) {
            parts.environment.log().warning("The slow script has ended");
            run = null;
            admission.setBusy(null);
            postponed.forEach(runner::runAtTurnEnd);
            postponed.clear();
        }
    }

    private void open(ScriptRun script) {
        run = script;
        admission.setBusy(script.busyError());
        parts.environment
                .log()
                .warning(
                        "Slow script detected: " + script.name + " is still running after " + thresholdNanos / 1_000_000
                                + " ms. Stop it with " + (script.isFunction ? "FUNCTION" : "SCRIPT") + " KILL");
        parts.clients.flushExcept(script.caller);
        runner.takeWaiting(queue);
        serveQueue();
    }

    /** Finishing a batch may bring the client's next at once, which then only joins the queue. */
    private void serveQueue() {
        if (serving) {
            return;
        }
        serving = true;
        try {
            while (!queue.isEmpty()) {
                serve(queue.remove());
            }
        } finally {
            serving = false;
        }
    }

    /** One whose earlier replies wait for the append-only file cannot be answered before them. */
    private void serve(Client client) {
        if (client.held || client.origin != Client.Origin.USER || requireNonNull(run).isKilled) {
            postponed.add(client);
            return;
        }
        client.lastActiveMs = parts.time.uptimeMs();
        while (client.nextRequest < client.batch.requests() && client.isOpen() && !client.blocked) {
            dispatcher.arguments().load(client.batch, client.nextRequest++);
            dispatcher.dispatchAside(
                    client, parts.commands.find(dispatcher.arguments().get(0)));
        }
        if (client.blocked) {
            abandon(requireNonNull(run));
        } else if (client.isOpen()) {
            dispatcher.endBatch(client);
        }
        dispatcher.arguments().release();
        parts.clients.sendNow(client);
        if (client.isOpen() && !client.blocked) {
            client.link.batchDone();
        } else {
            client.link.batchParked();
        }
    }

    /** Only SHUTDOWN NOSAVE waits here. The script's changes then reach no file, no replica and no client. */
    private void abandon(ScriptRun script) {
        script.isKilled = true;
        script.caller.close();
        parts.stream.abandon();
        parts.availability.pauseWrites(Availability.Pause.CLIENT_ALL, true);
        shutdown.run();
    }
}
