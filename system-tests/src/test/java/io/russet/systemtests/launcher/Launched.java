package io.russet.systemtests.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.admin.AdminClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the real launcher on the JDK of the tests, with what was last built. */
final class Launched {
    static final Duration PATIENCE = Duration.ofSeconds(120);

    private Launched() {}

    static ChildProcess russet(Object... arguments) {
        List<String> command = new ArrayList<>(List.of(System.getProperty("russet.launcher")));
        Stream.of(arguments).map(Object::toString).forEach(command::add);
        return ChildProcess.start(
                command,
                Map.of(
                        "RUSSET_NO_BUILD",
                        "1",
                        "RUSSET_MEMORY",
                        "3g",
                        "RUSSET_JAVA_HOME",
                        System.getProperty("java.home"),
                        "RUSSET_JAVA_OPTS",
                        Servers.SHORT_LIVED),
                "");
    }

    /** Returns the first match in its output. */
    static MatchResult awaitOutput(ChildProcess process, String pattern) {
        await().atMost(PATIENCE)
                .failFast(() -> assertThat(process.handle().isAlive())
                        .as(process.output())
                        .isTrue())
                .untilAsserted(() -> assertThat(process.output()).containsPattern(pattern));
        return Pattern.compile(pattern)
                .matcher(process.output())
                .results()
                .findFirst()
                .orElseThrow();
    }

    static Resp call(int port, Object... command) {
        try (RespClient client = RespClient.connect(port)) {
            return client.call(command);
        }
    }

    static ServerSocket occupy(int port) throws IOException {
        return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    }

    /** The first of so many ports in a row that are free, as are those at each offset from them. */
    static int freePorts(int from, int to, int count, int... offsets) {
        return ThreadLocalRandom.current()
                .ints(100, from, to)
                .filter(first -> IntStream.of(offsets)
                        .flatMap(offset -> IntStream.range(first + offset, first + offset + count))
                        .allMatch(Launched::isFree))
                .findFirst()
                .orElseThrow();
    }

    private static boolean isFree(int port) {
        try {
            occupy(port).close();
            return true;
        } catch (IOException taken) {
            return false;
        }
    }

    /** Signs in at the address and with the password that the launcher prints, once it answers. */
    static AdminClient admin(ChildProcess launcher) {
        MatchResult line = awaitOutput(launcher, "console is at http://127.0.0.1:(\\d+).* its password is (\\w+)");
        AdminClient client = new AdminClient(Integer.parseInt(line.group(1))).as("admin", line.group(2));
        await().atMost(PATIENCE)
                .ignoreExceptions()
                .until(() -> client.call("GET", "session").status() == 200);
        return client;
    }
}
