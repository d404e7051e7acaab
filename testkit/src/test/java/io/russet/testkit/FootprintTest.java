package io.russet.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In a JVM of its own, with no flags, so that every thread and every line of output is the testkit's. */
class FootprintTest {
    @Test
    void printsNothingAndLeavesNoThreadAndNoFile(@TempDir Path scratch) throws Exception {
        Path temporary = Files.createDirectory(scratch.resolve("a directory's name"));
        Path output = scratch.resolve("output");
        Process jvm = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        System.getProperty("java.class.path"),
                        User.class.getName())
                .directory(temporary.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(jvm.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            jvm.destroyForcibly();
        }

        assertThat(Files.readString(output)).isEqualToIgnoringNewLines("left: []");
        assertThat(temporary).isEmptyDirectory();
    }

    static final class User {
        public static void main(String[] args) {
            Set<Thread> before = Thread.getAllStackTraces().keySet();
            try (RussetNode node = RussetNode.start("appendonly yes")) {
                Calls.call(node, "SET", "large", "x".repeat(5_000_000));
                Calls.call(node, "SAVE");
                node.restart();
            }
            try {
                RussetGroup.builder().sentinelDirectives("no-such-directive 1").start();
            } catch (IllegalArgumentException expected) {
                // The nodes had already started.
            }
            try (RussetGroup group = RussetGroup.start()) {
                group.failOver();
                group.replicas().get(0).restart();
            }
            try (RussetCluster cluster = RussetCluster.builder().shards(1).start()) {
                cluster.failOver("key");
            }
            System.out.println("left: "
                    + Thread.getAllStackTraces().keySet().stream()
                            .filter(thread -> !before.contains(thread))
                            .toList());
        }
    }
}
