package io.russet.server.system;

import java.net.InetAddress;
import java.util.List;

/** The node around the engine, as far as commands need it. */
public interface Host {
    /** The RESP port that is bound, or 0. */
    int port();

    /** The addresses that are bound, which may be wildcards. */
    List<InetAddress> addresses();

    /** The name of the way in which sockets are waited for. */
    String transport();

    /** The bytes that the event-loop threads have ever allocated on the Java heap, or -1 if the JVM does not tell. */
    long heapAllocatedBytes();

    /** Handles what the sockets have ready, from inside a task that runs long. No task of the scheduler's runs meanwhile. */
    void serveSockets();

    /** Stops the node, saving nothing more. Returns at once. */
    void shutDown();

    /** Like {@link #shutDown}, because it cannot go on. */
    void fail(String reason);
}
