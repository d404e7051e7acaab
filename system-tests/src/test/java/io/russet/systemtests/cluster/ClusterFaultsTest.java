package io.russet.systemtests.cluster;

import static io.russet.systemtests.process.LocalCluster.isPrimary;
import static io.russet.systemtests.process.Polling.until;
import static io.russet.systemtests.support.Kind.RUSSET;
import static io.russet.systemtests.support.Replies.assertReply;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.LocalCluster;
import io.russet.systemtests.support.Names;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Russet's nodes among bad packets, bad files, slow commands and new addresses. */
class ClusterFaultsTest {
    @RegisterExtension
    final Clusters clusters = new Clusters();

    @Test
    void aBadPacketClosesOnlyItsLinkAndADamagedFileStopsTheStart() throws IOException {
        LocalCluster cluster =
                clusters.of(RUSSET.nodes(2)).start("cluster-node-timeout 15000").form(2);
        GroupMember node = cluster.node(0);
        until("both links", () -> node.call("CLUSTER", "LINKS").items().size() == 2);
        List<Resp> opened = node.call("CLUSTER", "LINKS").items().stream()
                .map(link -> link.items().get(5))
                .toList();
        for (int length : List.of(0, 2256, Integer.MAX_VALUE, -1)) {
            try (Socket socket = new Socket("127.0.0.1", node.port() + FreePorts.BUS_OFFSET)) {
                socket.setSoTimeout(10_000);
                socket.getOutputStream()
                        .write(ByteBuffer.allocate(length == 2256 ? length : 16)
                                .put("RCmb".getBytes(ISO_8859_1))
                                .putInt(length)
                                .array());
                assertThat(socket.getInputStream().read()).isEqualTo(-1);
            }
        }
        try (Socket socket = new Socket("127.0.0.1", node.port() + FreePorts.BUS_OFFSET)) {
            byte[] message = ByteBuffer.allocate(30 << 20)
                    .put("RCmb".getBytes(ISO_8859_1))
                    .putInt(31 << 20)
                    .putShort(12, (short) 4)
                    .array();
            assertThatThrownBy(() -> socket.getOutputStream().write(message)).isInstanceOf(IOException.class);
        }
        until("the refusal of a stranger's message", () -> node.log().contains("may hold 8 MB in all"));
        until(
                "the log",
                () -> node.log().contains("its length of 2147483647")
                        && node.log().contains("its version is not 1"));
        assertThat(node.call("CLUSTER", "LINKS").items())
                .extracting(link -> link.items().get(5))
                .isEqualTo(opened);

        node.kill();
        Path file = node.directory().resolve("nodes.conf");
        String damaged = Files.readString(file).replace("8192-16383", "8192-16384");
        Files.writeString(file, damaged);
        assertThatThrownBy(node::start)
                .hasMessageContaining("nodes.conf:2: expected a slot from 0 to 16383, not '16384'");
        assertThat(file).hasContent(damaged);
    }

    @Test
    void aSlowCommandCausesNoFailoverButANodeThatIsStuckIsReplaced() {
        LocalCluster cluster =
                clusters.of(RUSSET.nodes(4)).start("enable-debug-command yes").form(3);
        GroupMember primary = cluster.node(0);
        GroupMember replica = cluster.node(3);
        assertReply(primary.call("DEBUG", "SLEEP", 3), "+OK");
        assertReply(primary.call("SET", "b", 1), "+OK");
        assertThat(cluster.log()).doesNotContain("as failing");

        assertReply(primary.call("CONFIG", "SET", "cluster-stuck-timeout", 500, "busy-reply-threshold", 100), "+OK");
        try (RespClient client = primary.connect()) {
            client.send("EVAL", "while true do end", 0).send("SET", "b", 2).flush();
            until("a failover", () -> isPrimary(replica));
            assertReply(primary.call("SCRIPT", "KILL"), "+OK");
            client.read();
            assertThat(client.read().toString()).matches("-(CLUSTERDOWN|MOVED) .*");
        }
        cluster.awaitSettled();
        assertThat(isPrimary(primary)).isFalse();
    }

    @Test
    void theClusterReformsByNameWithItsDataWhenEveryAddressChanges(@TempDir Path directory) throws IOException {
        Names names = clusters.own(new Names(directory));
        LocalCluster cluster = clusters.of(Collections.nCopies(3, names.serve(RUSSET.node())));
        for (int i = 0; i < 3; i++) {
            cluster.node(i).with("cluster-announce-hostname node" + i + ".test");
        }
        cluster.start("appendonly yes").form(2);
        try (RespClient client = cluster.node(0).connect()) {
            client.call("SET", "b", "kept");
            assertReply(client.call("WAIT", 1, 10_000), "1");
        }
        cluster.nodes().forEach(node -> node.call("CLUSTER", "SAVECONFIG"));
        cluster.nodes().forEach(GroupMember::kill);
        for (int i = 0; i < 3; i++) {
            names.place(cluster.node(i), "node" + i + ".test", "127.0.7." + (i + 1));
            Files.writeString(
                    cluster.node(i).file(), "bind-source-addr 127.0.7." + (i + 1) + "\n", StandardOpenOption.APPEND);
        }

        Group.startAll(cluster.nodes());
        cluster.awaitSettled();

        // The replica takes over if its file has counted the request of WAIT, which its primary's need not have.
        int owner = isPrimary(cluster.node(0)) ? 0 : 2;
        assertReply(cluster.node(owner).call("GET", "b"), "`kept`");
        assertReply(
                cluster.node(1).call("GET", "b"),
                "-MOVED 3300 127.0.7." + (owner + 1) + ":" + cluster.node(owner).port());
        assertThat(cluster.node(0).call("CLUSTER", "SLOTS").toString()).doesNotContain("127.0.0.1");
    }
}
