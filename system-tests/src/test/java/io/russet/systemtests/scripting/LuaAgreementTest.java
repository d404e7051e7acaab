package io.russet.systemtests.scripting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Installed;
import io.russet.systemtests.support.Servers;
import io.russet.systemtests.support.SharedServers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same programs in the node, in Lua 5.1 and in Redis. Use {@code -Drusset.programs=N} and {@code -Drusset.seed=N} for a soak. */
@ExtendWith(SharedServers.Extension.class)
class LuaAgreementTest {
    private static final String DESCRIBE = resource("describe.lua");

    @Test
    void theLanguageIsLua51s(SharedServers servers) {
        List<String> programs = withGenerated(lines("language.txt"));
        String each = "for source in io.read('*a'):gmatch('%Z+') do print(describe(source)) end";
        List<String> command = List.of(Installed.program("lua5.1", "lua5.1").toString(), "-e", DESCRIBE + each);

        List<String> expected = ChildProcess.run(command, String.join("\0", programs), Duration.ofMinutes(10))
                .lines()
                .toList();

        assertAgree(programs, describeAll(servers.empty(Servers.node()), programs), expected);
    }

    @Test
    void theLibrariesAreRediss(SharedServers servers) {
        List<String> programs = withGenerated(lines("libraries.txt"));

        assertAgree(
                programs,
                describeAll(servers.empty(Servers.node()), programs),
                describeAll(servers.empty(Servers.oracle()), programs));
    }

    @ParameterizedTest(name = "RESP{0}")
    @ValueSource(ints = {2, 3})
    void scriptsGetRedissRepliesAndErrors(int protocol, SharedServers servers) {
        List<String> scripts = lines("scripts.txt");

        assertAgree(
                scripts,
                evaluateAll(servers.empty(Servers.node()), protocol, scripts),
                evaluateAll(servers.empty(Servers.oracle()), protocol, scripts));
    }

    private static List<String> withGenerated(List<String> written) {
        List<String> all = new ArrayList<>(written);
        long first = Long.getLong("russet.seed", 1);
        for (long seed = first; seed < first + Long.getLong("russet.programs", 500); seed++) {
            Programs programs = new Programs(seed);
            all.addAll(List.of(programs.program(), programs.search(), programs.formatting()));
        }
        return all;
    }

    private static List<String> describeAll(ServerProcess server, List<String> programs) {
        try (RespClient client = server.connect()) {
            return programs.stream()
                    .map(program -> client.call("EVAL", DESCRIBE + "return describe(ARGV[1])", 0, program)
                            .text())
                    .toList();
        }
    }

    private static List<String> evaluateAll(ServerProcess server, int protocol, List<String> scripts) {
        try (RespClient client = server.connect()) {
            client.call("HELLO", protocol);
            return scripts.stream()
                    .map(script -> client.call("EVAL", script, 1, "k", "a", 7).toString())
                    .toList();
        }
    }

    private static void assertAgree(List<String> programs, List<String> actual, List<String> expected) {
        assertThat(expected).hasSameSizeAs(programs);
        List<String> differences = IntStream.range(0, programs.size())
                .filter(i -> !actual.get(i).equals(expected.get(i)))
                .limit(20)
                .mapToObj(
                        i -> "\n" + programs.get(i) + "\n  node:   " + actual.get(i) + "\n  oracle: " + expected.get(i))
                .toList();
        assertThat(differences).isEmpty();
    }

    private static List<String> lines(String name) {
        return resource(name)
                .lines()
                .filter(line -> !line.isEmpty() && !line.startsWith("# "))
                .map(line -> line.replace('¶', '\n'))
                .toList();
    }

    private static String resource(String name) {
        try (InputStream in = LuaAgreementTest.class.getResourceAsStream(name)) {
            // A first line that is a comment would be taken for an option of lua5.1.
            return "\n" + new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
