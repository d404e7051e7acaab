package io.russet.server.session;

import io.russet.server.client.Client;
import io.russet.server.client.Transaction;
import io.russet.server.command.Arguments;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.system.Allowance;
import io.russet.server.waiting.Watches;

/** Queues commands between {@code MULTI} and {@code EXEC}. A queue counts as unread requests, under the same limits. */
public final class Transactions {
    /** What the heap spends on a word besides its content. */
    private static final int WORD_OVERHEAD_BYTES = 72;

    private final Config config;
    private final Watches watches;
    private final Allowance requestMemory;

    public Transactions(Config config, Watches watches, Allowance requestMemory) {
        this.config = config;
        this.watches = watches;
        this.requestMemory = requestMemory;
    }

    public void enqueue(Transaction transaction, Command command, Arguments request) {
        if (transaction.spoiled) {
            return;
        }
        long bytes = request.totalBytes() + (long) WORD_OVERHEAD_BYTES * request.size();
        if (transaction.bytes + bytes > config.get(NetworkDirectives.CLIENT_QUERY_BUFFER_LIMIT)) {
            throw CommandError.of("the transaction is larger than client-query-buffer-limit");
        }
        if (!requestMemory.take(bytes)) {
            throw CommandError.coded("OOM", "no memory is left for the transaction");
        }
        transaction.bytes += bytes;
        transaction.queue.add(Arguments.copyOf(request));
        transaction.grows |= command.has(Flag.DENYOOM);
    }

    /** Leaves the transaction, if there is one, and forgets the watched keys. */
    public void end(Client client) {
        if (client.transaction != null) {
            requestMemory.giveBack(client.transaction.bytes);
            client.transaction = null;
        }
        watches.forget(client);
    }
}
