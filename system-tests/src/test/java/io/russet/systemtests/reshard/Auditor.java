package io.russet.systemtests.reshard;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.systemtests.process.Polling;
import io.russet.systemtests.process.SlotClient;
import io.russet.systemtests.process.SteadyWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;

/**
 * Writes, deletes and reads all over a cluster, and knows at every moment what each key may hold. It covers strings with deadlines, the
 * fields of a hash that is too large to move whole, a list that would show a write made twice, and pairs of keys set together.
 */
public final class Auditor implements AutoCloseable {
    /** They are in slot 3300, as is {@code b}. */
    static final String HASH = "{b}hash";

    private static final String LIST = "{b}list";
    private static final int STRINGS = 600;
    private static final int FIELDS = 20_000;
    private static final long DEADLINE_MS = 4_000_000_000_000L;
    private static final String ABSENT = "";

    private final int[] ports;
    private final boolean waitsForReplica;
    private final SlotClient client;
    private final Random random = new Random(1);
    private final Map<String, Set<String>> strings = new HashMap<>();
    private final Map<String, Set<String>> fields = new HashMap<>();
    private final List<String> pushed = new ArrayList<>();
    private final List<String> breaches = new CopyOnWriteArrayList<>();
    private final SteadyWriter writer;

    /** A failover may lose what no replica has, so where there can be one, a write counts only once a replica has it. */
    public Auditor(boolean waitsForReplica, int... ports) {
        this.ports = ports;
        this.waitsForReplica = waitsForReplica;
        client = new SlotClient(ports);
        client.call(
                "HSET",
                HASH,
                IntStream.range(0, FIELDS).boxed().flatMap(i -> Stream.of(i, 0)).toArray());
        IntStream.range(0, FIELDS).forEach(i -> fields.put("" + i, new HashSet<>(Set.of("0"))));
        for (int i = 0; i < STRINGS; i++) {
            client.call("SET", "key" + i, 0, "PXAT", DEADLINE_MS);
            strings.put("key" + i, new HashSet<>(Set.of("0")));
        }
        strings.keySet().stream().limit(30).forEach(key -> Polling.until("a replica", () -> isSafe(key)));
        writer = new SteadyWriter("audit", (name, number) -> step(number));
    }

    public void awaitWrites() {
        writer.awaitWrites(60);
    }

    /** Stops, and checks every key. Returns how many there are. */
    public long verify() {
        return verify(0);
    }

    /** {@code MIGRATE} sends the time that is left, so a deadline moves by as long as that takes. */
    public long verify(long driftMs) {
        writer.close();
        assertThat(breaches).isEmpty();
        try (SlotClient reader = new SlotClient(ports)) {
            long keys = 0;
            for (Map.Entry<String, Set<String>> string : strings.entrySet()) {
                String value = text(reader.call("GET", string.getKey()));
                assertThat(value).as(string.getKey()).isIn(string.getValue());
                assertThat(reader.call("PEXPIRETIME", string.getKey()).number())
                        .isCloseTo(value.isEmpty() ? -2 : DEADLINE_MS + Long.parseLong(value), Offset.offset(driftMs));
                keys += value.isEmpty() ? 0 : 1;
            }
            List<String> values =
                    reader
                            .call(
                                    "HMGET",
                                    HASH,
                                    IntStream.range(0, FIELDS).boxed().toArray())
                            .items()
                            .stream()
                            .map(Auditor::text)
                            .toList();
            assertThat(IntStream.range(0, FIELDS)
                            .filter(i -> !fields.get("" + i).contains(values.get(i))))
                    .as("wrong fields")
                    .isEmpty();
            assertThat(reader.call("LRANGE", LIST, 0, -1).items().stream().map(Resp::text))
                    .doesNotHaveDuplicates()
                    .containsSubsequence(pushed);
            return keys
                    + reader.call("EXISTS", HASH, LIST, "{b}left", "{b}right").number();
        }
    }

    @Override
    public void close() {
        writer.close();
        client.close();
    }

    private void step(String number) {
        boolean deletes = random.nextInt(4) == 0;
        String value = deletes ? ABSENT : number;
        switch (random.nextInt(6)) {
            case 0 -> {
                client.call("RPUSH", LIST, number);
                if (isSafe(LIST)) {
                    pushed.add(number);
                }
            }
            case 1 -> {
                client.call("MSET", "{b}left", number, "{b}right", number);
                List<Resp> pair = client.call("MGET", "{b}left", "{b}right").items();
                expect("the pair", text(pair.get(0)), Set.of(text(pair.get(1))));
            }
            case 2, 3 -> {
                String field = "" + random.nextInt(FIELDS / 40) * 40;
                expect("field " + field, text(client.call("HGET", HASH, field)), fields.get(field));
                write(
                        HASH,
                        fields.get(field),
                        value,
                        () -> client.call(
                                deletes ? "HDEL" : "HSET",
                                HASH,
                                deletes ? new Object[] {field} : new Object[] {field, number}));
            }
            default -> {
                String key = "key" + random.nextInt(STRINGS);
                expect(key, text(client.call("GET", key)), strings.get(key));
                write(
                        key,
                        strings.get(key),
                        value,
                        () -> client.call(
                                deletes ? "DEL" : "SET",
                                key,
                                deletes
                                        ? new Object[0]
                                        : new Object[] {number, "PXAT", DEADLINE_MS + Long.parseLong(number)}));
            }
        }
    }

    /** A write whose connection breaks may have happened. One that is answered with an error has not. */
    private void write(String key, Set<String> possible, String value, Runnable command) {
        boolean added = possible.add(value);
        try {
            command.run();
        } catch (IllegalStateException refused) {
            possible.removeIf(each -> added && each.equals(value));
            throw refused;
        }
        if (isSafe(key)) {
            possible.retainAll(Set.of(value));
        }
    }

    private boolean isSafe(String key) {
        return !waitsForReplica || client.callBeside(key, "WAIT", 1, 200).equals(new Resp.Int(1));
    }

    private void expect(String what, String value, Set<String> possible) {
        if (!possible.contains(value)) {
            breaches.add(what + " was '" + value + "', and not one of " + possible);
        }
    }

    private static String text(Resp reply) {
        return reply.isNull() ? ABSENT : reply.text();
    }
}
