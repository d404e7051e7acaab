package io.russet.server.engine;

import io.russet.server.client.Client;
import io.russet.server.client.Clients;
import io.russet.server.cluster.Router;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Handler;
import io.russet.server.command.Suspension;
import io.russet.server.system.Scheduler;
import io.russet.server.waiting.BlockedClients;
import io.russet.server.waiting.Wait;
import io.russet.storage.keyspace.Keyspace;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Ends clients' waits: for a key, for a timeout, for a suspended command, or for a pause of writes. */
final class Waker {
    /** A deadline further off than the slowest tick needs no timer yet: a later tick will set one. */
    private static final long TIMER_HORIZON_MS = 1100;

    private final Keyspace keyspace;
    private final CommandTable commands;
    private final BlockedClients blocked;
    private final Clients clients;
    private final EngineTime time;
    private final Scheduler scheduler;
    private final Dispatcher dispatcher;
    private final Consumer<Client> goOn;
    private final Set<Client> paused = new LinkedHashSet<>();
    private final List<Client> dismissed = new ArrayList<>();
    private long timerDeadlineMs = Wait.FOR_EVER;
    private boolean resumeScheduled;

    /** {@code goOn} runs the rest of a client's batch. It is called from tasks of their own, never inside a batch. */
    Waker(Parts parts, Dispatcher dispatcher, Consumer<Client> goOn) {
        this.dispatcher = dispatcher;
        this.goOn = goOn;
        keyspace = parts.keyspace;
        commands = parts.commands;
        blocked = parts.blocked;
        clients = parts.clients;
        time = parts.time;
        scheduler = parts.environment.scheduler();
        parts.availability.whenResumed(() -> scheduler.soon(this::resumePaused));
        dispatcher.setResumer((suspension, rest) -> scheduler.soon(() -> resume(suspension, rest)));
    }

    /** Sets the timer for the next timeout, and lets released clients go on. Due after anything that affects either. */
    void attend() {
        long deadlineMs = blocked.nextDeadlineMs();
        if (deadlineMs < timerDeadlineMs && deadlineMs - time.uptimeMs() < TIMER_HORIZON_MS) {
            timerDeadlineMs = deadlineMs;
            scheduler.after((deadlineMs - time.uptimeMs()) * 1_000_000, () -> endOverdueWaits(deadlineMs));
        }
        if (blocked.hasReleased() && !resumeScheduled) {
            resumeScheduled = true;
            scheduler.soon(this::resumeReleased);
        }
    }

    /** A served command may itself feed a key that others wait for, and then they are served too. */
    void serveBlocked() {
        time.updateKeyspace();
        for (Wait wait = blocked.takeServable(); wait != null; wait = blocked.takeServable()) {
            keyspace.endCommand();
            wait.client.resumed = true;
            dispatcher.arguments().load(wait.request);
            dispatcher.dispatch(wait.client, commands.find(wait.request.get(0)));
            wait.client.flushSoon();
            clients.hold().ran(wait.client, false);
        }
        keyspace.endCommand();
    }

    /** The client's next request is tried again whenever a pause ends. */
    void pause(Client client) {
        client.paused = true;
        paused.add(client);
    }

    void forget(Client client) {
        paused.remove(client);
    }

    /** Ends every wait that only a primary could serve, and closes those clients. */
    void dismissBlocked() {
        CommandError error = CommandError.coded(
                "UNBLOCKED", "force unblock from blocking operation, instance state changed (master -> replica?)");
        for (Client client : clients.all()) {
            if (dispatcher.interrupt(client, error)) {
                dismissed.add(client);
            }
        }
        attend();
    }

    /** Ends the waits for keys that this node no longer serves. */
    void redirectBlocked(Router router) {
        for (Wait wait : blocked.all()) {
            CommandError redirection = wait.suspension == null ? router.redirectionOf(wait.client, wait.request) : null;
            if (redirection != null) {
                dispatcher.interrupt(wait.client, redirection);
            }
        }
        attend();
    }

    private void resumePaused() {
        List<Client> resumed = List.copyOf(paused);
        paused.clear();
        for (Client client : resumed) {
            client.paused = false;
            goOn.accept(client);
        }
    }

    private void resume(Suspension suspension, Handler rest) {
        time.lap();
        time.updateKeyspace();
        dispatcher.resume(suspension, rest);
        clients.hold().ran(suspension.client, false);
        serveBlocked();
        attend();
    }

    private void endOverdueWaits(long timerMs) {
        if (timerMs == timerDeadlineMs) {
            timerDeadlineMs = Wait.FOR_EVER;
        }
        time.lap();
        for (Client client = blocked.overdue(time.uptimeMs());
                client != null;
                client = blocked.overdue(time.uptimeMs())) {
            dispatcher.interrupt(client, null);
        }
        attend();
    }

    private void resumeReleased() {
        resumeScheduled = false;
        dispatcher.finishInterrupted();
        dismissed.forEach(Client::closeAfterReply);
        dismissed.clear();
        blocked.takeReleased().forEach(goOn);
    }
}
