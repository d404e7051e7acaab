package io.russet.systemtests.bench;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import java.util.Locale;

/** What is stored under each 16-byte key, and the most memory it may take as a share of Redis's. */
enum KeyShape {
    STRING("String", 0.6),
    STRING_TTL("String with a TTL", 0.6),
    HASH("Hash of three fields", 0.75);

    static final String VALUE = "abcdefghijklmnopqrstuvwxyzABCDEF";

    private static final int BATCH = 1000;
    private static final int TTL_SECONDS = 86_400;
    private static final long THIRTEEN_DIGITS = 1_000_000_000_000L;

    private final String label;
    private final double target;

    KeyShape(String label, double target) {
        this.label = label;
        this.target = target;
    }

    String label() {
        return label;
    }

    double target() {
        return target;
    }

    /** Stores the keys with these numbers, named as redis-benchmark names them. */
    void load(ServerProcess server, int from, int to) {
        try (RespClient client = server.connect()) {
            for (int start = from; start < to; start += BATCH) {
                int end = Math.min(to, start + BATCH);
                for (int i = start; i < end; i++) {
                    send(client, "key:" + Long.toString(THIRTEEN_DIGITS + i).substring(1));
                }
                client.flush();
                for (int i = start; i < end; i++) {
                    Resp reply = client.read();
                    if (reply.isError()) {
                        throw new IllegalStateException("loading key " + i + " failed: " + reply.text());
                    }
                }
            }
        }
    }

    private void send(RespClient client, String key) {
        switch (this) {
            case STRING -> client.send("SET", key, VALUE);
            case STRING_TTL -> client.send("SET", key, VALUE, "EX", TTL_SECONDS);
            case HASH -> client.send("HSET", key, "field1", VALUE, "field2", VALUE, "field3", VALUE);
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
