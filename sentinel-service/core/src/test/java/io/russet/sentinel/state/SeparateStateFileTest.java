package io.russet.sentinel.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.config.FileText;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.SavedState;
import io.russet.sentinel.model.Setting;
import io.russet.server.disk.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeparateStateFileTest {
    private static final String ID = "0e35a48813d049a1357743567f27c1d6308a5f9c";
    private static final String OTHER_ID = "57c5285db6c6c82fc1b77a66230ef0125662bdf4";

    private Path path;
    private StateStore file;

    @BeforeEach
    void nameFile(@TempDir Path directory) {
        path = directory.resolve("sentinel.state");
        file = new SeparateStateFile(path, Disk.system());
    }

    @Test
    void withoutAFileTheConfigurationIsTheState() {
        SavedState state = file.resume(read(ID, "sentinel monitor m first 1 2"));

        assertThat(state.id()).isEqualTo(ID);
        assertThat(state.groups().get("m").primary()).isEqualTo(new Address("first", 1));
        assertThat(state.groups().get("m").leaderEpoch()).isEqualTo(SavedState.NO_SEAT);
    }

    @Test
    void whatWasLearntComesFromTheFileAndAllSettingsFromTheConfiguration() throws IOException {
        file.save(read(ID, """
                sentinel monitor m promoted 2 2
                sentinel auth-pass m secret
                sentinel sentinel-pass secret
                sentinel down-after-milliseconds m 1000
                sentinel config-epoch m 4
                sentinel leader-epoch m 6
                sentinel known-replica m first 1
                sentinel monitor dropped other 3 2
                """), true);

        SavedState state =
                file.resume(read(OTHER_ID, "sentinel monitor m first 1 3\nsentinel failover-timeout m 9000"));

        assertThat(path).content().doesNotContain("secret");
        assertThat(state.id()).isEqualTo(ID);
        assertThat(state.currentEpoch()).isEqualTo(6);
        assertThat(state.groups()).containsOnlyKeys("m");
        SavedState.Group group = state.groups().get("m");
        assertThat(group.primary()).isEqualTo(new Address("promoted", 2));
        assertThat(group.replicas()).containsExactly(new Address("first", 1));
        assertThat(List.of(group.configEpoch(), group.leaderEpoch())).containsExactly(4L, 6L);
        assertThat(group.settings().changed()).isEqualTo(Map.of(Setting.QUORUM, "3", Setting.FAILOVER_TIMEOUT, "9000"));
    }

    @Test
    void anotherKindOfFileIsRefused() throws IOException {
        Files.writeString(path, "port 26379\n");

        assertThatThrownBy(() -> file.resume(read(ID, "")))
                .hasMessageContainingAll("sentinel.state:1", "only 'sentinel' lines");
    }

    private static SavedState read(String id, String text) {
        return StateReader.read(
                FileText.lines("sentinel.conf", text.getBytes(ISO_8859_1)), script -> true, options -> id);
    }
}
