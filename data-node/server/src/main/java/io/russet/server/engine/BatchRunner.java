package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.RequestBatch;
import io.russet.server.client.Client;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.KeySpec;
import io.russet.server.system.Scheduler;
import io.russet.server.waiting.BlockedClients;
import io.russet.server.waiting.Wait;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.keyspace.Prefetcher;
import org.jspecify.annotations.Nullable;

/** Runs clients' batches, a window of requests at a time with their keys prefetched, and wakes those that wait. */
final class BatchRunner {
    private static final int WINDOW = 32;

    /** A deadline further off than the slowest tick needs no timer yet: a later tick will set one. */
    private static final long TIMER_HORIZON_MS = 1100;

    private final Keyspace keyspace;
    private final Prefetcher prefetcher;
    private final CommandTable commands;
    private final BlockedClients blocked;
    private final EngineTime time;
    private final Scheduler scheduler;
    private final Dispatcher dispatcher;
    private final MemoryGuard memory;
    private final Upkeep upkeep;
    private final @Nullable Command[] window = new Command[WINDOW];
    private final Bytes name = new Bytes();
    private long timerDeadlineMs = Wait.FOR_EVER;
    private boolean resumeScheduled;

    BatchRunner(Parts parts, Dispatcher dispatcher, MemoryGuard memory, Upkeep upkeep) {
        this.dispatcher = dispatcher;
        this.memory = memory;
        this.upkeep = upkeep;
        keyspace = parts.keyspace;
        prefetcher = keyspace.prefetcher();
        commands = parts.commands;
        blocked = parts.blocked;
        time = parts.time;
        scheduler = parts.environment.scheduler();
    }

    /** Returns whether the batch is done. If not, the client waits or is closing. */
    boolean run(Client client) {
        RequestBatch batch = client.batch;
        time.lap();
        client.lastActiveMs = time.uptimeMs();
        try {
            while (client.nextRequest < batch.requests() && isRunnable(client)) {
                int count = lookAhead(client);
                for (int i = 0; i < count && isRunnable(client); i++) {
                    dispatcher.arguments().load(batch, client.nextRequest++);
                    dispatch(client, window[i]);
                    if (blocked.hasChangedKeys()) {
                        serveWaiters();
                    }
                }
            }
        } finally {
            prefetcher.clear();
        }
        String error = batch.error();
        if (error != null && isRunnable(client)) {
            dispatcher.sendError(client, CommandError.of(error));
            client.closeAfterReply();
        }
        client.flushSoon();
        attendToWaiters();
        return isRunnable(client);
    }

    /** Sets the timer for the next timeout, and lets released clients go on. Due after anything that affects either. */
    void attendToWaiters() {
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

    /** Lets go of the last request and what it read, which may be huge. */
    void release() {
        dispatcher.arguments().release();
        keyspace.releaseBuffers();
        name.point(new byte[0], 0, 0);
    }

    private static boolean isRunnable(Client client) {
        return client.isOpen() && !client.blocked;
    }

    /** Looks up the next commands, prefetches their keys, and returns how many. */
    private int lookAhead(Client client) {
        RequestBatch batch = client.batch;
        byte[] data = batch.data();
        prefetcher.clear();
        int count = 0;
        for (int request = client.nextRequest;
                request < batch.requests() && count < WINDOW && !prefetcher.isFull();
                request++) {
            int first = batch.firstArgument(request);
            Command command = commands.find(name.point(data, batch.offset(first), batch.length(first)));
            window[count++] = command;
            KeySpec.Range keys = command == null ? null : command.leadingKeys();
            if (keys != null) {
                int arguments = batch.argumentCount(request);
                int last = Math.min(keys.lastIndex(arguments), arguments - 1);
                for (int i = keys.first(); i <= last && !prefetcher.isFull(); i += keys.step()) {
                    prefetcher.add(data, batch.offset(first + i), batch.length(first + i));
                }
            }
        }
        prefetcher.fetch(client.database);
        return count;
    }

    private void dispatch(Client client, @Nullable Command named) {
        time.updateKeyspace();
        if (memory.evict()) {
            upkeep.wake();
        }
        dispatcher.dispatch(client, named);
    }

    /** A served command may itself feed a key that others wait for, and then they are served too. */
    private void serveWaiters() {
        time.updateKeyspace();
        for (Wait wait = blocked.takeServable(); wait != null; wait = blocked.takeServable()) {
            keyspace.endCommand();
            dispatcher.arguments().load(wait.request);
            dispatcher.dispatch(wait.client, commands.find(wait.request.get(0)));
            wait.client.flushSoon();
        }
        keyspace.endCommand();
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
        attendToWaiters();
    }

    /** Runs as a task of its own, never inside a batch, so that no client's batch is entered twice. */
    private void resumeReleased() {
        resumeScheduled = false;
        for (Client client : blocked.takeReleased()) {
            if (run(client)) {
                client.link.resume();
            }
        }
    }
}
