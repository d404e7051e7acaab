package io.russet.installtests.image;

import static io.russet.installtests.support.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.installtests.support.Image;
import io.russet.installtests.support.Project;
import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testcontainers.containers.Container;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.utility.MountableFile;

/** In a container with Java and bash alone, so that nothing of the checkout can help, and its ports are free. */
@Tag("containers")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ArchiveTest {
    private static final String DIRECTORY = "/opt/my programs";

    private final GenericContainer<?> machine = new GenericContainer<>(Image.BASE)
            .withCopyFileToContainer(MountableFile.forHostPath(Project.HOME.resolve(Project.ARCHIVE)), "/russet.tar.gz")
            .withEnv("RUSSET_JAVA_OPTS", Image.SHORT_LIVED)
            .withCommand("sleep", "1800");

    @BeforeAll
    void unpack() throws Exception {
        machine.start();
        shell("tar -xzf /russet.tar.gz");
    }

    @AfterAll
    void remove() {
        machine.stop();
    }

    @ParameterizedTest
    @CsvSource({
        "standalone, Ready to accept connections, 6379, 0",
        "sentinel, The group mymaster is ready, 6379, 2",
        "cluster, The cluster is ready, 7001, 1"
    })
    void upRunsFromAPathWithASpace(String topology, String ready, int port, int replicas) throws Exception {
        String launcher = "'" + DIRECTORY + "/russet-" + Project.VERSION + "/russet'";
        shell("(" + launcher + " up " + topology + " & echo $! >pid; wait $!; echo \"ended with $?\") >log 2>&1 &");
        try {
            eventually(() -> assertThat(shell("cat log")).contains(ready));
            assertThat(shell(launcher + " smoke-test --russet.address=127.0.0.1:" + port + " --russet.replicas="
                            + replicas))
                    .contains("took a key");
            eventually(() -> shell(launcher + " probe 8080"));
        } finally {
            shell("kill $(<pid)");
        }
        eventually(() -> assertThat(shell("cat log")).contains("ended with 0"));
        eventually(() -> shell("! " + launcher + " probe 8080"));
        assertThat(shell("find data/" + topology + " -name dump.rdb")).isNotBlank();
    }

    private String shell(String script) throws IOException, InterruptedException {
        Container.ExecResult result =
                machine.execInContainer("bash", "-c", "mkdir -p \"$0\" && cd \"$0\" || exit; " + script, DIRECTORY);
        assertThat(result.getExitCode()).as("%s: %s", script, result).isZero();
        return result.getStdout();
    }
}
