package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.RequestBatch;
import io.russet.server.availability.Availability;
import io.russet.server.client.Client;
import io.russet.server.client.ClientDescription;
import io.russet.server.client.Clients;
import io.russet.server.client.Transaction;
import io.russet.server.cluster.Router;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.KeySpec;
import io.russet.server.log.Log;
import io.russet.server.pubsub.KeyNotifier;
import io.russet.server.waiting.BlockedClients;
import io.russet.storage.keyspace.ExpiryMode;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.keyspace.Prefetcher;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs clients' batches, a window of requests at a time with their keys prefetched. */
final class BatchRunner {
    private static final int WINDOW = 32;
    private static final long RECHECK_NANOS = 10_000_000;

    private final Keyspace keyspace;
    private final Prefetcher prefetcher;
    private final CommandTable commands;
    private final BlockedClients blocked;
    private final EngineTime time;

    private final Log log;
    private final Clients clients;
    private final Dispatcher dispatcher;
    private final Admission admission;
    private final Availability availability;
    private final MemoryGuard memory;
    private final Upkeep upkeep;
    private final @Nullable Router router;
    private final KeyNotifier notifier;
    private final Waker waker;
    private final Arrivals arrivals;
    private final @Nullable Command[] window = new Command[WINDOW];
    private final Bytes name = new Bytes();
    private final ArrayDeque<Client> lone = new ArrayDeque<>();
    private final @Nullable Client[] group = new Client[WINDOW];

    private int groupNext;
    private int groupSize;
    private boolean runningLone;

    /** Those whose next request may run long. Only at the end of a turn can the sockets be polled from inside it. */
    private final ArrayDeque<Client> deferred = new ArrayDeque<>();

    private boolean mayRunLong;

    // Requests come in runs of the same command, so the last lookup is remembered.
    private final Bytes lastName = new Bytes();
    private @Nullable Command lastNamed;

    BatchRunner(Parts parts, Dispatcher dispatcher, Admission admission, MemoryGuard memory, Upkeep upkeep) {
        this.dispatcher = dispatcher;
        this.admission = admission;
        this.memory = memory;
        this.upkeep = upkeep;
        keyspace = parts.keyspace;
        prefetcher = keyspace.prefetcher();
        commands = parts.commands;
        blocked = parts.blocked;
        time = parts.time;
        log = parts.environment.log();

        clients = parts.clients;
        router = parts.router;
        notifier = parts.notifier;
        availability = parts.availability;
        waker = new Waker(parts, dispatcher, this::run);
        arrivals = new Arrivals(parts, this::start);
    }

    Waker waker() {
        return waker;
    }

    /** Runs a new batch, in this turn of the loop or a later one. */
    void submit(Client client) {
        arrivals.add(client);
    }

    /** Due just before the replies leave. */
    void endTurn() {
        runWaiting();
        arrivals.endTurn();
    }

    /** Goes on with the client's batch at the end of this turn. */
    void runAtTurnEnd(Client client) {
        client.deferred = true;
        deferred.add(client);
        clients.endTurnSoon();
    }

    /** Gives up the clients whose batches are still to run in this turn or the next. */
    void takeWaiting(Collection<Client> taker) {
        while (groupNext < groupSize) {
            taker.add(nextInGroup());
        }
        deferred.forEach(client -> client.deferred = false);
        taker.addAll(deferred);
        deferred.clear();
        taker.addAll(lone);
        lone.clear();
        arrivals.takeWaiting(taker);
    }

    /** Due in a task of its own, never inside the handling of a socket. */
    private void runWaiting() {
        mayRunLong = true;
        try {
            runLone();
            while (!deferred.isEmpty()) {
                Client client = deferred.remove();
                client.deferred = false;
                run(client);
                runLone();
            }
        } finally {
            mayRunLong = false;
        }
    }

    private Client nextInGroup() {
        Client client = Objects.requireNonNull(group[groupNext]);
        group[groupNext++] = null;
        return client;
    }

    /**
     * A lone request has nothing to overlap its cache misses with, so it waits for the end of the
     * loop's turn and is prefetched together with those of other clients.
     */
    private void start(Client client) {
        if (client.batch.requests() != 1) {
            runLone();
            run(client);
            return;
        }
        clients.endTurnSoon();
        lone.add(client);
    }

    /** A client that finishes may submit again at once, so requests are taken out before any of them runs. */
    private void runLone() {
        while (!lone.isEmpty() && !runningLone) {
            int count = 0;
            while (count < WINDOW && !lone.isEmpty()) {
                Client client = lone.remove();
                group[count++] = client;
                if (!lone.isEmpty() || count > 1) {
                    addKeys(client, 0);
                }
            }
            prefetcher.fetch();
            prefetcher.clear();
            runningLone = true;
            try {
                groupSize = count;
                groupNext = 0;
                while (groupNext < groupSize) {
                    run(nextInGroup());
                }
            } finally {
                runningLone = false;
            }
        }
    }

