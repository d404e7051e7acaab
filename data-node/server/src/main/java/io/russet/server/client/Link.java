package io.russet.server.client;

import java.net.InetSocketAddress;

/** A client's connection. The command thread calls it, and no call waits. */
public interface Link {
    /** Over a Unix socket, both addresses are its path, unresolved and with port 0. */
    InetSocketAddress remoteAddress();

    InetSocketAddress localAddress();

    /** The socket's file descriptor, or -1 if the transport hides it. */
    int descriptor();

    /** Queues a copy of the bytes; with {@code flush}, starts sending all that is queued. */
    void write(byte[] bytes, int length, boolean flush);

    long unsentBytes();

    default boolean speaksTls() {
        return false;
    }

    /** False once the connection is lost, which may be well before the engine is told. */
    boolean isAlive();

    /** The size of the request buffer. */
    int inputBytes();

    /** How much of it holds requests. */
    int usedInputBytes();

    /** Whether bytes have arrived since this was last asked. */
    boolean takeActivity();

    /** Frees the request buffer if it is empty. */
    void trim();

    /** All requests of the batch have run, and the next may come. */
    void batchDone();

    /** The batch is unfinished, as the client is blocked or closing. */
    void batchParked();

    void closeWhenSent();

    void close();
}
