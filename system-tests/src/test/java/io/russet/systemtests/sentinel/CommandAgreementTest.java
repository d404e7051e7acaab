package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Kind.RUSSET;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.Report;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same requests to a Sentinel of ours and to one of Redis's, each in a group of the same shape. */
class CommandAgreementTest {
    @RegisterExtension
    static final Groups GROUPS = new Groups();

    private static Group ours;
    private static Group theirs;

    @BeforeAll
    static void start() {
        ours = GROUPS.of(REDIS.nodes(2), RUSSET.sentinels(2)).downAfter(30_000).start();
        theirs = GROUPS.of(REDIS.nodes(2), REDIS.sentinels(2)).downAfter(30_000).start();
        // Until its first hello, Redis shows no run id for a Sentinel that it knows from its file.
        for (Group group : List.of(ours, theirs)) {
            eventually(() -> assertThat(
                            Report.ofSentinels(group.sentinel(0)).get(0).text("runid"))
                    .hasSize(40));
        }
    }

    @ParameterizedTest(name = "RESP{0}")
    @ValueSource(ints = {2, 3})
    void repliesAndErrorsAreRediss(int protocol) throws IOException {
        SoftAssertions softly = new SoftAssertions();
        try (RespClient toOurs = ours.sentinel(0).connect();
                RespClient toTheirs = theirs.sentinel(0).connect();
                InputStream script = getClass().getResourceAsStream("commands.txt")) {
            toOurs.call("HELLO", protocol);
            toTheirs.call("HELLO", protocol);
            for (String line : new String(script.readAllBytes(), UTF_8).lines().toList()) {
                if (!line.isEmpty() && !line.startsWith("#")) {
                    softly.assertThat(shape(ours, toOurs, line)).as(line).isEqualTo(shape(theirs, toTheirs, line));
                }
            }
        }
        softly.assertAll();
    }

    @Test
    void infoHasRedissSectionsAndItsSentinelFields() {
        assertThat(lines(ours, "INFO").filter(line -> line.startsWith("#")))
                .containsExactlyElementsOf(lines(theirs, "INFO")
                        .filter(line -> line.startsWith("#"))
                        .toList());
        assertThat(lines(ours, "INFO sentinel"))
                .containsSubsequence(lines(theirs, "INFO sentinel").toList());
        assertThat(ours.sentinel(0).info("server").text("redis_mode")).isEqualTo("sentinel");
        assertThat(ours.sentinel(0).call("HELLO", 3).toString()).contains("\"mode\": \"sentinel\"");
    }

    @Test
    void helpNamesEverySubcommandThatRedissDoes() {
        assertThat(subcommands(ours)).containsAll(subcommands(theirs)).contains("CKQUORUM");
    }

    @Test
    void infoCacheHoldsEachNodesLastInfoWithItsAge() {
        assertThat(infoCache(ours)).isEqualTo(infoCache(theirs)).contains("role:master", "role:slave");
    }

    private static String infoCache(Group group) {
        return group.sentinel(0)
                .call("SENTINEL", "INFO-CACHE", Group.NAME)
                .toString()
                .replaceAll("\\[\\d+, \"[^\"]*?(role:\\w+)[^\"]*\"]", "[<age>, $1]");
    }

    private static List<String> subcommands(Group group) {
        return group.sentinel(0).call("SENTINEL", "HELP").items().stream()
                .map(line -> line.text().split(" ")[0])
                .filter(word -> word.matches("[A-Z-]+"))
                .toList();
    }

    private static Stream<String> lines(Group group, String command) {
        Shapes shapes = new Shapes(group);
        return shapes.of(group.sentinel(0).call(shapes.command(command)).text()).lines();
    }

    private static String shape(Group group, RespClient client, String line) {
        Shapes shapes = new Shapes(group);
        return shapes.of(client.call(shapes.command(line)));
    }
}
