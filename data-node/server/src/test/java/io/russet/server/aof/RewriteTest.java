package io.russet.server.aof;

import static io.russet.server.disk.FaultyDisk.names;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.disk.FaultyDisk;
import io.russet.server.disk.NodeOnDisk;
import io.russet.server.engine.TestNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RewriteTest extends NodeOnDisk {
    private Path log() {
        return directory.resolve("appendonlydir");
    }

    @Test
    void logIsRewrittenByItselfOnlyWhenItIsLargeAndHasGrown() {
        start("--appendonly", "yes", "--auto-aof-rewrite-min-size", "10000");
        client.await("set k " + "x".repeat(9000));
        node.advanceMs(2000);
        assertThat(client.info("aof_rewrite_in_progress")).isEqualTo("0");
        assertThat(client.info("aof_rewrites")).isEqualTo("1");

        client.await("set k " + "y".repeat(1000));
        client.awaitInfo("aof_rewrites", 2);

        assertThat(names(log()))
                .containsExactly("appendonly.aof.2.base.rdb", "appendonly.aof.2.incr.aof", "appendonly.aof.manifest");
        assertThat(Long.parseLong(client.info("aof_current_size"))).isLessThan(1000);
    }

    @Test
    void eachIncrementSaysWhichDatabaseItBeginsIn() {
        start("--appendonly", "yes");
        client.await("select 3", "incr n", "bgrewriteaof", "incr n");
        client.awaitInfo("aof_rewrites", 2);

        start("--appendonly", "yes");
        assertThat(client.call("dbsize", "select 3", "get n")).isEqualTo(":0 +OK $1 2");
    }

    @Test
    void rewriteAskedForInATransactionHoldsEachOfItsChangesOnce() {
        start("--appendonly", "yes");
        client.await("multi", "incr n", "bgrewriteaof", "incr n", "exec");
        client.awaitInfo("aof_rewrites", 2);

        start("--appendonly", "yes");
        assertThat(client.call("get n")).isEqualTo("$1 2");
    }

    @Test
    void failedRewriteLeavesALogThatStillTakesWrites() {
        start("--appendonly", "yes");
        disk.watcher = (action, path) -> {
            if (action.equals("write") && path.toString().endsWith(".base")) {
                throw new IOException("No space left on device");
            }
        };
        client.await("incr n", "bgrewriteaof");
        client.awaitInfo("aof_last_bgrewrite_status", "err");

        assertThat(client.await("incr n")).isEqualTo(":2");
        assertThat(names(log())).noneMatch(name -> name.startsWith("temp-"));
        start("--appendonly", "yes");
        assertThat(client.call("get n")).isEqualTo("$1 2");
    }

    @Test
    void failureOfAnyOneStepOfARewriteLosesNothingAndIsGotOver() {
        start("--appendonly", "yes", "--appendfsync", "always");
        AtomicInteger stepsLeft = new AtomicInteger(-1);
        disk.watcher = (action, path) -> {
            if (stepsLeft.getAndDecrement() == 0) {
                throw new IOException("Input/output error");
            }
        };
        for (int step = 0; stepsLeft.get() < 0; step++) {
            stepsLeft.set(step);
            client.await("bgrewriteaof");
            client.awaitInfo("aof_rewrite_in_progress", 0);
            client.awaitInfo("aof_last_write_status", "ok");
            int left = stepsLeft.getAndSet(-1);
            assertThat(client.await("incr n")).as("step " + step).isEqualTo(":" + (step + 1));

            start("--appendonly", "yes", "--appendfsync", "always");
            assertThat(client.ask("get", "n").text()).as("step " + step).isEqualTo("" + (step + 1));
            stepsLeft.set(left);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"yes", "no"})
    void crashBeforeAnyStepOfARewriteLosesNothingAndLeavesNothingForGood(String preamble, @TempDir Path copies) {
        start("--appendonly", "yes", "--aof-use-rdb-preamble", preamble);
        client.await("rpush list a b");
        List<Path> crashes = new ArrayList<>();
        disk.watcher = (action, path) -> copyLog(copies, crashes);
        client.await("bgrewriteaof");
        client.awaitInfo("aof_rewrites", 2);
        crash();

        assertThat(crashes).hasSizeGreaterThan(10).allSatisfy(copy -> {
            try (TestNode restarted = TestNode.in(copy, new FaultyDisk(), "--appendonly", "yes")) {
                assertThat(restarted.failure).isNull();
                assertThat(restarted.connect().await("lrange list 0 -1", "bgrewriteaof"))
                        .startsWith("*2 $1 a $1 b ");
                restarted.connect().awaitInfo("aof_rewrites", 1);
                assertThat(names(copy.resolve("appendonlydir")))
                        .filteredOn(name -> !name.equals("appendonly.aof.2.base.aof"))
                        .hasSize(3);
            }
        });
    }

    /** Another worker may rename a file meanwhile. The copy is then of no single moment, and is dropped. */
    private synchronized void copyLog(Path copies, List<Path> crashes) throws IOException {
        Path copy = Files.createTempDirectory(copies, "crash");
        Files.createDirectory(copy.resolve("appendonlydir"));
        List<String> names = names(log());
        try {
            for (String name : names) {
                Files.copy(log().resolve(name), copy.resolve("appendonlydir").resolve(name));
            }
        } catch (NoSuchFileException renamed) {
            return;
        }
        if (names.equals(names(log()))) {
            crashes.add(copy);
        }
    }
}
