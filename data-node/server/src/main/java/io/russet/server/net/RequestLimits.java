package io.russet.server.net;

import io.russet.protocol.resp.RequestReader;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;

/** The directives that I/O threads need for every read. */
final class RequestLimits {
    /** The most that is held for a client that has not signed in. */
    static final long ANONYMOUS_BUFFER_BYTES = 1 << 20;

    volatile long bulkBytes;
    volatile long bufferBytes;

    RequestLimits(Config config) {
        config.watch(NetworkDirectives.PROTO_MAX_BULK_LEN, bytes -> bulkBytes = bytes);
        config.watch(
                NetworkDirectives.CLIENT_QUERY_BUFFER_LIMIT,
                bytes -> bufferBytes = Math.min(bytes, RequestReader.MAX_BUFFER_BYTES));
    }
}
