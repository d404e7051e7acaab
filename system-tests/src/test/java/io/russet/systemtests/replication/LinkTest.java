package io.russet.systemtests.replication;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.support.Servers;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** How a link is made, described and given up. */
class LinkTest extends ReplicationFixture {
    @Test
    void eachSideGivesUpOnASilentLink() {
        Member primary = node();
        Proxy proxy = proxyTo(primary);
        Member replica = startReplica(Servers.node(), primary, proxy.port());

        proxy.stallBothWays();
        primary.set("repl-timeout", 1);
        replica.set("repl-timeout", 1);

        primary.awaitLog("longer than repl-timeout");
        replica.awaitLog("longer than repl-timeout");
        primary.awaitField("connected_slaves", 0);
        replica.awaitField("master_link_status", "down");
        assertThat(replica.number("master_link_down_since_seconds")).isNotNegative();

        primary.set("repl-timeout", 60).writeEachType("");
        replica.set("repl-timeout", 60);
        proxy.refuse();
        proxy.heal();
        replica.assertCopies(primary);
        assertThat(primary.number("sync_full")).isEqualTo(1);
    }

    @Test
    void pingsAndAcknowledgementsKeepAnIdleLinkUp() {
        Member top = start(Servers.oracle()).set("repl-ping-replica-period", 1);
        Member middle = node().follow(top);
        Member primary = node().set("repl-ping-replica-period", 1);
        Member bottom = startReplica(Servers.oracle(), primary);
        List.of(top, middle, primary, bottom).forEach(member -> member.set("repl-timeout", 3));

        long offset = primary.number("master_repl_offset");
        int pingBytes = "*1\r\n$4\r\nPING\r\n".length();
        eventually(
                () -> assertThat(bottom.number("master_repl_offset")).isGreaterThanOrEqualTo(offset + 5 * pingBytes));

        top.assertSyncs(1, 0);
        primary.assertSyncs(1, 0);
    }

    @ParameterizedTest
    @EnumSource
    void replicaNeedsThePrimarysPasswordAndNeverLogsIt(Pairing pairing) {
        Member primary = start(pairing.primary()).writeEachType("").set("requirepass", "right-secret");
        Member replica = start(pairing.replica()).set("masterauth", "wrong-secret");

        replica.pointAt(primary.port()).awaitLog("WRONGPASS");
        assertReply(replica.call("DBSIZE"), "0");
        replica.set("masterauth", "right-secret").assertCopies(primary);

        assertThat(replica.process().log() + primary.process().log()).doesNotContain("-secret");
    }

    @Test
    void roleHelloAndInfoDescribeALinkAsRedisDoes() {
        List<List<Object>> descriptions = new ArrayList<>();
        for (ServerCommand command : List.of(Servers.oracle(), Servers.node())) {
            Member primary = start(command);
            Member replica = startReplica(
                    command.with("replica-announce-ip", "replica.test").with("replica-announce-port", 1234), primary);
            long offset = primary.number("master_repl_offset");
            eventually(() -> assertReply(
                    primary.call("ROLE"),
                    "[`master`, %d, [[`replica.test`, `1234`, `%d`]]]".formatted(offset, offset)));
            assertReply(
                    replica.call("ROLE"),
                    "[`slave`, `127.0.0.1`, %d, `connected`, %d]".formatted(primary.port(), offset));
            assertThat(primary.info().text("slave0"))
                    .matches("ip=replica.test,port=1234,state=online,offset=" + offset + ",lag=[01]");
            assertThat(replica.call("HELLO").toString()).contains("\"role\", \"replica\"");
            assertThat(primary.call("HELLO").toString()).contains("\"role\", \"master\"");
            assertThat(primary.call("CLIENT", "LIST", "TYPE", "replica").text()).contains("flags=S");
            assertThat(replica.call("CLIENT", "LIST", "TYPE", "master").text()).contains("flags=M");

            List<Object> description = new ArrayList<>(List.of(fieldsOf(primary), fieldsOf(replica)));
            description.add(replica.call("REPLICAOF", "127.0.0.1", primary.port()));
            description.add(replica.call("REPLICAOF", "127.0.0.1", "port"));
            replica.pointAt(FreePorts.next());
            description.add(fieldsOf(replica));
            description.add(replica.number("master_link_down_since_seconds") >= 0);
            description.add(replica.call("PSYNC", "?", -1));
            descriptions.add(description);
        }
        assertThat(descriptions.get(1)).isEqualTo(descriptions.get(0));
    }

    private static List<String> fieldsOf(Member member) {
        return member.call("INFO", "replication")
                .text()
                .lines()
                .map(line -> line.split(":", 2)[0])
                .filter(name -> !name.equals("repl_spilled_bytes") && !name.startsWith("supervision_"))
                .toList();
    }
}
