package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.assertEverywhere;
import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.sentinel.Steps.replicate;
import static io.russet.systemtests.support.Kind.RUSSET;
import static io.russet.systemtests.support.Replies.assertReply;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Everything stops, and starts again. The files of the node that the Sentinels remember as primary are not the newest. */
class ColdStartTest {
    @RegisterExtension
    final Groups groups = new Groups();

    @Test
    void theNewestSnapshotBecomesPrimary() {
        Group group = groups.of(RUSSET.nodes(3), RUSSET.sentinels(3)).asking().start();
        GroupMember primary = group.awaitSettled();
        assertThat(primary).isEqualTo(group.node(0));
        replicate(group, primary, "early");
        group.nodes().forEach(node -> assertReply(node.call("SAVE"), "+OK"));
        replicate(group, primary, "late");
        assertReply(group.node(2).call("SAVE"), "+OK");
        group.sentinels().forEach(GroupMember::kill);
        group.nodes().forEach(GroupMember::kill);

        Group.startAll(group.nodes());
        Group.startAll(group.sentinels());

        assertThat(group.awaitSettled()).isEqualTo(group.node(2));
        assertEverywhere(group, "early", "late");
    }

    @Test
    void theNewestAppendOnlyFileBecomesPrimary() throws IOException {
        Group group = groups.of(RUSSET.nodes(3), RUSSET.sentinels(1))
                .asking()
                .withNodeLines("appendonly yes")
                .start();
        GroupMember primary = group.awaitSettled();
        replicate(group, primary, "early");
        group.nodes().forEach(node -> awaitMarkAfter(node, "early"));
        group.node(1).kill();
        byte[] synced = Files.readAllBytes(log(primary));
        replicate(group, primary, "late");
        awaitMarkAfter(group.node(2), "late");
        group.sentinel(0).kill();
        group.nodes().forEach(GroupMember::kill);
        // As after a power cut, the primary's log lacks its last second.
        Files.write(log(primary), synced);

        Group.startAll(group.nodes());
        group.sentinel(0).start();

        assertThat(group.awaitSettled()).isEqualTo(group.node(2));
        assertEverywhere(group, "early", "late");
    }

    /** A node notes how far its history has come in an annotation, once a tick. */
    private static void awaitMarkAfter(GroupMember node, String key) {
        eventually(() -> {
            assertThat(node.info("persistence").number("aof_rewrite_in_progress"))
                    .isZero();
            assertThat(node.info("persistence").number("aof_rewrite_scheduled")).isZero();
            assertThat(Files.readString(log(node), ISO_8859_1)).containsPattern("(?s)" + key + "\r\n.*#");
        });
    }

    private static Path log(GroupMember node) throws IOException {
        try (Stream<Path> files = Files.list(node.directory().resolve("appendonlydir"))) {
            return files.filter(file -> file.toString().endsWith(".incr.aof"))
                    .max(Comparator.naturalOrder())
                    .orElseThrow(() -> new AssertionError(node + " has no log yet"));
        }
    }
}
