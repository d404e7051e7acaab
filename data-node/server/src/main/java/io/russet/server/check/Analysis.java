package io.russet.server.check;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.rdb.KeyHeader;
import io.russet.server.rdb.RdbHandler;
import io.russet.server.rdb.RdbInput;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Sums up the keys of an RDB file in groups. Its memory does not grow with their number. */
final class Analysis implements RdbHandler {
    /** Past so many prefixes, the smaller half is folded into {@link #OTHER} to make room. */
    private static final int MAX_PREFIXES = 10_000;

    private static final int ANY_DATABASE = -1;
    private static final int MAX_NAME_BYTES = 200;
    private static final String OTHER = "(other)";
    private static final List<Map.Entry<String, Duration>> LIFETIMES = List.of(
            Map.entry("expired", Duration.ZERO),
            Map.entry("under 1 minute", Duration.ofMinutes(1)),
            Map.entry("under 1 hour", Duration.ofHours(1)),
            Map.entry("under 1 day", Duration.ofDays(1)),
            Map.entry("under 30 days", Duration.ofDays(30)));
    private static final Comparator<Row> BY_BYTES = Comparator.comparingLong(Row::bytes);

    private final RdbInput input;
    private final String separators;
    private final int depth;
    private final int top;
    private final Runnable progress;
    private final Map<String, Row> types = new HashMap<>();
    private final Map<String, Row> prefixes = new HashMap<>();
    private final Map<String, Row> lifetimes = new HashMap<>();
    private final PriorityQueue<Row> largest = new PriorityQueue<>(BY_BYTES);
    private final PriorityQueue<Row> longest = new PriorityQueue<>(Comparator.comparingLong(Row::elements));
    private Row other = new Row(OTHER, ANY_DATABASE, 0, 0, 0);
    private long savedAtMs;
    private KeyHeader key = new KeyHeader();
    private long deadlineMs;
    private long elements;

    /** The name is a binary string, and the bytes are those in the file. */
    record Row(String name, int database, long keys, long bytes, long elements) {
        boolean isOneKey() {
            return database != ANY_DATABASE;
        }

        Row plus(Row more) {
            return new Row(name, database, keys + more.keys, bytes + more.bytes, elements + more.elements);
        }
    }

    /** Times to live count from when the file was saved, or if it does not say, from {@code nowMs}. */
    Analysis(RdbInput input, String separators, int depth, int top, long nowMs, Runnable progress) {
        this.input = input;
        this.separators = separators;
        this.depth = depth;
        this.top = top;
        this.progress = progress;
        savedAtMs = nowMs;
    }

    /** By their headings, each with its largest rows first. */
    Map<String, List<Row>> sections() {
        List<Row> ranked = sorted(prefixes.values());
        Row rest = ranked.stream().skip(top).reduce(other, Row::plus);
        Map<String, List<Row>> sections = new LinkedHashMap<>();
        sections.put("type", sorted(types.values()));
        sections.put(
                "prefix",
                Stream.concat(ranked.stream().limit(top), Stream.of(rest).filter(row -> row.keys > 0))
                        .toList());
        sections.put("ttl", sorted(lifetimes.values()));
        sections.put("largest key", sorted(largest));
        sections.put(
                "longest key",
                longest.stream()
                        .sorted(Comparator.comparingLong(Row::elements).reversed())
                        .toList());
        return sections;
    }

    @Override
    public void headerField(String name, Bytes value) {
        long seconds = Integers.parse(value);
        savedAtMs = name.equals("ctime") && seconds > 0 ? TimeUnit.SECONDS.toMillis(seconds) : savedAtMs;
    }

    @Override
    public void beginKey(KeyHeader header) {
        key = header;
        deadlineMs = header.deadlineMs;
        elements = header.type == ValueType.STRING ? 1 : 0;
    }

    @Override
    public void endKey() {
        // A stream ends only once the first byte of the next record has been read.
        long bytes = input.offset() - key.offset - (key.type == ValueType.STREAM ? 1 : 0);
        String name =
                key.key.slice(0, Math.min(key.key.length(), MAX_NAME_BYTES)).toString();
        add(types, key.type.label(), bytes);
        add(lifetimes, lifetime(), bytes);
        add(prefixes, prefixOf(name), bytes);
        if (prefixes.size() > MAX_PREFIXES) {
            sorted(prefixes.values()).stream().skip(MAX_PREFIXES / 2).forEach(row -> {
                prefixes.remove(row.name);
                other = other.plus(row);
            });
        }
        Row row = new Row(name + (key.key.length() > MAX_NAME_BYTES ? "..." : ""), key.database, 1, bytes, elements);
        for (PriorityQueue<Row> queue : List.of(largest, longest)) {
            queue.add(row);
            if (queue.size() > top) {
                queue.remove();
            }
        }
        progress.run();
    }

    @Override
    public void element(Bytes element) {
        elements++;
    }

    @Override
    public void field(Bytes field, Bytes value, long deadlineMs) {
        elements++;
    }

    @Override
    public void scored(Bytes member, double score) {
        elements++;
    }

    @Override
    public void packed(Bytes packed, int count, int longestBytes) {
        elements += key.type == ValueType.HASH ? count / 2 : count;
    }

    @Override
    public void integers(Bytes members, int width) {
        elements += members.length() / width;
    }

    @Override
    public void stream(StreamPart part) {
        elements += part instanceof StreamPart.Block block ? block.live() : 0;
    }

    private void add(Map<String, Row> rows, String name, long bytes) {
        rows.merge(name, new Row(name, ANY_DATABASE, 1, bytes, elements), Row::plus);
    }

    private String lifetime() {
        return deadlineMs == ValueSlot.NO_DEADLINE
                ? "none"
                : LIFETIMES.stream()
                        .filter(bound ->
                                deadlineMs - savedAtMs < bound.getValue().toMillis())
                        .map(Map.Entry::getKey)
                        .findFirst()
                        .orElse("30 days or more");
    }

    private String prefixOf(String name) {
        int end = 0;
        for (int i = 0, found = 0; i < name.length() && found < depth; i++) {
            if (separators.indexOf(name.charAt(i)) >= 0) {
                found++;
                end = i + 1;
            }
        }
        return end == 0 ? "(none)" : name.substring(0, end);
    }

    private static List<Row> sorted(Collection<Row> rows) {
        return rows.stream()
                .sorted(BY_BYTES.reversed().thenComparing(Row::name))
                .toList();
    }
}
