package io.russet.nodeapi.inspect;

import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Shown;
import io.russet.protocol.client.Resp;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The answers to {@code TOPKEYS}, which Redis does not have. */
public final class TopKeys {
    private TopKeys() {}

    /** What makes a key big. */
    public enum Measure {
        BYTES,
        ELEMENTS;

        public Comparator<BigKey> order() {
            return Comparator.<BigKey>comparingLong(this == BYTES ? BigKey::bytes : BigKey::elements)
                    .reversed();
        }
    }

    /** {@code percent} is of all uses of keys on its node. */
    public record HotKey(String node, String key, long db, long perSecond, double percent) {}

    public record BigKey(String node, String key, long db, String type, long bytes, long elements) {}

    public static List<HotKey> hot(String node, Session session, int limit) {
        return rows(session, "HOT", limit)
                .map(row -> new HotKey(
                        node,
                        keyOf(row),
                        number(row, "db"),
                        number(row, "per-second"),
                        Double.parseDouble(field(row, "percent").text())))
                .toList();
    }

    public static List<BigKey> big(String node, Session session, Measure measure, int limit) {
        return rows(session, measure, limit)
                .map(row -> new BigKey(
                        node,
                        keyOf(row),
                        number(row, "db"),
                        field(row, "type").text(),
                        number(row, "bytes"),
                        number(row, "elements")))
                .toList();
    }

    private static Stream<Map<String, Resp>> rows(Session session, Object kind, int limit) {
        return session.call("TOPKEYS", kind, "COUNT", limit).items().stream().map(Session::fields);
    }

    private static String keyOf(Map<String, Resp> row) {
        return Shown.key(((Resp.Bulk) field(row, "key")).bytes());
    }

    private static long number(Map<String, Resp> row, String name) {
        return field(row, name).number();
    }

    private static Resp field(Map<String, Resp> row, String name) {
        return row.getOrDefault(name, new Resp.Null());
    }
}
