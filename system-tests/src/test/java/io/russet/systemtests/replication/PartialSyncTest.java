package io.russet.systemtests.replication;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.support.Servers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A replica that shares its primary's history gets only what it missed, and one that does not gets everything. */
class PartialSyncTest extends ReplicationFixture {
    @ParameterizedTest
    @EnumSource
    void replicaGoesOnAfterADisconnectUnlessTheBacklogIsTooSmall(Pairing pairing) {
        Member primary = start(pairing.primary()).set("repl-backlog-size", "64kb");
        Proxy proxy = proxyTo(primary);
        Member replica = startReplica(pairing.replica(), primary, proxy.port());

        assertReply(primary.writeEachType("a").call("CLIENT", "KILL", "TYPE", "replica"), "1");
        primary.run("SET", "missed", "in database 5");
        replica.assertCopies(primary);
        assertReply(replica.call("CLIENT", "KILL", "TYPE", "master"), "1");
        replica.assertCopies(primary.writeEachType("b"));
        primary.assertSyncs(1, 2);

        proxy.refuse();
        primary.awaitField("connected_slaves", 0);
        primary.fill("much", 1000, 1000);
        proxy.heal();
        replica.assertCopies(primary);
        primary.assertSyncs(2, 2);
    }

    @ParameterizedTest
    @EnumSource
    void replicaGoesOnAfterEitherSideRestarts(Pairing pairing) {
        Member primary = start(pairing.primary());
        Member replica = start(replicaOf(pairing.replica(), primary.port())).awaitInStep(primary);
        replica.assertCopies(primary.writeEachType("a"));

        replica.restartSaved();
        replica.assertCopies(primary.run("SET", "missed", "in database 5"));
        primary.assertSyncs(1, 1);

        primary.run("DEBUG", "SET-ACTIVE-EXPIRE", 0).run("SET", "expires while down", 1, "PX", 1);
        replica.awaitInStep(primary);
        primary.restartSaved();
        replica.assertCopies(primary.writeEachType("b"));
        primary.assertSyncs(0, 1);
        assertThat(replica.run("SELECT", 5).call("DBSIZE")).isEqualTo(primary.call("DBSIZE"));
    }

    @Test
    void writeAfterReplicaofInOneTransactionDoesNotSurviveTheSync() {
        Member former = node();
        Member promoted = startReplica(Servers.node(), former);
        promoted.awaitInStep(former.run("SET", "shared", 1)).run("REPLICAOF", "NO", "ONE");

        former.run("MULTI")
                .run("REPLICAOF", "127.0.0.1", promoted.port())
                .run("SET", "stray", 1)
                .run("EXEC");

        former.assertCopies(promoted);
        assertReply(former.call("EXISTS", "stray"), "0");
        promoted.assertSyncs(1, 0);
    }

    @Test
    void replicaThatIsAheadOfARestartedPrimaryGetsAFullSync() {
        Member primary = node();
        Proxy proxy = proxyTo(primary);
        Member replica = startReplica(Servers.node(), primary, proxy.port());
        replica.awaitInStep(primary.run("SAVE").run("SET", "lost", 1));

        proxy.refuse();
        primary.restart();
        primary.writeEachType("new");
        proxy.heal();

        replica.assertCopies(primary);
        primary.assertSyncs(1, 0);
    }

    @ParameterizedTest
    @EnumSource
    void siblingsAndTheOldPrimaryGoOnFromAPromotedReplica(Pairing pairing) {
        Member old = start(pairing.primary());
        Member promoted = startReplica(pairing.replica(), old);
        Member sibling = startReplica(pairing.primary(), old);
        Member below = start(Servers.oracle()).follow(promoted);
        old.writeEachType("a");
        List.of(promoted, sibling, below).forEach(replica -> replica.awaitInStep(old));
        String oldId = old.info().text("master_replid");

        promoted.run("REPLICAOF", "NO", "ONE").run("SET", "first", "in database 0");
        sibling.pointAt(promoted.port());
        old.pointAt(promoted.port());
        promoted.writeEachType("b");

        List.of(old, sibling, below).forEach(replica -> replica.assertCopies(promoted));
        promoted.assertSyncs(1, 3);
        assertThat(promoted.info().text("master_replid2")).isEqualTo(oldId);

        promoted.run("SET", "only here", 1);
        old.awaitInStep(promoted).run("REPLICAOF", "NO", "ONE").fill("more", 10, 100);
        promoted.run("SET", "split", "brain").pointAt(old.port()).assertCopies(old);
        assertReply(promoted.call("EXISTS", "split"), "0");
    }

    @Test
    void backlogIsFreedAfterItsTimeToLiveAndTheHistoryEndsWithIt() {
        Member primary = node().set("repl-backlog-ttl", 1);
        Proxy proxy = proxyTo(primary);
        Member replica = startReplica(Servers.oracle(), primary, proxy.port());

        proxy.refuse();
        primary.awaitField("repl_backlog_active", 0);
        primary.writeEachType("unrecorded");
        proxy.heal();

        replica.assertCopies(primary);
        primary.assertSyncs(2, 0);
    }
}
