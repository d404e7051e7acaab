package io.russet.nodeapi.inspect;

import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Shown;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.service.api.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some of a node's keys. A page may be short or empty before the last, and a little longer than was asked for.
 *
 * @param cursor for the next page, or null after the last
 */
public record KeyPage(List<Key> items, @Nullable String cursor) {
    public static final String START = "0";

    private static final int MAX_NAME_BYTES = 1024;
    private static final long SEARCH_NANOS = 300_000_000;
    private static final int FILTERED_COUNT = 100;

    /** The types, as {@code TYPE} names them. */
    public enum Type {
        STRING,
        LIST,
        SET,
        ZSET,
        HASH,
        STREAM
    }

    /**
     * One key.
     *
     * @param cut whether its name is longer than is shown
     * @param ttlMs null without a deadline
     */
    public record Key(
            String node,
            String key,
            boolean cut,
            String type,
            @Nullable Long ttlMs,
            long bytes) {}

    /** What to look for. */
    public record Search(long db, Bytes match, @Nullable Type type, int limit) {
        public Search upTo(int keys) {
            return new Search(db, match, type, keys);
        }
    }

    public static String checkCursor(String cursor) {
        try {
            return Long.toUnsignedString(Long.parseUnsignedLong(cursor));
        } catch (NumberFormatException e) {
            throw Problem.inField("cursor", "expected that of the page before");
        }
    }

    public static KeyPage read(String node, Session session, Search search, String from) {
        session.select(search.db);
        List<Bytes> names = new ArrayList<>();
        String cursor = from;
        long start = System.nanoTime();
        int rounds = 0;
        do {
            // A search that finds little takes longer strides.
            int count = Math.max(search.limit - names.size(), names.size() < rounds++ ? FILTERED_COUNT : 1);
            List<Object> scan = new ArrayList<>(List.of("SCAN", cursor, "MATCH", search.match, "COUNT", count));
            if (search.type != null) {
                scan.addAll(List.of("TYPE", search.type.name().toLowerCase(Locale.ROOT)));
            }
            List<Resp> reply = session.call(scan.toArray()).items();
            cursor = reply.get(0).text();
            reply.get(1).items().forEach(name -> names.add(((Resp.Bulk) name).bytes()));
        } while (!cursor.equals(START) && names.size() < search.limit && System.nanoTime() - start < SEARCH_NANOS);
        return new KeyPage(describe(node, session, names), cursor.equals(START) ? null : cursor);
    }

    /** Leaves out those that have gone or moved meanwhile, or that the user may not read. */
    private static List<Key> describe(String node, Session session, List<Bytes> names) {
        List<Resp> replies = session.pipeline(names.stream()
                .flatMap(name -> Stream.of(
                        new Object[] {"TYPE", name}, new Object[] {"PTTL", name}, new Object[] {"MEMORY", "USAGE", name
                        }))
                .toList());
        List<Key> keys = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            Bytes name = names.get(i);
            Resp type = replies.get(3 * i);
            if (!type.isError() && !type.text().equals("none")) {
                keys.add(new Key(
                        node,
                        Shown.key(name.slice(0, Math.min(MAX_NAME_BYTES, name.length()))),
                        name.length() > MAX_NAME_BYTES,
                        type.text(),
                        ttlOf(replies.get(3 * i + 1)),
                        replies.get(3 * i + 2) instanceof Resp.Int bytes ? bytes.number() : 0));
            }
        }
        return keys;
    }

    static @Nullable Long ttlOf(Resp reply) {
        return reply instanceof Resp.Int ttl && ttl.number() >= 0 ? ttl.number() : null;
    }
}
