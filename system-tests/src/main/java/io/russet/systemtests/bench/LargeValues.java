package io.russet.systemtests.bench;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;

/** The data of the sections on persistence and replication, and the loads that overwrite it. */
final class LargeValues {
    static final String HASH = "hash";

    /** 200 characters that do not compress, like those of redis-benchmark's own tests. */
    static final String VALUE = new Random(1)
            .ints(200, 'A', 'Z' + 1)
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString();

    private static final int BATCH = 1000;

    private LargeValues() {}

    private record Overwrite(int pipeline, List<String> command) implements Load {}

    static Load overwrites(int pipeline) {
        return new Overwrite(pipeline, List.of("SET", "key:__rand_int__", VALUE));
    }

    static Load fieldOverwrites() {
        return new Overwrite(16, List.of("HSET", HASH, "field:__rand_int__", KeyShape.VALUE));
    }

    static void loadKeys(ServerProcess server, int keys) {
        send(server, 0, keys, i -> new Object[] {"SET", numbered("key:", i), VALUE});
    }

    static void loadHash(ServerProcess server, int fields) {
        send(server, 0, fields, i -> new Object[] {"HSET", HASH, numbered("field:", i), KeyShape.VALUE});
    }

    /** A name as redis-benchmark makes it. */
    static String numbered(String prefix, int number) {
        return prefix + Long.toString(1_000_000_000_000L + number).substring(1);
    }

    /** Sends the commands with these numbers, none of which may fail. */
    static void send(ServerProcess server, int from, int to, IntFunction<Object[]> commands) {
        send(server.port(), from, to, commands);
    }

    static void send(int port, int from, int to, IntFunction<Object[]> commands) {
        try (RespClient client = RespClient.connect(port)) {
            for (int start = from; start < to; start += BATCH) {
                int end = Math.min(to, start + BATCH);
                for (int i = start; i < end; i++) {
                    client.send(commands.apply(i));
                }
                client.flush();
                for (int i = start; i < end; i++) {
                    require(client.read());
                }
            }
        }
    }

    static Resp require(Resp reply) {
        if (reply.isError()) {
            throw new IllegalStateException("the server answered " + reply.text());
        }
        return reply;
    }
}
