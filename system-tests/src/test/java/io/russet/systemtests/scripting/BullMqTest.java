package io.russet.systemtests.scripting;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.support.Installed;
import io.russet.systemtests.support.Servers;
import io.russet.systemtests.support.SharedServers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedServers.Extension.class)
class BullMqTest {
    private static final Path PROJECT = Path.of("src/test/bullmq").toAbsolutePath();

    @Test
    void delayedRetriedAndConcurrentJobsRun(SharedServers servers) {
        Path node = Installed.program("node", "nodejs");
        if (!Files.isDirectory(PROJECT.resolve("node_modules/bullmq"))) {
            Installed.missing("BullMQ is not installed: run npm ci in " + PROJECT, "npm");
        }
        List<String> command = List.of(
                node.toString(),
                PROJECT.resolve("jobs.mjs").toString(),
                "" + servers.empty(Servers.node()).port());

        assertThat(ChildProcess.run(command, "", Duration.ofMinutes(2))).contains("all jobs ran");
    }
}
