package io.russet.systemtests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Keys of every type and encoding, small and large, with and without deadlines, in several databases. */
public final class Assortment {
    private static final long DEADLINE_MS = 4_000_000_000_123L;
    private static final List<String> EDGES = List.of(("0 -1 127 128 -129 4095 4096 -4097 32767 32768 8388608 "
                    + "2147483647 2147483648 -2147483649 9223372036854775807 -9223372036854775808 007 +1 -0 1.0")
            .split(" "));
    private static final List<String> SCORES =
            List.of("0", "-1.5", "0.1", "inf", "-inf", "1e300", "5e-324", "9007199254740993");

    private final RespClient client;
    private final Random random = new Random(1);

    private Assortment(RespClient client) {
        this.client = client;
    }

    /** Leaves the connection in database 0. */
    public static void write(RespClient client) {
        Assortment assortment = new Assortment(client);
        for (int database : new int[] {15, 3, 0}) {
            assortment.call("SELECT", database);
            assortment.small();
        }
        assortment.large();
    }

    /** Changes that must not be applied twice. */
    public static void change(RespClient client) {
        Assortment assortment = new Assortment(client);
        String lines = """
                SELECT 3;INCR counter;MULTI;LPUSH list:10 new;SPOP set:10;SELECT 0;INCRBYFLOAT float 0.1;EXEC;
                EXPIRE hash:10 100000;SET timed v EX 100000;ZINCRBY zset:10 0.3 m1;DEL list:600;
                XADD stream:long MAXLEN ~ 7 * f v;XAUTOCLAIM stream:600 readers heir 0 590 COUNT 5;
                XACK stream:10 readers 3-1;PFADD sparse new;PFMERGE dense sparse;SETBIT bits 99 1;
                BITFIELD bits INCRBY u7 3 5;GEOADD places 2.35 48.85 new""";
        for (String line : lines.split(";\\s*")) {
            assortment.call((Object[]) line.split(" "));
        }
    }

    private void small() {
        EDGES.forEach(edge -> call("SET", edge, edge));
        call("SET", "", "");
        call("SET", new byte[] {0, '\r', '\n', -1}, noise(300), "PXAT", DEADLINE_MS);
        for (int length : new int[] {20, 21, 44, 45, 63, 64, 16_383, 16_384}) {
            call("MSET", "text:" + length, "a".repeat(length), "noise:" + length, noise(length));
        }
        add("RPUSH", "list:edges", EDGES.size(), i -> List.of(EDGES.get(i)));
        add("SADD", "set:edges", EDGES.size(), i -> List.of(EDGES.get(i)));
        add("HSET", "hash:edges", EDGES.size(), i -> List.of(EDGES.get(i), EDGES.get(i)));
        add("ZADD", "zset:edges", EDGES.size(), i -> List.of(SCORES.get(i % SCORES.size()), EDGES.get(i)));
        for (long step : new long[] {1, 100_000, 10_000_000_000L}) {
            add("SADD", "intset:" + step, 10, i -> List.of((i - 5) * step));
        }
        collections(10);
        collections(600);
        call("XGROUP", "CREATE", "stream:new", "readers", "$", "MKSTREAM");
        call("XADD", "stream:emptied", "MAXLEN", 0, "18446744073709551615-18446744073709551615", "f", "v");
        EDGES.forEach(edge -> call("XADD", "stream:edges", "*", edge, edge, "", noise(70)));
        add("PFADD", "sparse", 100, List::of);
        add("PFADD", "dense", 10_000, List::of);
        call("PFCOUNT", "dense");
        add("GEOADD", "places", 200, i -> List.of(i * 1.7 - 170, i * 0.8 - 80, "place" + i));
        call("SETBIT", "bits", 100_000, 1);
        call("BITOP", "NOT", "bits:inverse", "bits");
    }

    private void large() {
        collections(20_000);
        call("SET", "text:large", "abcdefghij".repeat(500_000), "PXAT", DEADLINE_MS);
        call("SET", "noise:large", noise(5_000_000));
        for (int length : new int[] {125, 126, 4095, 4096, 16_377, 16_378, 16_379, 300_000}) {
            call("RPUSH", "list:long", noise(length), "between");
            call("HSET", "hash:long", length, noise(length));
            call("SADD", "set:long", noise(length));
            call("ZADD", "zset:long", length, noise(length));
            call("XADD", "stream:long", length, "f", noise(length));
        }
    }

    private void collections(int size) {
        add("RPUSH", "list:" + size, size, i -> List.of(i % 3 == 0 ? i : "element" + i));
        add("SADD", "set:" + size, size, i -> List.of("m" + i));
        add("SADD", "integers:" + size, size, List::of);
        add("HSET", "hash:" + size, size, i -> List.of("f" + i, i % 2 == 0 ? i : "v" + i));
        add("ZADD", "zset:" + size, size, i -> List.of(i / 8.0, "m" + i));
        stream("stream:" + size, Math.min(size, 5000));
        for (String type : List.of("list", "set", "zset", "stream")) {
            call("PEXPIREAT", type + ":" + size, DEADLINE_MS + size);
        }
    }

    /** No entry is deleted while it is pending, as a log without a preamble has no way to say that. */
    private void stream(String key, int size) {
        for (int i = 1; i <= size; i++) {
            client.send("XADD", key, i + "-" + i % 2, i % 7 == 0 ? "other" : "f", i % 2 == 0 ? i : "v" + i);
            if (i % 1000 == 0 || i == size) {
                client.flush();
                IntStream.rangeClosed(0, (i - 1) % 1000)
                        .forEach(unused -> assertThat(client.read().isError()).isFalse());
            }
        }
        call("XTRIM", key, "MINID", 2);
        call("XDEL", key, "4-0");
        call("XGROUP", "CREATE", key, "readers", 0);
        call("XGROUP", "CREATE", key, "late", "7-1", "ENTRIESREAD", 7);
        call("XGROUP", "CREATECONSUMER", key, "late", "idle");
        call("XREADGROUP", "GROUP", "readers", "first", "COUNT", size / 2, "STREAMS", key, ">");
        call("XREADGROUP", "GROUP", "readers", "second", "STREAMS", key, ">");
        call("XACK", key, "readers", "5-1");
        call("XCLAIM", key, "readers", "second", 0, "2-0", "IDLE", 5000, "RETRYCOUNT", 300);
        // Redis 7.0 leaves the count out of what it logs for a read.
        call("XGROUP", "SETID", key, "readers", "$", "ENTRIESREAD", size);
    }

    private void add(String command, String key, int count, IntFunction<List<Object>> element) {
        List<Object> words = new ArrayList<>(List.of(command, key));
        for (int i = 0; i < count; i++) {
            words.addAll(element.apply(i));
        }
        call(words.toArray());
    }

    private byte[] noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private void call(Object... words) {
        assertThat(client.call(words)).matches(reply -> !reply.isError());
    }
}
