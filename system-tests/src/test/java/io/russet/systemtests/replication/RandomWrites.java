package io.russet.systemtests.replication;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Draws writes of every type, and gives each to a primary and to a Redis that stands for what the data should be. */
final class RandomWrites {
    static final int DATABASES = 3;
    static final int KEYS_PER_KIND = 8;
    private static final long FAR_MS = 4_000_000_000_000L;

    private final Random random;
    private final Member model;

    RandomWrites(Random random, Member model) {
        this.random = random;
        this.model = model;
    }

    void run(Member primary, int count) {
        both(primary, "SELECT", random.nextInt(DATABASES));
        for (int i = 0; i < count; i++) {
            switch (random.nextInt(20)) {
                case 0 -> transact(primary);
                case 1 -> pop(primary);
                case 2 -> expireSoon(primary);
                default -> both(primary, draw());
            }
        }
    }

    /** Every key with its value and deadline, read with ordinary commands. */
    static Map<String, Object> contentsOf(Member member) {
        Map<String, Object> contents = new TreeMap<>();
        for (int database = 0; database < DATABASES; database++) {
            for (Resp name : member.run("SELECT", database).call("KEYS", "*").items()) {
                String key = name.text();
                contents.put(database + " " + key, List.of(valueOf(member, key), member.call("PEXPIRETIME", key)));
            }
            contents.put(database + " has keys:", member.call("DBSIZE"));
        }
        return contents;
    }

    private static Object valueOf(Member member, String key) {
        return switch (member.call("TYPE", key).text()) {
            case "string" -> member.call("GET", key);
            case "list" -> member.call("LRANGE", key, 0, -1);
            case "set" -> new HashSet<>(member.call("SMEMBERS", key).items());
            case "zset" -> member.call("ZRANGE", key, 0, -1, "WITHSCORES");
            default -> {
                List<Resp> items = member.call("HGETALL", key).items();
                Map<Resp, Resp> fields = new HashMap<>();
                for (int i = 0; i < items.size(); i += 2) {
                    fields.put(items.get(i), items.get(i + 1));
                }
                yield fields;
            }
        };
    }

    private void both(Member primary, Object... words) {
        assertThat(primary.call(words).isError())
                .as("%s fails", words[0])
                .isEqualTo(model.call(words).isError());
    }

    private void transact(Member primary) {
        both(primary, "MULTI");
        for (int left = random.nextInt(6); left > 0; left--) {
            both(primary, draw());
        }
        both(primary, "EXEC");
    }

    private void pop(Member primary) {
        String key = key("set");
        for (Resp member : primary.call("SPOP", key, 1 + random.nextInt(3)).items()) {
            assertReply(model.call("SREM", key, member.text()), "1");
        }
    }

    /** These keys are gone by the end, whenever each is found to have expired, so the model need not hear of them. */
    private void expireSoon(Member primary) {
        String key = key("brief");
        primary.run("MULTI")
                .run("INCR", key)
                .run("PEXPIRE", key, 1 + random.nextInt(30))
                .run("EXEC");
    }

    private Object[] draw() {
        String any = key(List.of("string", "list", "set", "hash", "zset").get(random.nextInt(5)));
        int database = random.nextInt(DATABASES);
        return switch (random.nextInt(26)) {
            case 0, 1 -> words("SET", key("string"), value());
            case 2 -> words("APPEND", key("string"), value());
            case 3 -> words("INCRBYFLOAT", key("float"), random.nextInt(1000) / 8.0);
            case 4 -> words("MSET", key("string"), value(), key("string"), value());
            case 5, 6 -> words("RPUSH", key("list"), value(), member());
            case 7 -> words("LMOVE", key("list"), key("list"), "LEFT", "RIGHT");
            case 8 -> words("LPOP", key("list"), 2);
            case 9, 10 -> many("SADD", key("set"), false);
            case 11 -> words("SUNIONSTORE", key("set"), key("set"), key("set"));
            case 12 -> many("HSET", key("hash"), true);
            case 13 -> words("HSET", key("hash"), member(), value());
            case 14 -> words("HDEL", key("hash"), member());
            case 15, 16 -> many("ZADD", key("zset"), true);
            case 17 -> words("ZPOPMIN", key("zset"), 3);
            case 18 -> words("PEXPIREAT", any, random.nextInt(4) == 0 ? 1 : FAR_MS + random.nextInt(1000));
            case 19 -> words("PERSIST", any);
            case 20 -> words("UNLINK", any);
            case 21 -> words("MOVE", any, database);
            case 22 -> words("RENAME", key("hash"), key("hash"));
            case 23 -> words("SELECT", database);
            case 24 -> words("SWAPDB", database, random.nextInt(DATABASES));
            default -> random.nextInt(10) == 0 ? words("FLUSHDB") : words("INCR", "count");
        };
    }

    private Object[] many(String command, String key, boolean paired) {
        List<Object> words = new ArrayList<>(List.of(command, key));
        for (int left = random.nextInt(10) == 0 ? 300 : 2; left > 0; left--) {
            if (paired) {
                words.add(random.nextInt(100));
            }
            words.add(member());
        }
        return words.toArray();
    }

    private String key(String kind) {
        return kind + random.nextInt(KEYS_PER_KIND);
    }

    private String member() {
        return (random.nextBoolean() ? "" : "m") + random.nextInt(500);
    }

    private byte[] value() {
        byte[] value = new byte[random.nextInt(random.nextInt(40) == 0 ? 400_000 : 60)];
        random.nextBytes(value);
        return value;
    }

    private static Object[] words(Object... words) {
        return words;
    }
}