    /** Runs as much of the batch as it can, and tells the client's link how far it got. */
    private void run(Client client) {
        try {
            runRequests(client);
        } catch (OutOfMemoryError e) {
            release();
            abort(client, "the request is too large for the node's memory");
        } catch (RuntimeException e) {
            log.defect("Internal error while serving " + ClientDescription.brief(client), e);
            client.close();
        }
        prefetcher.clear();
        client.flushSoon();
        waker.attend();
        boolean done = isRunnable(client);
        boolean held = clients.hold().ran(client, done);
        // The link of a paused or held client hears nothing yet, so it soon stops reading and TCP slows the sender.
        if (done && !held) {
            // The link may hand in the next batch before it returns.
            boolean allowed = mayRunLong;
            mayRunLong = false;
            client.link.batchDone();
            mayRunLong = allowed;
        } else if (!done && !client.paused && !client.deferred) {
            client.link.batchParked();
        }
    }

    /** Runs what a client that has gone had sent. */
    void finishFor(Client client) {
        arrivals.hurry(client);
        runWaiting();
    }

    /** Ends a client whose requests cannot be held. */
    void abort(Client client, String reason) {
        if (client.isOpen()) {
            log.warning("Closing a client, as " + reason + ": " + ClientDescription.brief(client));
            blocked.release(client);
            dispatcher.sendError(client, CommandError.coded("OOM", reason));
            client.closeAfterReply();
        }
    }

    void runRequests(Client client) {
        RequestBatch batch = client.batch;
        time.lap();
        client.lastActiveMs = time.uptimeMs();
        while (client.nextRequest < batch.requests() && isRunnable(client)) {
            long checkedNanos = checkStanding(client);
            int count = lookAhead(client);
            for (int i = 0; i < count && isRunnable(client) && time.nanos() - checkedNanos < RECHECK_NANOS; i++) {
                dispatcher.arguments().load(batch, client.nextRequest);
                if ((availability.isPaused() || (router != null && router.isHolding()))
                        && mustWait(client, window[i])) {
                    waker.pause(client);
                    return;
                }
                if (!mayRunLong && isLong(client, window[i])) {
                    runAtTurnEnd(client);
                    return;
                }
                client.nextRequest++;
                dispatch(client, window[i]);
                if (blocked.hasChangedKeys()) {
                    waker.serveBlocked();
                }
            }
        }

        if (isRunnable(client)) {
            dispatcher.endBatch(client);
        }
    }

    /** Lets go of the last request and what it read, which may be huge. */
    void release() {
        dispatcher.arguments().release();
        keyspace.releaseBuffers();
        name.point(new byte[0], 0, 0);
    }

    /** The node may have been replaced while it stood still, or ran a slow command. Returns the time of the check. */
    private long checkStanding(Client client) {
        availability.checkAlarm(time.uptimeMs());
        if (router != null && client.origin == Client.Origin.USER) {
            router.refresh(time.nanos());
        }
        return time.nanos();
    }

    private static boolean isRunnable(Client client) {
        return client.isOpen() && !client.blocked && !client.paused && !client.deferred;
    }

    private static boolean isLong(Client client, @Nullable Command named) {
        Transaction transaction = client.transaction;
        return named != null
                && (transaction == null ? named.mayRunLong() : transaction.mayRunLong && Admission.isExec(named))
                && client.origin == Client.Origin.USER;
    }

    private boolean mustWait(Client client, @Nullable Command named) {
        Command command = CommandTable.subcommandOr(named, dispatcher.arguments());
        return command != null
                && command.accepts(dispatcher.arguments().size())
                && (client.origin == Client.Origin.USER || client.intake != null)
                && admission.mustWait(client, command, dispatcher.arguments());
    }

    /** Looks up the next commands, prefetches their keys, and returns how many. */
    private int lookAhead(Client client) {
        prefetcher.clear();
        int limit = Math.min(WINDOW, client.batch.requests() - client.nextRequest);
        int count = 0;
        while (count < limit && !prefetcher.isFull()) {
            window[count] = addKeys(client, client.nextRequest + count);
            count++;
        }
        prefetcher.fetch();
        return count;
    }

    /** Gives the prefetcher as many of a request's keys as it has room for, and returns the request's command. */
    private @Nullable Command addKeys(Client client, int request) {
        RequestBatch batch = client.batch;
        int first = batch.firstArgument(request);
        name.point(batch.data(), batch.offset(first), batch.length(first));
        if (!name.equals(lastName)) {
            lastNamed = commands.find(name);
            lastName.assign(lastNamed == null ? new Bytes() : name);
        }
        Command command = lastNamed;
        KeySpec.Range keys = command == null ? null : command.leadingKeys();
        if (keys != null) {
            int arguments = batch.argumentCount(request);
            int last = Math.min(keys.lastIndex(arguments), arguments - 1);
            for (int i = keys.first(); i <= last && !prefetcher.isFull(); i += keys.step()) {
                prefetcher.add(client.database, batch.data(), batch.offset(first + i), batch.length(first + i));
            }
        }
        return command;
    }

    private void dispatch(Client client, @Nullable Command named) {
        time.updateKeyspace();
        if (memory.evict()) {
            upkeep.wake();
        }
        if (client.intake == null) {
            dispatcher.dispatch(client, named);
        } else {
            dispatchImported(client, named);
        }
    }

    /** The keys' deadlines and events are the concern of the node that still serves them. */
    private void dispatchImported(Client client, @Nullable Command named) {
        keyspace.setExpiry(ExpiryMode.IGNORE);
        notifier.setMuted(true);
        try {
            dispatcher.dispatch(client, named);
        } finally {
            notifier.setMuted(false);
            keyspace.setExpiry(availability.expiry());
        }
    }
}
