package io.russet.server.engine;

import io.russet.server.client.Client;
import io.russet.server.client.Clients;
import io.russet.server.system.Scheduler;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.function.Consumer;

/**
 * Keeps the loop's turns short under heavy load. Replies leave when a turn ends, so a client would otherwise wait for all
 * that came before its request and then for all that came with it. Once a turn has run long, further batches queue for the
 * next, in their order. A client has one batch at a time, so the queue is no longer than {@code maxclients}.
 */
final class Arrivals {
    private static final long TURN_NANOS = 1_500_000;

    /** A lone request overtakes so many batches or more, so that bulk pipelines do not hold up a light client. */
    private static final int LONG_QUEUE = 8;

    private final EngineTime time;
    private final Clients clients;
    private final Scheduler scheduler;
    private final Consumer<Client> runner;
    private final ArrayDeque<Client> queue = new ArrayDeque<>();
    private final Runnable resumeTask = this::resume;
    private final Runnable afterPollTask;
    private boolean inTurn;
    private long turnStartNanos;
    private boolean resumeDue;

    Arrivals(Parts parts, Consumer<Client> runner) {
        this.runner = runner;
        time = parts.time;
        clients = parts.clients;
        scheduler = parts.environment.scheduler();
        afterPollTask = () -> scheduler.soon(resumeTask);
    }

    void add(Client client) {
        if (queue.isEmpty() ? hasTime() : queue.size() >= LONG_QUEUE && client.batch.requests() == 1) {
            runner.accept(client);
        } else {
            queue.add(client);
            clients.endTurnSoon();
        }
    }

    /** Due just before the replies leave. */
    void endTurn() {
        inTurn = false;
        if (!queue.isEmpty() && !resumeDue) {
            resumeDue = true;
            scheduler.nextTurn(afterPollTask);
        }
    }

    /** Runs the client's batch now if it is waiting, and so those before it. */
    void hurry(Client client) {
        if (queue.contains(client)) {
            Client next;
            do {
                next = queue.remove();
                runner.accept(next);
            } while (!next.equals(client));
        }
    }

    void takeWaiting(Collection<Client> taker) {
        taker.addAll(queue);
        queue.clear();
    }

    private void resume() {
        resumeDue = false;
        // The queue gets a whole turn, however many have overtaken it.
        inTurn = false;
        while (!queue.isEmpty() && hasTime()) {
            runner.accept(queue.remove());
        }
    }

    /** Goes by when the last command ended, so the clock is read once in a turn. */
    private boolean hasTime() {
        if (!inTurn) {
            inTurn = true;
            turnStartNanos = time.lap();
            clients.endTurnSoon();
        }
        return time.nanos() - turnStartNanos < TURN_NANOS;
    }
}
