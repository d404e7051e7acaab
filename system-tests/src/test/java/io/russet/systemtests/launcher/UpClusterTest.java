package io.russet.systemtests.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.CoordinatorApi;
import io.russet.systemtests.process.FreePorts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpClusterTest {
    private final List<ChildProcess> launchers = new ArrayList<>();

    @AfterEach
    void stopAll() {
        for (ChildProcess launcher : launchers) {
            launcher.handle().destroy();
            launcher.awaitExit(Launched.PATIENCE);
            launcher.close();
        }
    }

    @Test
    void itEndsWithThreeShardsThatItsPrintedPasswordCanReshape(@TempDir Path data) {
        int port = Launched.freePorts(6100, 6900, 6, 0, 1080, FreePorts.HTTP_OFFSET, 2080, FreePorts.BUS_OFFSET);
        ChildProcess launcher = Launched.russet(
                "up", "cluster", "--dir", data.resolve("my data"), "--port", port, "--admin-port", FreePorts.next());
        launchers.add(launcher);

        Launched.awaitOutput(launcher, "The cluster is ready, with 3 shards");

        assertThat(Launched.call(port, "CLUSTER", "INFO").text())
                .contains("cluster_state:ok", "cluster_size:3", "cluster_known_nodes:6");
        assertThat(Launched.call(port, "SET", "b", "v").text()).isEqualTo("OK");
        String password =
                Launched.awaitOutput(launcher, "its password is (\\w+)").group(1);
        byte[] shape = "{\"shards\":2,\"replicasPerShard\":2}".getBytes(UTF_8);
        assertThat(new CoordinatorApi(port + 1080)
                        .callAs("admin:" + password, "PUT", "/api/v1/cluster?dryRun=true", shape)
                        .text())
                .contains("\"slotsToMove\":5461");
        assertThat(Launched.admin(launcher).get("cluster").at("/desired/shards").asInt())
                .isEqualTo(3);
        launcher.handle().destroy();
        assertThat(launcher.exitStatus(Launched.PATIENCE)).isZero();
        assertThat(data.resolve("my data/node-1/dump.rdb")).exists();
    }
}
