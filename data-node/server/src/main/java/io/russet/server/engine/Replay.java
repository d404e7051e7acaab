package io.russet.server.engine;

import io.russet.protocol.resp.RequestBatch;
import io.russet.server.client.Client;
import io.russet.server.client.Link;
import io.russet.server.command.CommandError;
import io.russet.server.command.Replayer;
import io.russet.server.disk.Reasons;
import io.russet.storage.keyspace.ExpiryMode;

/** Runs the commands of an append-only file or a primary, as they ran where they were recorded. */
final class Replay implements Replayer {
    private final Parts parts;
    private final Dispatcher dispatcher;
    private final BatchRunner runner;
    private final MemoryGuard memory;

    Replay(Parts parts, Dispatcher dispatcher, BatchRunner runner, MemoryGuard memory) {
        this.parts = parts;
        this.dispatcher = dispatcher;
        this.runner = runner;
        this.memory = memory;
    }

    @Override
    public Client open(Link link, RequestBatch batch, Client.Origin origin) {
        Client client = parts.clients.add(link, batch, parts.keyspace.database(0), parts.time.uptimeMs());
        client.origin = origin;
        client.signedIn = true;
        if (origin == Client.Origin.FILE) {
            parts.clients.remove(client);
        }
        return client;
    }

    @Override
    public void replay(Client client, ErrorListener listener) {
        dispatcher.setErrorListener((command, error) -> {
            boolean lost = error.isUnsupported() || error.text().startsWith("OOM");
            if (client.isOpen() && !listener.failed(client.nextRequest - 1, command, error.text(), lost)) {
                client.close();
            }
        });
        memory.freeForReplay();
        parts.keyspace.setExpiry(ExpiryMode.IGNORE);
        try {
            client.nextRequest = 0;
            runner.runRequests(client);
        } catch (RuntimeException | OutOfMemoryError e) {
            dispatcher.sendError(client, CommandError.unsupported(Reasons.of(e)));
        } finally {
            // A transaction that is still open refers to this batch.
            parts.transactions.spoil(client);
            parts.keyspace.setExpiry(parts.availability.expiry());
            parts.keyspace.prefetcher().clear();
            parts.clients.endTurnSoon();
            runner.waker().attend();
        }
    }

    @Override
    public void close(Client client) {
        client.close();
        parts.endSession(client);
        parts.clients.remove(client);
    }
}
