package io.russet.systemtests.persistence;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** All that a server holds, read with ordinary commands, in a form that does not depend on order or on how scores print. */
public final class Contents {
    static final int DATABASES = 16;

    /** What differs between versions or with the time, in the description of a stream. */
    private static final Set<String> INCIDENTAL =
            Set.of("radix-tree-keys", "radix-tree-nodes", "seen-time", "active-time", "entries");

    private Contents() {}

    /** The details are a stream's counts, consumers and pending entries. */
    public record Value(String type, long deadlineMs, List<String> parts, String details) {
        Value withoutDetails() {
            return new Value(type, deadlineMs, parts, "");
        }
    }

    /** By {@code DATABASE/KEY}. Bytes are Latin-1 text, and the connection is left in database 0. */
    public static Map<String, Value> of(RespClient client) {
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
        if (!type.equals("list") && !type.equals("stream")) {
            parts.sort(Comparator.naturalOrder());
        }
        return new Value(type, deadlineMs, parts, "");
    }

    /** The keys that are missing on one side or differ. Values may be too large to print. */
    public static List<String> differences(Map<String, Value> actual, Map<String, Value> expected) {
        Map<String, Value> all = new TreeMap<>(actual);
        all.putAll(expected);
        return all.keySet().stream()
                .filter(key -> !all.get(key).equals(actual.get(key)) || !expected.containsKey(key))
                .toList();
    }

    private static Value read(RespClient client, Object key) {
        String type = client.call("TYPE", key).text();
        if (type.equals("stream")) {
            return readStream(client, key);
        }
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

    private static Value readStream(RespClient client, Object key) {
        List<String> words = new ArrayList<>();
        flatten(client.call("XRANGE", key, "-", "+"), words);
        for (Resp group : client.call("XINFO", "GROUPS", key).items()) {
            // The name, the number of pending entries and the last delivered id, each after its label.
            IntStream.of(0, 1, 4, 5, 6, 7).forEach(i -> flatten(group.items().get(i), words));
        }
        String details = describe(client.call("XINFO", "STREAM", key, "FULL", "COUNT", 0));
        return new Value("stream", client.call("PEXPIRETIME", key).number(), words, details);
    }

    private static void flatten(Resp reply, List<String> words) {
        if (reply instanceof Resp.Array) {
            reply.items().forEach(item -> flatten(item, words));
        } else {
            words.add(reply instanceof Resp.Bulk ? text(reply) : reply.toString());
        }
    }

    private static String describe(Resp reply) {
        if (!(reply instanceof Resp.Array)) {
            return reply.toString();
        }
        StringJoiner parts = new StringJoiner(" ", "[", "]");
        for (Iterator<Resp> items = reply.items().iterator(); items.hasNext(); ) {
            Resp item = items.next();
            if (item instanceof Resp.Bulk && INCIDENTAL.contains(text(item))) {
                items.next();
            } else {
                parts.add(describe(item));
            }
        }
        return parts.toString();
    }

    private static String text(Resp bulk) {
        return ((Resp.Bulk) bulk).bytes().toString();
    }
}
