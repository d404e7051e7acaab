package io.russet.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.app.FakeCheckout.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LauncherTest {
    private FakeCheckout checkout;

    @BeforeEach
    void makeCheckout(@TempDir Path temp) throws IOException {
        checkout = new FakeCheckout(temp);
    }

    /** The console that {@code up} starts outlives its launcher for a moment, and writes files meanwhile. */
    @AfterEach
    void awaitBackgroundProcesses() {
        String directory = checkout.workingDirectory.toString();
        await().pollDelay(Duration.ZERO)
                .until(() -> ProcessHandle.allProcesses()
                        .flatMap(process -> process.info().commandLine().stream())
                        .noneMatch(command -> command.contains(directory)));
    }

    @Test
    void passesArgumentsUnchangedThroughASymbolicLink() throws Exception {
        Path link = Files.createSymbolicLink(checkout.workingDirectory.resolve("link"), Path.of("a checkout/russet"));

        Outcome outcome = FakeCheckout.finish(checkout.start(link, "server", "my redis.conf", "--save", "", "*"));

        assertThat(outcome.out()).endsWith("io.russet.app.Main", "my redis.conf", "--save", "", "*");
    }

    @Test
    void upMakesItsDataDirectory() throws Exception {
        Path data = checkout.workingDirectory.resolve("my data");

        assertThat(checkout.run("up", "standalone", "--dir", "my data").out()).endsWith("--dir", data.toString());
        assertThat(data).isDirectory();
    }

    @Test
    void upPrintsTheSamePasswordEachTimeAndRunsAsWellWithoutTheConsole() throws Exception {
        String port = Integer.toString(RunningNode.freePort());
        String line = checkout.run("up", "--admin-port", port).out().get(0);

        assertThat(line).matches("The console is at http://127.0.0.1:" + port + "\\. .* password is \\w{40}");
        assertThat(checkout.run("up", "--admin-port", port).out()).startsWith(line);
        assertThat(checkout.run("up", "--admin-port", "0").out())
                .contains("io.russet.app.Main")
                .noneMatch(word -> word.contains("console"));
        assertThat(checkout.run("up", "--admin-port", "8379").err())
                .singleElement()
                .asString()
                .contains("8379 is in use");
    }

    @Test
    void buildsAgainOnlyWhenAMainSourceChanges() throws Exception {
        checkout.run("server");
        checkout.setTimes(30);
        checkout.write("data-node/server/src/test/java/NodeTest.java", "");
        checkout.run("server");
        assertThat(checkout.builds()).hasSize(1);

        checkout.write(FakeCheckout.SOURCE, "second");

        assertThat(checkout.run("server").jar().resolveSibling("lib/server.jar"))
                .hasContent("second");
    }

    @Test
    void aSentinelGetsItsArgumentsAndAClassArchiveOfItsOwn() throws Exception {
        Outcome outcome = checkout.run("sentinel", "my sentinel.conf", "--port", "1");

        assertThat(outcome.out())
                .endsWith("io.russet.sentinel.app.Main", "my sentinel.conf", "--port", "1")
                .contains("-XX:SharedArchiveFile=" + outcome.jar().resolveSibling("russet-sentinel-17.jsa"));
        assertThat(checkout.run("server").out()).anyMatch(option -> option.endsWith("russet-data-node-17.jsa"));
        assertThat(checkout.builds()).hasSize(1);
    }

    @Test
    void aChangeToTheSentinelBuildsForItAndTheBenchButNotForANode() throws Exception {
        checkout.run("bench");
        checkout.run("sentinel");
        checkout.run("bench");
        checkout.setTimes(30);
        checkout.write(FakeCheckout.SENTINEL_SOURCE, "second");
        checkout.run("server");
        assertThat(checkout.builds()).hasSize(1);

        checkout.run("bench");
        assertThat(checkout.builds()).hasSize(2);

        checkout.setTimes(30);
        checkout.write(FakeCheckout.SENTINEL_SOURCE, "third");
        checkout.run("sentinel");
        assertThat(checkout.builds()).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource({"server", "sentinel"})
    void namesAreLookedUpAnewEachTime(String service) throws Exception {
        String security = checkout.run(service).out().stream()
                .filter(option -> option.startsWith("-Djava.security.properties="))
                .findFirst()
                .orElseThrow();
        checkout.write("Lookups.java", """
                class Lookups {
                    public static void main(String[] args) throws Exception {
                        for (String line : new String[] {"", "127.0.0.2 member", "127.0.0.3 member"}) {
                            java.nio.file.Files.writeString(java.nio.file.Path.of("hosts"), line);
                            try {
                                System.out.println(java.net.InetAddress.getByName("member").getHostAddress());
                            } catch (java.net.UnknownHostException e) {
                                System.out.println("unknown");
                            }
                        }
                    }
                }
                """);
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");

        Outcome outcome = FakeCheckout.finish(
                checkout.start(java, security, "-Djdk.net.hosts.file=hosts", "a checkout/Lookups.java"));

        assertThat(outcome.out()).containsExactly("unknown", "127.0.0.2", "127.0.0.3");
    }

    @Test
    void upSentinelRefusesTooLittleMemoryForSix() throws Exception {
        checkout.environment.put("RUSSET_MEMORY", "1g");

        assertThat(checkout.run("up", "sentinel").err())
                .singleElement()
                .asString()
                .contains("at least 1536 MB");
        assertThat(checkout.workingDirectory.resolve("data")).doesNotExist();
    }

    @Test
    void buildsAgainWhenASourceIsDeleted() throws Exception {
        checkout.write("data-node/server/src/main/java/Old.java", "");
        checkout.run("server");
        checkout.setTimes(30);

        Files.delete(checkout.home.resolve("data-node/server/src/main/java/Old.java"));
        checkout.run("server");

        assertThat(checkout.builds()).hasSize(2);
    }

    @Test
    void launchersStartedTogetherShareOneBuild() throws Exception {
        for (Process process : List.of(checkout.start("server"), checkout.start("server"), checkout.start("server"))) {
            assertThat(FakeCheckout.finish(process).status()).isZero();
        }

        assertThat(checkout.builds()).hasSize(1);
    }

    @Test
    void takesOverTheLockOfALauncherThatWasKilled() throws Exception {
        Process gone = checkout.start("--help");
        FakeCheckout.finish(gone);
        Files.createDirectories(checkout.home.resolve(".russet"));
        Files.createSymbolicLink(checkout.home.resolve(".russet/lock"), Path.of(Long.toString(gone.pid())));

        assertThat(checkout.run("server").status()).isZero();
    }

    @Test
    void aRunningNodeKeepsItsJarsUntilItStops() throws Exception {
        Process running = checkout.start("server");
        await().until(() -> running.getInputStream().available() > 0);
        checkout.setTimes(30);
        checkout.write(FakeCheckout.SOURCE, "second");
        checkout.run("server");

        Path library = FakeCheckout.finish(running).jar().resolveSibling("lib/server.jar");
        assertThat(library).hasContent("first");

        checkout.run("server");
        assertThat(library).doesNotExist();
    }

    @Test
    void aFailedBuildShowsWhyAndStartsNothing() throws Exception {
        checkout.script("mvnw", "echo 'Node.java:1: error'; exit 1\n");

        Outcome outcome = checkout.run("server");

        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err()).endsWith("Node.java:1: error", "russet: the build failed");
    }

    @Test
    void noBuildRunsWhatWasLastBuilt() throws Exception {
        checkout.run("server");
        checkout.setTimes(30);
        checkout.write(FakeCheckout.SOURCE, "second");
        checkout.environment.put("RUSSET_NO_BUILD", "1");

        assertThat(checkout.run("server").jar().resolveSibling("lib/server.jar"))
                .hasContent("first");
    }

    @Test
    void aClassArchiveIsRecordedByABuildOrOnRequestForEachJava() throws Exception {
        assertThat(checkout.run("server").out()).anyMatch(option -> option.startsWith("-XX:SharedArchiveFile="));

        checkout.environment.put("RUSSET_JAVA_HOME", checkout.jdk("25").toString());
        assertThat(checkout.run("server").out()).noneMatch(option -> option.startsWith("-XX:SharedArchiveFile="));

        assertThat(checkout.run("prepare").status()).isZero();
        assertThat(checkout.run("server").out()).anyMatch(option -> option.startsWith("-XX:SharedArchiveFile="));
    }

    @Test
    void analyzeAsksForNoProgressBarWithoutATerminal() throws Exception {
        assertThat(checkout.run("analyze", "--csv", "my dump.rdb").out())
                .endsWith("io.russet.app.Checks", "analyze", "--csv", "my dump.rdb");
    }

    @Test
    void benchIsToldWhereTheLauncherIs() throws Exception {
        assertThat(checkout.run("bench", "--quick").out())
                .contains("-Drusset.launcher=" + checkout.home.resolve("russet"))
                .endsWith("io.russet.systemtests.bench.Bench", "--quick");
    }

    @Test
    void takesTheNewestJavaUnlessToldWhich() throws Exception {
        Path newest = checkout.jdk("99.0.1");
        checkout.environment.put("JAVA_HOME", newest.toString());
        assertThat(checkout.run("server").out().get(0)).endsWith("jdk 17.0.15/bin/java");

        checkout.environment.remove("RUSSET_JAVA_HOME");
        assertThat(checkout.run("server").out().get(0)).isEqualTo(newest + "/bin/java");
    }

    @Test
    void refusesAJavaThatIsTooOld() throws Exception {
        checkout.environment.put("RUSSET_JAVA_HOME", checkout.jdk("1.8.0_452").toString());

        assertThat(checkout.run("server").err()).singleElement().asString().endsWith("Java 17 or newer is needed");
    }

    @ParameterizedTest
    @CsvSource({"512m, 512", "2G, 2048", "64gb, 65536", "1Gi, 1024"})
    void heapAndDataFitInTheMemoryGiven(String setting, long totalMb) throws Exception {
        checkout.environment.put("RUSSET_MEMORY", setting);

        List<String> options = checkout.run("server").out();

        assertThat(megabytes(options, "-Xmx") + megabytes(options, "-XX:MaxDirectMemorySize="))
                .isBetween(totalMb - totalMb / 128 - 256, totalMb - totalMb / 512 - 64);
    }

    @ParameterizedTest
    @CsvSource({"lots, such as 512m", "512, such as 512m", "100m, at least 256 MB"})
    void refusesAnUnusableMemorySetting(String setting, String advice) throws Exception {
        checkout.environment.put("RUSSET_MEMORY", setting);

        assertThat(checkout.run("server").err()).singleElement().asString().contains(advice);
    }

    @ParameterizedTest
    @CsvSource({
        "0::/pod/node, pod/node/memory.max, 536870912, 512",
        "0::/pod/node, pod/memory.max, 536870912, 512",
        "0::/, memory.max, max, 4096",
        "4:memory:/docker/abc, memory/memory.limit_in_bytes, 1073741824, 1024",
        "4:memory:/, memory/memory.limit_in_bytes, 9223372036854771712, 4096"
    })
    void obeysTheControlGroupsLimit(String membership, String file, String limit, String expectedMb) throws Exception {
        checkout.write("membership", membership + "\n");
        checkout.write("cgroup/" + file, limit + "\n");
        String script = "cd 'a checkout'; . launcher/memory.sh; memory_mb=4096;"
                + " apply_cgroup_limits membership cgroup; echo $memory_mb";

        assertThat(FakeCheckout.finish(checkout.start(Path.of("bash"), "-euc", script))
                        .out())
                .containsExactly(expectedMb);
    }

    @Test
    void theUsersJvmOptionsComeLast() throws Exception {
        checkout.environment.put("RUSSET_JAVA_OPTS", "-Xmx1g  -Xlog:gc*");

        assertThat(checkout.run("server").out()).containsSequence("-Xmx1g", "-Xlog:gc*", "-cp");
    }

    @ParameterizedTest
    @CsvSource({
        "up sentinel --port, --port needs a number",
        "up sentinel --port 6379x, expected a number from 1 to 43533",
        "up sentinel --port=43534, expected a number from 1 to 43533",
        "prepare all, russet: 'prepare' takes",
        "up cluster --port 60000, expected a number from 1 to 55530",
        "up --dir, --dir needs a directory",
        "up --port 1, use 'russet server'",
        "serve, unknown command 'serve'"
    })
    void whatItCannotDoIsOneLine(String command, String message) throws Exception {
        Outcome outcome = checkout.run(command.split(" "));

        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err()).singleElement().asString().contains(message);
        assertThat(checkout.builds()).isEmpty();
    }

    private static long megabytes(List<String> options, String prefix) {
        String option =
                options.stream().filter(o -> o.startsWith(prefix)).findFirst().orElseThrow();
        return Long.parseLong(option.substring(prefix.length(), option.length() - 1));
    }
}
