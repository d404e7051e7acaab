package io.russet.server.persistence;

import static io.russet.server.disk.FaultyDisk.names;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.disk.FaultyDisk;
import io.russet.server.disk.NodeOnDisk;
import io.russet.server.engine.TestClient;
import io.russet.server.engine.TestNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SaveTest extends NodeOnDisk {
    @Test
    void fileIsWrittenUnderAnotherNameThenSyncedThenRenamedAndThenItsDirectoryIsSynced() {
        start();
        List<String> steps = new CopyOnWriteArrayList<>();
        disk.watcher = (action, path) -> {
            if (!action.equals("open")) {
                steps.add(action + (path.equals(directory) ? " directory " : " file ") + names(directory));
            }
        };

        assertThat(client.await("set k v", "save")).isEqualTo("+OK +OK");

        assertThat(steps.stream().distinct())
                .containsExactly(
                        "write file [temp-save-dump.rdb]",
                        "sync file [temp-save-dump.rdb]",
                        "sync directory [dump.rdb]");
    }

    @Test
    void ruleNeedsBothItsSecondsAndItsChanges() {
        start("--save", "100 1 10 3");
        client.call("set a 1", "set b 1");
        node.advanceMs(50_000);
        assertThat(client.info("rdb_bgsave_in_progress")).isEqualTo("0");
        assertThat(names(directory)).isEmpty();

        client.call("set c 1");
        client.awaitInfo("rdb_saves", 1);
        assertThat(client.info("rdb_changes_since_last_save")).isEqualTo("0");
        assertThat(client.ask("lastsave").number()).isGreaterThanOrEqualTo(TestNode.START_MS / 1000 + 50);

        client.call("mset a 2 b 2 c 2");
        node.advanceMs(5000);
        assertThat(client.info("rdb_bgsave_in_progress")).isEqualTo("0");
        assertThat(client.info("rdb_saves")).isEqualTo("1");
        client.awaitInfo("rdb_saves", 2);
    }

    @Test
    void changesDuringASaveAreNotInItAndStillCountAsUnsaved() {
        start();
        disk.writesWait = true;
        assertThat(client.call("set k old", "bgsave", "set k new", "set more 1", "bgsave", "save"))
                .isEqualTo("+OK +Background saving started +OK +OK -ERR Background save already in progress"
                        + " -ERR Background save already in progress");
        disk.writesWait = false;
        client.awaitInfo("rdb_saves", 1);
        assertThat(client.info("rdb_changes_since_last_save")).isEqualTo("2");

        start();
        assertThat(client.call("get k", "dbsize")).isEqualTo("$3 old :1");
    }

    @Test
    void saveHoldsUpOnlyItsCaller() {
        start();
        disk.syncsWait = true;
        assertThat(client.call("save")).isEmpty();
        assertThat(node.connect().call("set k v")).isEqualTo("+OK");
        disk.syncsWait = false;
        assertThat(client.awaitReplies()).isEqualTo("+OK");
    }

    @ParameterizedTest
    @ValueSource(strings = {"No space left on device", "Input/output error"})
    void failedSaveKeepsTheOldFileAndRefusesWritesUntilTheDiskRecovers(String cause) throws IOException {
        start("--save", "3600 1");
        client.await("set k old", "save");
        byte[] old = Files.readAllBytes(directory.resolve("dump.rdb"));
        disk.room.set(cause.contains("space") ? 20 : FaultyDisk.ROOMY);
        disk.syncsFail = !cause.contains("space");

        client.call("set k new", "bgsave");
        client.awaitInfo("rdb_last_bgsave_status", "err");

        assertThat(client.call("set k refused")).startsWith("-MISCONF").endsWith(cause);
        assertThat(client.call("ping")).startsWith("-MISCONF");
        assertThat(client.call("get k")).isEqualTo("$3 new");
        assertThat(names(directory)).containsExactly("dump.rdb");
        assertThat(directory.resolve("dump.rdb")).hasBinaryContent(old);

        disk.room.set(FaultyDisk.ROOMY);
        disk.syncsFail = false;
        client.awaitInfo("rdb_last_bgsave_status", "ok");
        assertThat(client.call("set other 1")).isEqualTo("+OK");
        start();
        assertThat(client.call("get k")).isEqualTo("$3 new");
    }

    @ParameterizedTest
    @ValueSource(strings = {"stop-writes-on-bgsave-error no", "save \"\""})
    void writesGoOnAfterAFailedSaveIfTheOperatorSaysSo(String setting) {
        start("--save", "3600 1");
        disk.room.set(0);
        client.call("bgsave");
        client.awaitInfo("rdb_last_bgsave_status", "err");

        assertThat(client.call("config set " + setting, "set k v")).isEqualTo("+OK +OK");
    }

    @ParameterizedTest
    @CsvSource({"3600 1, shutdown, 1", "3600 1, shutdown nosave, 0", "'', shutdown, 0", "'', shutdown save, 1"})
    void shutdownSavesIfThereAreRulesUnlessToldOtherwise(String rules, String command, int keys) {
        start("--save", rules);
        client.call("set k v");
        shutDown(command);

        start();
        assertThat(client.ask("dbsize").number()).isEqualTo(keys);
    }

    @Test
    void shutdownSavesWhatChangedSinceARunningSaveBegan() {
        start("--save", "3600 1");
        disk.writesWait = true;
        client.call("set k old", "bgsave", "set k new");
        client.send("shutdown");
        TestClient late = node.connect();
        assertThat(late.call("set k unsaved")).isEmpty();
        disk.writesWait = false;
        node.runUntil(() -> node.stopped, 1);
        assertThat(late.replies()).doesNotContain("+OK");

        start();
        assertThat(client.call("get k")).isEqualTo("$3 new");
    }

    @Test
    void shutdownThatCannotSaveKeepsTheNodeUpUnlessForced() {
        start("--save", "3600 1");
        client.call("set k v");
        disk.room.set(0);

        assertThat(client.await("shutdown")).startsWith("-ERR Errors trying to SHUTDOWN");
        assertThat(node.stopped).isFalse();
        assertThat(client.call("get k")).isEqualTo("$1 v");

        shutDown("shutdown force");
    }

    @Test
    void whatACrashLeftOfASaveIsRemovedAtTheNextStart() throws IOException {
        Files.writeString(directory.resolve("temp-save-dump.rdb"), "REDIS0010");
        start("--save", "3600 1");
        assertThat(names(directory)).isEmpty();
    }
}
