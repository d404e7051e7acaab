package io.russet.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.russet.protocol.client.RespClient;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LifecycleTest {
    private static final String LOG_LINE = "\\d+:[A-Z] \\d\\d \\w{3} \\d{4} [\\d:.]{12} [-.*#] .*";

    @TempDir
    Path directory;

    @Test
    void sigtermStopsCleanlyAndRemovesThePidFile() throws Exception {
        try (RunningNode node = new RunningNode(directory, "--pidfile", "node.pid")) {
            node.awaitHttp();
            assertThat(directory.resolve("node.pid")).hasContent(Long.toString(node.pid()));

            node.signal("TERM");

            assertThat(node.exitStatus()).isZero();
            assertThat(directory.resolve("node.pid")).doesNotExist();
            assertThat(node.output()).allMatch(line -> line.matches(LOG_LINE));
        }
    }

    @Test
    void sigtermStopsCleanlyWhileSpringIsStarting() throws Exception {
        try (RunningNode node = new RunningNode(directory)) {
            node.awaitPing();

            node.signal("TERM");

            assertThat(node.exitStatus()).isZero();
            assertThat(node.output()).allMatch(line -> line.matches(LOG_LINE));
        }
    }

    @Test
    void sighupIsIgnoredAndSigintStopsCleanly() throws Exception {
        assumeFalse(childrenIgnoreSigint(), "a background job's children never see SIGINT");
        try (RunningNode node = new RunningNode(directory, "--http-port", "0")) {
            node.awaitPing();

            node.signal("HUP");
            assertThat(node.call("PING").text()).isEqualTo("PONG");
            node.signal("INT");

            assertThat(node.exitStatus()).isZero();
            assertThat(node.output()).anyMatch(line -> line.contains("Received SIGINT"));
        }
    }

    @Test
    void theShutdownCommandEndsTheProcess() throws Exception {
        try (RunningNode node = new RunningNode(directory, "--pidfile", "node.pid")) {
            node.awaitHttp();

            try (RespClient client = RespClient.connect(node.port)) {
                client.send("SHUTDOWN", "NOSAVE").flush();
                assertThat(node.exitStatus()).isZero();
            }

            assertThat(directory.resolve("node.pid")).doesNotExist();
        }
    }

    @Test
    void leavesAPidFileThatASuccessorHasTakenOver() throws Exception {
        try (RunningNode node = new RunningNode(directory, "--pidfile", "node.pid")) {
            node.awaitHttp();
            Files.writeString(directory.resolve("node.pid"), "1\n");

            node.signal("TERM");

            assertThat(node.exitStatus()).isZero();
            assertThat(directory.resolve("node.pid")).hasContent("1");
        }
    }

    @Test
    void anUnwritablePidFileIsOnlyAWarning() throws Exception {
        try (RunningNode node = new RunningNode(directory, "--pidfile", "missing/node.pid", "--http-port", "0")) {
            node.awaitOutput("missing/node.pid: No such file or directory");

            assertThat(node.call("PING").text()).isEqualTo("PONG");
        }
    }

    @Test
    void aBadDirectiveIsOneLine() throws Exception {
        Files.writeString(directory.resolve("redis.conf"), "hz 10\nmaxmemory 2 gigs\n");
        try (RunningNode node = new RunningNode(directory, "redis.conf")) {
            assertThat(node.exitStatus()).isEqualTo(1);
            assertThat(node.output()).singleElement().asString().contains("redis.conf:2", "maxmemory");
        }
    }

    @Test
    void aTakenPortIsOneLine() throws Exception {
        try (ServerSocket taken = RunningNode.occupy(RunningNode.freePort());
                RunningNode node = new RunningNode(directory, taken.getLocalPort(), Map.of(), "--logfile", "log")) {
            assertThat(node.exitStatus()).isEqualTo(1);
            assertThat(node.output()).singleElement().asString().contains(":" + node.port, "in use");
        }
    }

    @Test
    void aTakenHttpPortThatWasAskedForIsOneLine() throws Exception {
        try (ServerSocket taken = RunningNode.occupy(0);
                RunningNode node = new RunningNode(
                        directory, "--http-port", Integer.toString(taken.getLocalPort()), "--logfile", "log")) {
            assertThat(node.exitStatus()).isEqualTo(1);
            assertThat(node.output()).singleElement().asString().contains(":" + taken.getLocalPort(), "in use");
        }
    }

    @Test
    void aTakenDefaultHttpPortIsOnlyAWarning() throws Exception {
        try (ServerSocket taken = RunningNode.occupy(RunningNode.freePort() + 2000);
                RunningNode node = new RunningNode(directory, taken.getLocalPort() - 2000, Map.of())) {
            node.awaitOutput("Could not listen for HTTP on 127.0.0.1:" + taken.getLocalPort());

            assertThat(node.call("PING").text()).isEqualTo("PONG");
        }
    }

    @Test
    void versionAndHelpStartNoNode() throws Exception {
        try (RunningNode version = new RunningNode(directory, "--version");
                RunningNode help = new RunningNode(directory, "--help")) {
            assertThat(version.exitStatus()).isZero();
            assertThat(version.output()).singleElement().asString().startsWith("Russet ");
            assertThat(help.exitStatus()).isZero();
            assertThat(help.output().get(0)).startsWith("Usage: russet server");
        }
    }

    private static boolean childrenIgnoreSigint() throws IOException, InterruptedException {
        return new ProcessBuilder("sh", "-c", "kill -INT $$").start().waitFor() == 0;
    }
}
