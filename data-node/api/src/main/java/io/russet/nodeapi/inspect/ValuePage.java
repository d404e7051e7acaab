package io.russet.nodeapi.inspect;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Shown;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/**
 * Part of a key's value.
 *
 * @param length in bytes for a string, and otherwise in elements
 * @param cursor for the next page, or null after the last
 */
public record ValuePage(
        String node,
        String key,
        String type,
        @Nullable Long ttlMs,
        long length,
        List<Element> items,
        @Nullable String cursor) {
    private static final int STRING_PAGE_BYTES = 16 * 1024;
    private static final int MAX_ELEMENT_BYTES = 4096;

    /**
     * One element.
     *
     * @param label a string's offset, a list's index, a hash's field, a member's score or a stream's id; empty in a set
     * @param cut whether it is longer than is shown
     */
    public record Element(String label, String value, boolean cut) {
        private static Element of(Bytes label, Bytes value) {
            return new Element(
                    shown(label), shown(value), Math.max(label.length(), value.length()) > MAX_ELEMENT_BYTES);
        }

        private static String shown(Bytes bytes) {
            return Shown.bytes(bytes.slice(0, Math.min(MAX_ELEMENT_BYTES, bytes.length())));
        }
    }

    /** Which part of which key. */
    public record Query(long db, Bytes key, String cursor, int limit) {}

    private record Part(
            long length, List<Element> items, @Nullable String cursor) {}

    public static ValuePage read(String node, Session session, Query query) {
        session.select(query.db);
        String type = session.call("TYPE", query.key).text();
        Part part = switch (type) {
            case "string" -> ofString(session, query);
            case "list" -> ofList(session, query);
            case "set" -> scanned(session, query, "SCARD", "SSCAN");
            case "hash" -> scanned(session, query, "HLEN", "HSCAN");
            case "zset" -> ofSortedSet(session, query);
            case "stream" -> ofStream(session, query);
            case "none" ->
                throw new Problem(HttpStatus.NOT_FOUND, "There is no such key on " + node).with("field", "key");
            default -> throw NodeFailure.because("the key has the type " + Shown.text(type) + ", of a module");
        };
        return new ValuePage(
                node,
                Shown.key(query.key),
                type,
                KeyPage.ttlOf(session.call("PTTL", query.key)),
                part.length,
                part.items,
                part.cursor);
    }

    private static Part ofString(Session session, Query query) {
        long from = indexOf(query);
        long length = session.call("STRLEN", query.key).number();
        String text = Shown.of(session.call("GETRANGE", query.key, from, from + STRING_PAGE_BYTES - 1));
        return new Part(
                length,
                List.of(new Element(Long.toString(from), text, false)),
                indexBefore(from + STRING_PAGE_BYTES, length));
    }

    private static Part ofList(Session session, Query query) {
        long from = indexOf(query);
        long length = session.call("LLEN", query.key).number();
        List<Element> items = new ArrayList<>();
        for (Resp element :
                session.call("LRANGE", query.key, from, from + query.limit - 1).items()) {
            items.add(Element.of(Bytes.latin1(Long.toString(from + items.size())), bytesOf(element)));
        }
        return new Part(length, items, indexBefore(from + query.limit, length));
    }

    private static Part ofSortedSet(Session session, Query query) {
        long from = indexOf(query);
        long length = session.call("ZCARD", query.key).number();
        List<Resp> words = session.call("ZRANGE", query.key, from, from + query.limit - 1, "WITHSCORES")
                .items();
        return new Part(length, pairs(words, 1, 0), indexBefore(from + query.limit, length));
    }

    private static Part scanned(Session session, Query query, String count, String scan) {
        List<Resp> reply = session.call(scan, query.key, KeyPage.checkCursor(query.cursor), "COUNT", query.limit)
                .items();
        List<Resp> words = reply.get(1).items();
        return new Part(
                session.call(count, query.key).number(),
                scan.equals("HSCAN")
                        ? pairs(words, 0, 1)
                        : words.stream()
                                .map(member -> Element.of(new Bytes(), bytesOf(member)))
                                .toList(),
                reply.get(0).text().equals(KeyPage.START) ? null : reply.get(0).text());
    }

    /** An entry's value is its fields and values, each in quotes. */
    private static Part ofStream(Session session, Query query) {
        List<Resp> entries;
        try {
            entries = session.call("XRANGE", query.key, query.cursor, "+", "COUNT", query.limit + 1)
                    .items();
        } catch (NodeFailure e) {
            throw e.blaming("cursor");
        }
        List<Element> items = entries.stream()
                .limit(query.limit)
                .map(entry -> Element.of(
                        bytesOf(entry.items().get(0)),
                        Bytes.latin1(entry.items().get(1).items().stream()
                                .map(word -> '"' + bytesOf(word).toString().replace("\"", "\"\"") + '"')
                                .collect(Collectors.joining(" ")))))
                .toList();
        return new Part(
                session.call("XLEN", query.key).number(),
                items,
                entries.size() > query.limit
                        ? entries.get(query.limit).items().get(0).text()
                        : null);
    }

    private static List<Element> pairs(List<Resp> words, int label, int value) {
        return IntStream.range(0, words.size() / 2)
                .mapToObj(i -> Element.of(bytesOf(words.get(2 * i + label)), bytesOf(words.get(2 * i + value))))
                .toList();
    }

    private static long indexOf(Query query) {
        return Input.number("cursor", query.cursor, 0, Long.MAX_VALUE / 2);
    }

    private static @Nullable String indexBefore(long index, long length) {
        return index < length ? Long.toString(index) : null;
    }

    private static Bytes bytesOf(Resp word) {
        return ((Resp.Bulk) word).bytes();
    }
}
