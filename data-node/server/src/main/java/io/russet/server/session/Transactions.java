package io.russet.server.session;

import io.russet.server.client.Client;
import io.russet.server.client.Transaction;
import io.russet.server.command.Arguments;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.waiting.Watches;

/** Queues commands between {@code MULTI} and {@code EXEC}.  A queue is bounded as unread requests are. */
public final class Transactions {
    /** What the heap spends on a word besides its content. */
    private static final int WORD_OVERHEAD_BYTES = 72;

    private final Config config;
    private final Watches watches;

    public Transactions(Config config, Watches watches) {
        this.config = config;
        this.watches = watches;
    }

    public void enqueue(Client client, Transaction transaction, Command command, Arguments request) {
        if (transaction.spoiled) {
            return;
        }
        if (client.origin.isReplayed()) {
            transaction.inBatch.set(client.nextRequest - 1);
            return;
        }
        long bytes = request.totalBytes() + (long) WORD_OVERHEAD_BYTES * request.size();
        if (transaction.bytes + bytes > config.get(NetworkDirectives.CLIENT_QUERY_BUFFER_LIMIT)) {
            throw CommandError.of("the transaction is larger than client-query-buffer-limit");
        }
        if (!client.canHold(bytes)) {
            throw CommandError.sessionsFull();
        }
        client.hold(bytes);
        transaction.bytes += bytes;
        transaction.queue.add(Arguments.copyOf(request));
        Command.Traits traits = command.traits(request);
        transaction.grows |= traits.grows();
        transaction.mayRunLong |= command.mayRunLong();
        transaction.writes |= traits.writes();
        transaction.replicates |= traits.replicates();
        transaction.needsData |= !command.has(Flag.LOADING);
        transaction.needsFreshData |= !traits.allowsStale();
    }

    /** Dooms the transaction, if there is one, and lets go of its queue. */
    public void spoil(Client client) {
        Transaction transaction = client.transaction;
        if (transaction != null) {
            client.hold(-transaction.bytes);
            client.transaction = new Transaction();
            client.transaction.spoiled = true;
        }
    }

    /** Leaves the transaction, if there is one, and forgets the watched keys. */
    public void end(Client client) {
        if (client.transaction != null) {
            client.hold(-client.transaction.bytes);
            client.transaction = null;
        }
        watches.forget(client);
    }
}
