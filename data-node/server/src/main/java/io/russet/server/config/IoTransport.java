package io.russet.server.config;

import java.util.Locale;

/** How the node waits for its sockets. AUTO takes the first of the others that works. */
public enum IoTransport {
    AUTO,
    IO_URING,
    EPOLL,
    KQUEUE,
    NIO;

    /** The spelling in a configuration. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
