package io.russet.systemtests.replication;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.persistence.Assortment;
import io.russet.systemtests.persistence.Contents;
import io.russet.systemtests.support.Servers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each type reaches a replica, and commands that Redis 7.0 lacks reach it as ones that it has. */
class EveryTypeTest extends ReplicationFixture {
    @ParameterizedTest
    @EnumSource(names = {"REDIS_TO_NODE", "NODE_TO_REDIS"})
    void everyTypeArrivesAsCommandsAndInASnapshot(Pairing pairing) {
        Member primary = start(pairing.primary());
        Member replica = startReplica(pairing.replica(), primary);

        Assortment.write(primary.connect());
        Assortment.change(primary.connect());
        assertSame(replica, primary);

        replica.run("REPLICAOF", "NO", "ONE").run("FLUSHALL").follow(primary);
        assertSame(replica, primary);
        primary.assertSyncs(2, 0);
    }

    @Test
    void newerCommandsReachRedisAsEffectsThatItKnows() {
        Member primary = node();
        Member replica = startReplica(Servers.oracle(), primary);

        run(primary, """
                MSETEX 3 a 1 b 2 c 3 NX EX 1000
                SET a 5 IFEQ 1 KEEPTTL
                SET b 6 IFNE 1 GET
                DELEX c IFEQ 3
                MSETEX 2 d 4 e 5
                DELIFEQ d 4
                INCREX limit BYINT 7 UBOUND 5 SATURATE PX 100000 ENX
                INCREX share BYFLOAT 0.1
                HSETEX h FNX FIELDS 4 f 1 g 2 h 3 i 4
                HGETDEL h FIELDS 1 f
                HEXPIRE h 0 FIELDS 1 g
                HGETEX h PXAT 1 FIELDS 1 h
                BF.INSERT filter CAPACITY 2 ITEMS a b c d e
                XADD s 1 f v
                XADD s 2 f v
                XADD s 3 f v
                XADD s 4 f v
                XGROUP CREATE s g 0
                XREADGROUP GROUP g c STREAMS s >
                XDELEX s DELREF IDS 1 1
                XDELEX s IDS 1 2
                XACKDEL s g ACKED IDS 1 3
                XREADGROUP GROUP g c STREAMS s 0""");

        assertSame(replica, primary);
        assertReply(replica.call("MGET", "a", "b", "c", "d", "limit"), "[`5`, `6`, nil, nil, `5`]");
        assertReply(replica.call("HKEYS", "h"), "[`i`]");
        assertReply(replica.call("XLEN", "s"), "1");
        assertThat(replica.number("unexpected_error_replies")).isZero();
    }

    @Test
    void redisWithoutDeadlinesOfFieldsStillLosesAFieldWhenItExpires() {
        Member primary = node();
        Member replica = startReplica(Servers.oracle(), primary);

        run(primary, "HSET h brief 1 lasting 2\nHPEXPIRE h 20 FIELDS 1 brief");

        primary.awaitField("expired_subkeys", 1);
        assertReply(replica.awaitInStep(primary).call("HKEYS", "h"), "[`lasting`]");
    }

    @Test
    void replicaHidesAnExpiredFieldAndDeletesItOnceItIsPromoted() {
        Member primary = node().run("DEBUG", "SET-ACTIVE-EXPIRE", 0);
        run(primary, "HSETEX h PXAT 4000000000000 FIELDS 1 synced 1");
        Member replica = startReplica(Servers.node(), primary);

        run(primary, "HSETEX h PX 20 FIELDS 1 brief 2\nHSETEX gone PX 20 FIELDS 1 brief 3");

        replica.awaitInStep(primary);
        eventually(() -> assertReply(replica.call("EXISTS", "gone"), "0"));
        assertReply(replica.call("HPEXPIRETIME", "h", "FIELDS", 2, "synced", "brief"), "[4000000000000, -2]");
        replica.assertCopies(primary);
        replica.run("REPLICAOF", "NO", "ONE").awaitField("expired_subkeys", 2);
    }

    private static void run(Member member, String lines) {
        lines.lines().forEach(line -> member.run((Object[]) line.split(" ")));
    }

    private static void assertSame(Member replica, Member primary) {
        replica.awaitInStep(primary);
        assertThat(Contents.differences(Contents.of(replica.connect()), Contents.of(primary.connect())))
                .isEmpty();
    }
}
