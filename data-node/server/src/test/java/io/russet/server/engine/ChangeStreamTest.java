package io.russet.server.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.protocol.client.Resp;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChangeStreamTest {
    /**
     * Every command that writes. K is a key, V a value, N a small number, T a time in milliseconds, I a recent
     * id and $ a dump. The letters of {@link #KINDS} are keys too.
     */
    private static final List<String> WRITES = List.of("""
            set K V;set K V px T;set K V keepttl get;set K N nx ex 1;setnx K V;setex K 1 V;psetex K T V;getset K V;
            getdel K;getex K px T;getex K persist;getex K pxat 1;mset K V K N;msetnx K V K V;append K V;
            setrange K N V;incr K;decr K;incrby K N;decrby K N;incrbyfloat K 0.1;del K K;unlink K;rename K K;
            renamenx K K;move K N;copy K K db N replace;expire K N;pexpire K T gt;expireat K 1;
            pexpireat K 1800000000000;persist K;sort K by nosort store K;sort K by w* alpha desc limit 0 2 store K;
            sort K by w* alpha store K;select N;swapdb N N;lpush K V V;rpush K V V V;lpushx K V;rpushx K V;
            linsert K before V V;lset K N V;lrem K N V;ltrim K N -1;lpop K;rpop K N;blpop K K 0.001;brpop K 0.001;
            lmpop 2 K K left count 2;blmpop 0.001 1 K right;lmove K K left left;blmove K K right left 0.001;
            rpoplpush K K;brpoplpush K K 0.001;sadd K V V V V V;srem K V;smove K K V;spop K;spop K N;
            sinterstore K K K;sunionstore K K K;sdiffstore K K K;hset K V V V N;hmset K V V;hsetnx K V V;
            hincrby K V N;hincrbyfloat K V 0.3;hdel K V;zadd K N V N V N V;zincrby K 0.1 V;zrem K V;zpopmin K;
            zpopmax K N;bzpopmin K K 0.001;bzpopmax K 0.001;zmpop 1 K min count 2;bzmpop 0.001 2 K K max;
            zrangestore K K 0 N;zremrangebyrank K N N;zremrangebyscore K N N;zremrangebylex K [a [b;
            zunionstore K 2 K K;zinterstore K 2 K K;zdiffstore K 2 K K;restore K T $ replace;restore K N $;
            restore K T $ absttl replace;multi;exec;exec;restore-asking K 0 $ replace;set K V ifeq V;
            set K V ifne V px T;delex K ifne V;delex K;delifeq K V;msetex 2 K V K N px T;msetex 1 K V xx keepttl;
            increx K ubound 2 px T enx;increx K byfloat 0.1;setbit K T 1;bitfield K incrby u5 T 7;bitop xor K K K;
            pfadd P V T;pfcount P;pfmerge P P P;pfdebug todense P;bf.reserve B 0.1 2;bf.add B T;bf.madd B V T;
            bf.insert B capacity 1 nonscaling items T T;geoadd G N N V 0.T 1 V;
            geosearchstore K G fromlonlat 1 1 byradius 200 km count 2 any storedist;georadius G 1 1 150 km store K;
            georadiusbymember G V 150 km storedist K;hset H V N V N V N;hincrby H V N;hincrbyfloat H V 0.3;
            hexpire H N fields 2 V V;hpexpire H T0 lt fields 3 V V V;hexpireat H 1 fields 1 V;
            hpexpireat H 1800000000000 nx fields 2 V V;hpersist H fields 2 V V;hgetdel H fields 1 V;
            hgetex H px T0 fields 2 V V;hgetex H persist fields 1 V;hsetex H px T0 fields 2 V N V N;
            hsetex H keepttl fields 2 V N V N;hsetex H fnx ex N fields 1 V N;xadd K * V V;xadd S I V V;
            xadd S I V V V N;xadd S maxlen ~ 5 I V V;xtrim S minid ~ I;xtrim S maxlen 4;xsetid S I entriesadded T;
            xdel S I;xdelex S delref ids 1 I;xdelex S acked ids 2 I I;xack S gN I;xackdel S gN ids 1 I;
            xackdel S gN acked ids 2 I I;xgroup create S gN 0 mkstream;xgroup create S gN 0;xgroup setid S gN I;
            xgroup destroy S g0;xgroup createconsumer S gN cN;xgroup delconsumer S gN cN;
            xreadgroup group gN cN count 2 streams S >;xreadgroup group gN cN block 1 streams S S > >;
            xreadgroup group gN cN noack streams S >;xreadgroup group gN cN streams S 0;xclaim S gN cN T I I;
            xclaim S gN cN 0 I force lastid I;xautoclaim S gN cN T - count 2""".split(";\\s*"));

    /** The keys after the first eight, which mostly hold streams, hashes, counters, filters and places. */
    private static final String KINDS = "SSHHPBG";

    private static final String[] SMALL_LIMITS = {"--set-max-listpack-entries", "2", "--list-max-listpack-size", "2"};

    private final TestNode primary = new TestNode(1, SMALL_LIMITS);
    private final TestClient client = primary.connect();
    private final ByteArrayOutputStream stream = new ByteArrayOutputStream();

    ChangeStreamTest() {
        primary.engine.changes().file().open((bytes, length) -> stream.write(bytes, 0, length));
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void anotherNodeThatRunsTheStreamHoldsTheSameData(long seed) {
        Random random = new Random(seed);
        client.call("config set stream-node-max-entries 2 expire-jitter-percent 50");
        TestNode follower = new TestNode(2, SMALL_LIMITS);
        TestClient link = follower.connect();
        TestClient ownReader = primary.connect();
        TestClient otherReader = follower.connect();
        List<TestClient> writers = List.of(client, primary.connect(), primary.connect());
        for (int step = 0; step < 30_000; step++) {
            String template = step % 5000 == 0 ? "flushdb" : WRITES.get(random.nextInt(WRITES.size()));
            String payload = Words.quote(Bytes.latin1(
                    ownReader.parsed("dump k" + random.nextInt(8 + KINDS.length())) instanceof Resp.Bulk bulk
                            ? bulk.bytes().toString()
                            : ""));
            writers.get(random.nextInt(writers.size()))
                    .call(fill(template, random, step).replace("$", payload));
            primary.advanceMs(random.nextInt(3) / 2);
            if (step % 100 == 99) {
                // The follower's clock stands still, so it learns of expiry only from the stream.
                Map<String, String> expected = dump(ownReader);
                primary.engine.changes().file().flush();
                link.sendRaw(stream.toByteArray());
                stream.reset();
                assertThat(link.replies())
                        .doesNotContain("-ERR", "-WRONGTYPE", "-NOGROUP", "-BUSYGROUP", "-INVALIDOBJ");
                assertThat(dump(otherReader)).as("step %d", step).isEqualTo(expected);
            }
        }
        assertThat(primary.log).isEmpty();
    }

    @Test
    void everyWritingCommandIsAmongThoseTried() {
        List<String> tried = WRITES.stream()
                .map(line -> line.replace("xgroup ", "xgroup|").split(" ")[0])
                .toList();

        assertThat(words(client.parsed("command list filterby aclcat write")))
                .filteredOn(name -> !name.contains("flush") && !name.startsWith("function|") && !name.equals("migrate"))
                .isSubsetOf(tried);
    }

    @Test
    void readsAndWritesThatChangeNothingLeaveNoTrace() {
        client.call("get k", "del k", "srem k m", "set k v xx", "expire k 10", "multi", "get k", "exec", "incrby k x");

        assertThat(effects()).isEmpty();
        assertThat(primary.engine.changes().file().offset()).isZero();
    }

    @Test
    void anExpiryInsideACommandTravelsWithItAsOneUnit() {
        client.call("set k 5 px 10");
        primary.advanceMs(11);
        client.call("incr k");

        assertThat(effects()).isEqualTo("SELECT 0 SET k 5 PXAT 1700000000010 MULTI DEL k incr k EXEC");
        assertThat(primary.engine.changes().file().offset()).isEqualTo(stream.size());
    }

    @Test
    void anEvictionTravelsAsADeletion() {
        client.call("set k v", "config set maxmemory 1 maxmemory-policy allkeys-lru", "ping");

        assertThat(effects()).isEqualTo("SELECT 0 set k v DEL k");
    }

    @Test
    void theLazyFreeDirectivesMakeDeletionsTravelAsUnlink() {
        client.call("config set lazyfree-lazy-expire yes lazyfree-lazy-server-del yes lazyfree-lazy-eviction yes");
        client.call("set a v", "expire a 0", "sadd b v", "spop b 9", "set c v");
        client.call("config set maxmemory 1 maxmemory-policy allkeys-lru", "ping");

        assertThat(effects()).isEqualTo("SELECT 0 set a v UNLINK a sadd b v UNLINK b set c v UNLINK c");
    }

    @Test
    void anExpiredListThatIsSwappedInServesNoWaiter() {
        TestClient waiter = primary.connect();
        waiter.send("select 1", "blpop k 0");
        client.call("rpush k v", "pexpire k 10");
        primary.advanceMs(11);
        client.call("swapdb 0 1");

        assertThat(waiter.replies()).isEqualTo("+OK");
        assertThat(effects()).endsWith("swapdb 0 1");
    }

    @Test
    void aCommandThatRunsOutOfMemoryHalfwayTravelsAsWhatItLeft() {
        primary.starved = true;
        String members = IntStream.range(0, 50)
                .mapToObj(i -> " #" + i + "x".repeat(1000))
                .collect(Collectors.joining());
        String reply = "";
        for (int i = 0; i < 1000 && !reply.startsWith("-"); i++) {
            reply = client.call("sadd big" + members.replace("#", i + "-"));
        }
        TestNode follower = new TestNode(2);
        primary.engine.changes().file().flush();
        follower.connect().sendRaw(stream.toByteArray());

        assertThat(reply).startsWith("-OOM");
        assertThat(effects()).contains("MULTI DEL big SADD big");
        assertThat(dump(follower.connect())).isEqualTo(dump(client));
    }

    @Test
    void aBlockedPopTravelsAsAPlainPopAfterThePushThatServedIt() {
        TestClient waiter = primary.connect();
        waiter.send("blpop k 0");
        client.call("rpush k v");

        assertThat(waiter.replies()).isEqualTo("*2 $1 k $1 v");
        assertThat(effects()).isEqualTo("SELECT 0 rpush k v LPOP k");
    }

    private String effects() {
        primary.engine.changes().file().flush();
        return stream.toString(ISO_8859_1)
                .replaceAll("[*$]\\d+\r\n", "")
                .replace("\r\n", " ")
                .strip();
    }

    private static String fill(String template, Random random, int step) {
        StringBuilder line = new StringBuilder();
        for (char c : template.toCharArray()) {
            line.append(
                    switch (c) {
                        case 'K', 'S', 'H', 'P', 'B', 'G' -> "k" + keyNumber(c, random);
                        case 'I' -> Math.max(1, step / 150 - random.nextInt(3)) + "-0";
                        case 'V' -> String.valueOf((char) ('a' + random.nextInt(12)));
                        case 'N' -> String.valueOf(random.nextInt(3));
                        case 'T' -> String.valueOf(1 + random.nextInt(60));
                        default -> String.valueOf(c);
                    });
        }
        return line.toString();
    }

    private static int keyNumber(char kind, Random random) {
        if (random.nextInt(12) == 0) {
            return random.nextInt(8 + KINDS.length());
        }
        return kind == 'K'
                ? random.nextInt(8)
                : 8 + (random.nextBoolean() ? KINDS.indexOf(kind) : KINDS.lastIndexOf(kind));
    }

    private static Map<String, String> dump(TestClient reader) {
        Map<String, String> data = new TreeMap<>();
        for (int database = 0; database < 3; database++) {
            reader.call("select " + database);
            for (String key : words(reader.parsed("keys *"))) {
                if (reader.call("exists " + key).equals(":0")) {
                    // Its last field has only now been found to have expired.
                    continue;
                }
                String value = switch (reader.call("type " + key)) {
                    case "+string" -> reader.call("get " + key);
                    case "+list" -> reader.call("lrange " + key + " 0 -1");
                    case "+set" -> reader.call("sort_ro " + key + " alpha");
                    case "+hash" ->
                        reader.call("hgetall " + key, "hpexpiretime " + key + " fields 12 a b c d e f g h i j k l");
                    // Times depend on the clock, and blocks on the node's limits.
                    case "+stream" ->
                        reader.call("xinfo stream " + key + " full count 0")
                                .replaceAll("(active-time|radix-tree-\\w+) :\\S+|:17\\d{11}", "");
                    default -> reader.call("zrange " + key + " 0 -1 withscores");
                };
                data.put(database + " " + key, value + reader.call("type " + key, "pexpiretime " + key));
            }
        }
        return data;
    }

    private static List<String> words(Resp array) {
        return ((Resp.Array) array)
                .items().stream().map(word -> ((Resp.Bulk) word).text()).toList();
    }
}
