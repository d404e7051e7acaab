package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.awaitSuccessor;
import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.sentinel.Steps.flagsOf;
import static io.russet.systemtests.sentinel.Steps.replicate;
import static io.russet.systemtests.sentinel.Steps.setOnAll;
import static io.russet.systemtests.support.Kind.RUSSET;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.Report;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class DeploymentIdTest {
    @RegisterExtension
    final Groups groups = new Groups();

    @Test
    void aDeploymentThatTakesOverAnAddressIsKeptApart(@TempDir Path directory) {
        Group ours = groups.of(RUSSET.nodes(2), RUSSET.sentinels(1))
                .withNodeLines("deployment-id blue")
                .withSentinelLines("deployment-id blue")
                .downAfter(120_000)
                .start();
        GroupMember gone = ours.node(0);
        replicate(ours, gone, "blue");
        GroupMember stranger = groups.own(new GroupMember("stranger", RUSSET.node(), directory, gone.port()))
                .configure(List.of("deployment-id green"));
        GroupMember watcher = groups.own(new GroupMember("watcher", RUSSET.sentinel(), directory, ours.freePort()))
                .configure(List.of(
                        "deployment-id green", "sentinel monitor mymaster 127.0.0.1 " + stranger.port() + " 1"));

        gone.kill();
        Group.startAll(List.of(stranger, watcher));
        eventually(() -> assertReply(stranger.call("SET", "green", "green"), "+OK"));
        eventually(() -> assertThat(ours.node(1).log()).contains("deployment"));
        setOnAll(ours, "down-after-milliseconds", 1000);

        GroupMember promoted = awaitSuccessor(ours, gone);
        assertReply(promoted.call("KEYS", "*"), "[`blue`]");
        eventually(() -> assertThat(flagsOf(gone, ours.sentinel(0))).contains("s_down"));
        assertThat(Report.ofSentinels(ours.sentinel(0))).isEmpty();

        assertReply(stranger.call("KEYS", "*"), "[`green`]");
        assertThat(stranger.info("replication").fields())
                .containsEntry("role", "master")
                .containsEntry("connected_slaves", "0");
        assertThat(Report.ofPrimary(watcher).address()).isEqualTo(stranger.address());
        assertThat(Report.ofReplicas(watcher)).isEmpty();
        assertThat(Report.ofSentinels(watcher)).isEmpty();
    }
}
