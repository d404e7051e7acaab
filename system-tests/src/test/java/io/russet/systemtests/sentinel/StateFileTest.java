package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.askForFailover;
import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.support.Kind.REDIS;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.Report;
import io.russet.systemtests.support.Kind;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateFileTest {
    @RegisterExtension
    final Groups groups = new Groups();

    @ParameterizedTest(name = "{1} reads what {0} wrote")
    @CsvSource({"RUSSET, REDIS", "REDIS, RUSSET"})
    void aSentinelCarriesOnFromTheOthersFile(Kind writer, Kind reader) {
        Group group = groups.of(REDIS.nodes(2), List.of(writer.sentinel(), REDIS.sentinel()))
                .discovering()
                .withNodeLines("requirepass secret", "masterauth secret")
                .withSentinelLines("sentinel auth-pass mymaster secret")
                .downAfter(20_000);
        group.nodes().forEach(node -> node.signInWith("secret"));
        GroupMember first = group.start().sentinel(0);
        Steps.set(first, "parallel-syncs", 3);
        first.call("SENTINEL", "MONITOR", "second", "127.0.0.1", group.freePort(), 5);
        askForFailover(first);
        eventually(() -> assertThat(Report.ofPrimary(first).fields())
                .containsEntry("port", "" + group.node(1).port())
                .containsEntry("flags", "master"));
        List<Object> written = state(first);
        first.kill();
        // With the others gone, all that the reader knows comes from the file.
        group.sentinel(1).kill();
        group.nodes().forEach(GroupMember::pause);

        GroupMember second = groups.own(new GroupMember(
                "sentinel-0", reader.sentinel(), first.directory().getParent(), first.port()));
        second.start();

        assertThat(state(second)).isEqualTo(written);
        group.nodes().forEach(GroupMember::resume);
        String runId = group.node(1).info("server").text("run_id");
        eventually(() -> assertThat(Report.ofPrimary(second).text("runid")).isEqualTo(runId));
    }

    private static List<Object> state(GroupMember sentinel) {
        Report primary = Report.ofPrimary(sentinel);
        return List.of(
                sentinel.call("SENTINEL", "MYID"),
                sentinel.call("SENTINEL", "GET-MASTER-ADDR-BY-NAME", "second"),
                primary.address(),
                Stream.of("config-epoch", "quorum", "down-after-milliseconds", "failover-timeout", "parallel-syncs")
                        .map(primary::text)
                        .toList(),
                Report.ofReplicas(sentinel).stream().map(Report::address).toList(),
                Report.ofSentinels(sentinel).stream()
                        .map(peer -> peer.address() + " " + peer.text("name"))
                        .toList());
    }
}
