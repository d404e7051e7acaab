package io.russet.server.command;

import io.russet.protocol.resp.RequestBatch;
import io.russet.server.client.Client;
import io.russet.server.client.Link;

/** Runs commands that another run or another node has recorded. No limit, refusal or deadline of this node applies. */
public interface Replayer {
    /** Makes the client that such commands run as. Its link is told nothing but to close. */
    Client open(Link link, RequestBatch batch, Client.Origin origin);

    /** Runs the client's batch, and stops at a request that {@code listener} does not let pass. */
    void replay(Client client, ErrorListener listener);

    void close(Client client);

    /** Hears of each request that got an error. */
    @FunctionalInterface
    interface ErrorListener {
        /** Returns whether to go on. {@code lost} is true unless the node that ran it first could have failed alike. */
        boolean failed(int request, String command, String error, boolean lost);
    }
}
