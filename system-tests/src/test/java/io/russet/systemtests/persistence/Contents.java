package io.russet.systemtests.persistence;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** All that a server holds, read with ordinary commands, in a form that does not depend on order or on how scores print. */
final class Contents {
    static final int DATABASES = 16;

    private Contents() {}

    record Value(String type, long deadlineMs, List<String> parts) {}

    /** By {@code DATABASE/KEY}. Bytes are Latin-1 text, and the connection is left in database 0. */
    static Map<String, Value> of(RespClient client) {
        Map<String, Value> contents = new TreeMap<>();
        for (int database = DATABASES - 1; database >= 0; database--) {
            client.call("SELECT", database);
            for (Resp key : client.call("KEYS", "*").items()) {
                contents.put(database + "/" + text(key), read(client, ((Resp.Bulk) key).bytes()));
            }
        }
        return contents;
    }

    /** A hash or sorted set is given as members and values in turn. */
    static Value value(String type, long deadlineMs, List<String> words) {
        List<String> parts = new ArrayList<>();
        boolean paired = type.equals("hash") || type.equals("zset");
        for (int i = 0; i < words.size(); i += paired ? 2 : 1) {
            String second = paired ? words.get(i + 1) : "";
            if (type.equals("zset")) {
                second = Double.valueOf(second.replace("inf", "Infinity")).toString();
            }
            parts.add(paired ? words.get(i) + " = " + second : words.get(i));
        }
        if (!type.equals("list")) {
            parts.sort(Comparator.naturalOrder());
        }
        return new Value(type, deadlineMs, parts);
    }

    /** The keys that are missing on one side or differ. Values may be too large to print. */
    static List<String> differences(Map<String, Value> actual, Map<String, Value> expected) {
        Map<String, Value> all = new TreeMap<>(actual);
        all.putAll(expected);
        return all.keySet().stream()
                .filter(key -> !all.get(key).equals(actual.get(key)) || !expected.containsKey(key))
                .toList();
    }

    private static Value read(RespClient client, Object key) {
        String type = client.call("TYPE", key).text();
        Resp words = switch (type) {
            case "string" -> client.call("MGET", key);
            case "list" -> client.call("LRANGE", key, 0, -1);
            case "set" -> client.call("SMEMBERS", key);
            case "hash" -> client.call("HGETALL", key);
            default -> client.call("ZRANGE", key, 0, -1, "WITHSCORES");
        };
        return value(
                type,
                client.call("PEXPIRETIME", key).number(),
                words.items().stream().map(Contents::text).toList());
    }

    private static String text(Resp bulk) {
        return ((Resp.Bulk) bulk).bytes().toString();
    }
}
