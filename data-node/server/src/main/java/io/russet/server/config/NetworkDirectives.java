package io.russet.server.config;

import java.util.List;

/** Listening, and the limits on clients. */
public final class NetworkDirectives {
    static final Topic TOPIC = new Topic();

    /** Host names or addresses. A leading "-" makes one optional; "*" and "::*" are all of IPv4 and of IPv6. */
    public static final Directive<List<String>> BIND = TOPIC.of(
                    "bind", new ListSyntax.Addresses(), List.of("127.0.0.1", "-::1"))
            .honoured();

    public static final Directive<Integer> PORT = TOPIC.port("port", 6379).honoured();

    /** 0 is off. Unless given, it is {@code port} plus 2000 as of the start, or 0 if there is no such port. */
    public static final Directive<Integer> HTTP_PORT =
            TOPIC.port("http-port", 0).immutable().honoured();

    public static final Directive<IoTransport> IO_TRANSPORT = TOPIC.choice(
                    "io-transport", IoTransport.AUTO, IoTransport.values())
            .immutable()
            .honoured();
    public static final Directive<Integer> IO_THREADS =
            TOPIC.integer("io-threads", 1, 1, 128).immutable().honoured();
    public static final Directive<Integer> TCP_BACKLOG =
            TOPIC.integer("tcp-backlog", 511, 0).immutable().honoured();

    /** Seconds. */
    public static final Directive<Integer> TCP_KEEPALIVE =
            TOPIC.integer("tcp-keepalive", 300, 0).honoured();

    /** Seconds that a client may idle; 0 is for ever. */
    public static final Directive<Integer> TIMEOUT =
            TOPIC.integer("timeout", 0, 0).honoured();

    public static final Directive<Long> MAXCLIENTS =
            TOPIC.number("maxclients", 10_000, 1, 0xFFFF_FFFFL).honoured();
    public static final Directive<OutputBufferLimits> CLIENT_OUTPUT_BUFFER_LIMIT = TOPIC.of(
                    "client-output-buffer-limit", new OutputBufferLimits.Groups(), OutputBufferLimits.DEFAULT)
            .honoured();
    public static final Directive<Long> CLIENT_QUERY_BUFFER_LIMIT =
            TOPIC.size("client-query-buffer-limit", 1L << 30, 1L << 20).honoured();
    public static final Directive<Long> PROTO_MAX_BULK_LEN =
            TOPIC.size("proto-max-bulk-len", 512L << 20, 1L << 20).honoured();

    public static final Directive<Boolean> IO_THREADS_DO_READS =
            TOPIC.flag("io-threads-do-reads", false).immutable().meaningless();

    public static final Directive<String> BIND_SOURCE_ADDR =
            TOPIC.text("bind-source-addr", "").honoured();
    public static final Directive<Integer> UNIXSOCKETPERM = TOPIC.of("unixsocketperm", new NumberSyntax.FileMode(), 0)
            .immutable()
            .honoured();

    public static final Directive<String> UNIXSOCKET =
            TOPIC.text("unixsocket", "").immutable().honoured();
    public static final Directive<Long> SOCKET_MARK_ID =
            TOPIC.number("socket-mark-id", 0, 0, 0xFFFF_FFFFL).immutable().refused(MissingFeature.SOCKET_MARK);

    private NetworkDirectives() {}
}
