package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Kind.RUSSET;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.Report;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BadMessagesTest {
    private static final String HELLO = "__sentinel__:hello";
    private static final String ID = "a".repeat(40);

    @RegisterExtension
    final Groups groups = new Groups();

    @Test
    void aMalformedHelloIsIgnoredAndCounted() {
        Group group = groups.of(REDIS.nodes(1), RUSSET.sentinels(1)).start();
        GroupMember sentinel = group.sentinel(0);
        GroupMember node = group.node(0);
        int unused = group.freePort();
        List<String> hellos = List.of(
                "",
                "good morning",
                "127.0.0.1,%d,%s,9,mymaster,127.0.0.1,%1$d".formatted(unused, ID),
                "127.0.0.1,%d,%s,9,mymaster,127.0.0.1,%1$d,9,more".formatted(unused, ID),
                "127.0.0.1,port,%2$s,9,mymaster,127.0.0.1,%1$d,9".formatted(unused, ID),
                "127.0.0.1,%d,%s,9,mymaster,127.0.0.1,70000,9".formatted(unused, ID),
                "127.0.0.1,%d,%s,-9,mymaster,127.0.0.1,%1$d,9".formatted(unused, ID),
                "127.0.0.1,%d,%s,9,mymaster,127.0.0.1,%1$d,%s".formatted(unused, ID, "9".repeat(30)),
                "127.0.0.1,%d,two\nlines,9,mymaster,127.0.0.1,%1$d,9".formatted(unused));
        eventually(() -> assertThat(
                        node.call("PUBSUB", "NUMSUB", HELLO).items().get(1).number())
                .isOne());

        for (String hello : hellos) {
            node.call("PUBLISH", HELLO, hello);
            sentinel.call("PUBLISH", HELLO, hello);
        }

        eventually(() -> assertThat(sentinel.info("sentinel").number("sentinel_malformed_hellos"))
                .isEqualTo(2L * hellos.size()));
        assertThat(Report.ofSentinels(sentinel)).isEmpty();
        assertThat(Report.ofPrimary(sentinel).text("config-epoch")).isEqualTo("0");
        assertThat(group.awaitSettled()).isEqualTo(node);
    }

    @Test
    void aMalformedInfoIsIgnoredAndCounted() throws IOException {
        Group group = groups.of(REDIS.nodes(1), RUSSET.sentinels(1)).start();
        GroupMember sentinel = group.sentinel(0);
        FakeNode fake = groups.own(new FakeNode(
                "run_id:" + ID + "\r\nrole:emperor\r\nslave0:ip=127.0.0.1,port=none\r\nmaster_repl_offset:far\r\n"));

        assertReply(sentinel.call("SENTINEL", "MONITOR", "odd", "127.0.0.1", fake.port(), 1), "+OK");

        eventually(() -> assertThat(sentinel.info("sentinel").number("sentinel_malformed_infos"))
                .isPositive());
        assertReply(sentinel.call("SENTINEL", "REPLICAS", "odd"), "[]");
        assertThat(group.awaitSettled()).isEqualTo(group.node(0));
    }
}
