package io.russet.server.supervision;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.engine.TestNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkTest extends SupervisedNode {
    @Test
    void offsetOfASupervisedPrimaryMovesWithoutReplicas() {
        start("--repl-backlog-ttl", "1");
        vouch(1, 0);
        node.advanceMs(5000);
        client.call("SET k v");
        assertThat(offset()).isPositive();

        sentinel.call("SUPERVISE END g");
        node.advanceMs(5000);
        assertThat(client.info("repl_backlog_active")).isEqualTo("0");
    }

    @Test
    void markSurvivesInTheRdbFile() {
        start();
        vouch(9, 0);
        client.call("SET k v");
        long offset = offset();
        shutDown("SHUTDOWN SAVE");

        start();
        assertMark(9, offset);
        client.call("SET k w");
        assertThat(client.info("supervision_start_offset")).isEqualTo("" + offset);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yes", "no"})
    void markSurvivesARewriteAndACrashUnderANewId(String preamble) {
        start("--appendonly", "yes", "--aof-use-rdb-preamble", preamble, "--aof-timestamp-enabled", "yes");
        vouch(9, 0);
        client.await("SET k v");
        node.advanceMs(200);
        long offset = offset();
        String id = client.info("master_replid");
        client.await("BGREWRITEAOF");
        awaitField("aof_rewrite_in_progress", 0);

        crash();
        // With the same seed it would draw the same ids.
        node = new TestNode(2, disk, List.of("--dir", directory.toString(), "--appendonly", "yes"));
        client = node.connect();
        assertMark(9, offset);
        assertThat(List.of(client.info("master_replid"), client.info("master_replid2")))
                .doesNotContain(id);
        assertThat(client.call("GET k")).isEqualTo("$1 v");
    }

    @Test
    void markCoversEveryAcknowledgedWriteAfterACrashAndAfterAShutdown() {
        start("--appendonly", "yes");
        vouch(2, 0);
        client.await("SET a 1");
        node.advanceMs(100);
        client.ask("SET", "lookalike", "\r\n#MARK:99:99\r\n");
        long atCrash = offset();

        start("--appendonly", "yes");
        assertMark(2, atCrash);
        assertThat(client.call("DBSIZE")).isEqualTo(":2");
        client.await("SET b 2");
        long atEnd = offset();
        shutDown("SHUTDOWN");

        start("--appendonly", "yes");
        assertThat(atEnd).isGreaterThan(atCrash);
        assertMark(2, atEnd);
    }

    @Test
    void idleNodeWritesItsMarkOnceAndATornOneIsPassedOver() throws IOException {
        start("--appendonly", "yes");
        vouch(2, 0);
        node.advanceMs(5000);
        shutDown("SHUTDOWN");
        Path increment = directory.resolve("appendonlydir/appendonly.aof.1.incr.aof");
        assertThat(increment).hasContent("#MARK:2:0\r\n");

        Files.writeString(
                increment, "#MARK:x:1\r\n#MARK:3:99999999999999999999\r\n#MARK:3:1", StandardOpenOption.APPEND);
        start("--appendonly", "yes");
        assertMark(2, 0);
    }

    @Test
    void filesOfAnUnsupervisedNodeHaveNoMark() throws IOException {
        start("--appendonly", "yes");
        client.await("SET k v");
        node.advanceMs(500);
        shutDown("SHUTDOWN SAVE");

        assertThat(Files.readString(directory.resolve("appendonlydir/appendonly.aof.1.incr.aof")))
                .isEqualTo("*2\r\n$6\r\nSELECT\r\n$1\r\n0\r\n*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$1\r\nv\r\n");
        assertThat(Files.readString(directory.resolve("dump.rdb"), ISO_8859_1)).doesNotContain("epoch", "repl-");
    }

    private void assertMark(long epoch, long offset) {
        assertThat(client.ask("INFO", "replication").text().lines())
                .contains("supervision_epoch:" + epoch, "supervision_start_offset:" + offset)
                .contains("master_repl_offset:" + offset, "supervision_confirmed:0");
    }
}
