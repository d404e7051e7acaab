package io.russet.systemtests.bench;

import io.russet.systemtests.process.ServerProcess;
import java.util.Locale;

/** What is stored under each 16-byte key, and the most memory it may take as a share of Redis's. */
enum KeyShape {
    STRING("String", 0.6),
    STRING_TTL("String with a TTL", 0.6),
    HASH("Hash of three fields", 0.75);

    static final String VALUE = "abcdefghijklmnopqrstuvwxyzABCDEF";

    private static final int TTL_SECONDS = 86_400;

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
        LargeValues.send(server, from, to, i -> command(LargeValues.numbered("key:", i)));
    }

    private Object[] command(String key) {
        return switch (this) {
            case STRING -> new Object[] {"SET", key, VALUE};
            case STRING_TTL -> new Object[] {"SET", key, VALUE, "EX", TTL_SECONDS};
            case HASH -> new Object[] {"HSET", key, "field1", VALUE, "field2", VALUE, "field3", VALUE};
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
