package io.russet.systemtests.security;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Servers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The same rules must allow the same requests here and in Redis. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AclAgreementTest {
    private static final List<String> RULES = List.of(String.join(
                    " ",
                    "+@all +@all +@all -@all +@read +@write -@write -@dangerous +@list -@slow +@pubsub -@admin +@stream",
                    "+get -get +SET -set +config -config +config|get -config|set -client|id +select|1 -select",
                    "~a* ~b ~[bc] %R~a* %W~a* %R~b %W~c %RW~c allkeys resetkeys &a* &b allchannels resetchannels",
                    "(+@all_~a*) (+get_+set_%R~b_%W~c) (+@pubsub_&c) (+@all_~b_~c) clearselectors reset on nopass",
                    "+nothing +@nothing -config|nothing +config|get|x %X~a #00 bad (on) (+get")
            .split(" "));

    private static final List<String> REQUESTS = List.of(String.join(
                    ",",
                    "GET a,GET b,SET a v,SET c v,SET c v GET,MSET a v b v,MGET a b c,DEL a c,EXISTS b,TYPE c,TTL a",
                    "APPEND c v,INCR c,GETDEL a,GETEX c,STRLEN c,RENAME a c,COPY b c,LMOVE a c LEFT LEFT,LPUSH c v",
                    "BLPOP a b 0,LMPOP 2 a b LEFT,SORT a STORE c,SINTERSTORE c a b,SMOVE a c m,SISMEMBER c m",
                    "ZUNIONSTORE c 2 a b,ZADD c 1 m,HSET c f v,HLEN c,OBJECT ENCODING b,XADD c * f v,XLEN c",
                    "XREAD COUNT 1 STREAMS a b 0 0,XACK c g 0,XGROUP CREATE c g 0,XTRIM c MAXLEN 0,SETBIT c 0 1",
                    "BITFIELD b GET u8 0,BITFIELD c SET u8 0 1,BITOP OR c a b,PFADD c m,PFCOUNT b,PFMERGE c a",
                    "GEOADD c 0 0 m,GEORADIUS a 0 0 1 m STORE c,GEOSEARCHSTORE c a FROMMEMBER m BYRADIUS 1 m",
                    "PUBLISH a1 m,PUBLISH c m,SUBSCRIBE a b,PSUBSCRIBE a*,PSUBSCRIBE a1*,SPUBLISH b m,UNSUBSCRIBE c",
                    "CONFIG GET hz,CONFIG SET hz 1,CLIENT ID,SELECT 1,SELECT 2,FLUSHALL,KEYS *,PING,AUTH x,GET,NOTHING")
            .split(","));

    private final List<AutoCloseable> opened = new ArrayList<>();
    private RespClient node;
    private RespClient redis;

    @BeforeAll
    void start() {
        redis = connect(Servers.oracle().start());
        node = connect(Servers.node().start());
    }

    @AfterAll
    void stop() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
    }

    @Test
    void randomRulesGiveTheSameVerdicts() {
        Random random = new Random(1);
        for (int user = 0; user < 150; user++) {
            List<String> applied = new ArrayList<>();
            for (int i = 0; i < 8; i++) {
                String rule = RULES.get(random.nextInt(RULES.size())).replace('_', ' ');
                applied.add(rule);
                assertThat(node.call("ACL", "SETUSER", "u" + user, rule))
                        .as("%s", applied)
                        .isEqualTo(redis.call("ACL", "SETUSER", "u" + user, rule));
            }
            assertThat(verdicts(node, "u" + user))
                    .as("%s", applied)
                    .containsExactlyElementsOf(verdicts(redis, "u" + user));
        }
    }

    @Test
    void categoriesHoldTheSameCommands() {
        Set<String> categories = texts(redis.call("ACL", "CAT"));
        Set<String> shared = new HashSet<>();
        for (String speed : List.of("fast", "slow")) {
            shared.addAll(texts(redis.call("ACL", "CAT", speed)));
        }
        shared.removeIf(
                name -> node.call("COMMAND", "INFO", name).items().get(0).isNull());

        assertThat(shared).hasSizeGreaterThan(250);
        for (String category : categories) {
            assertThat(texts(node.call("ACL", "CAT", category)).stream().filter(shared::contains))
                    .as(category)
                    .containsExactlyInAnyOrderElementsOf(texts(redis.call("ACL", "CAT", category)).stream()
                            .filter(shared::contains)
                            .toList());
        }
    }

    /** Redis 7.2 names the user where 7.0 does not. */
    private static List<String> verdicts(RespClient server, String user) {
        REQUESTS.forEach(request -> server.send((Object[]) ("ACL DRYRUN " + user + " " + request).split(" ")));
        server.flush();
        return REQUESTS.stream()
                .map(request -> request + ": " + server.read().text().replaceFirst(".* has no", "no"))
                .toList();
    }

    private static Set<String> texts(Resp reply) {
        return reply.items().stream().map(Resp::text).collect(Collectors.toSet());
    }

    private RespClient connect(ServerProcess server) {
        opened.add(server);
        RespClient client = server.connect();
        opened.add(client);
        return client;
    }
}
