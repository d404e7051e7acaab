package io.russet.systemtests.clients;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.support.Installed;
import io.russet.systemtests.support.NodeFixture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RedisToolsTest extends NodeFixture {
    @Test
    void cliShowsRepliesInBothProtocols() {
        String script = "HSET user name \"Ada L\"\nHGETALL user\nGET user\n";

        assertThat(run("redis-cli", script, "--no-raw")).isEqualTo("""
                (integer) 1
                1) "name"
                2) "Ada L"
                (error) WRONGTYPE Operation against a key holding the wrong kind of value
                """);
        assertThat(run("redis-cli", "", "--no-raw -3 HGETALL user")).isEqualTo("1# \"name\" => \"Ada L\"\n");
    }

    @Test
    void cliSignsInAndSelectsADatabase() {
        configure("requirepass", "secret");

        assertThat(run("redis-cli", "", "--no-auth-warning -a secret -n 3 SET k v"))
                .isEqualTo("OK\n");
        admin.call("SELECT", 3);
        assertReply(admin.call("GET", "k"), "`v`");
    }

    @Test
    void cliLoadsScansAndSizesKeys() {
        StringBuilder input = new StringBuilder("RPUSH queue a b c\r\n");
        for (int i = 0; i < 2000; i++) {
            input.append("SET key:").append(i).append(" value\r\n");
        }

        assertThat(run("redis-cli", input.toString(), "--pipe")).contains("errors: 0, replies: 2001");
        assertThat(run("redis-cli", "", "--scan --pattern key:*").lines().distinct())
                .hasSize(2000);
        assertThat(run("redis-cli", "", "--bigkeys")).contains("queue", "has 3 items", "Sampled 2001 keys");
        assertThat(run("redis-cli", "", "--memkeys")).contains("Sampled 2001 keys");
    }

    @Test
    void benchmarkRunsItsWholeDefaultSuite() {
        String output = run("redis-benchmark", "", "-n 200 -c 5 -P 4 --csv");

        assertThat(output)
                .contains("PING_INLINE", "\"SET\"", "ZPOPMIN", "LRANGE_600", "MSET")
                .doesNotContainIgnoringCase("error")
                .doesNotContainIgnoringCase("warning");
        assertThat(Long.parseLong(admin.call("GET", "counter:__rand_int__").text()))
                .isGreaterThanOrEqualTo(200);
    }

    private String run(String tool, String input, String options) {
        List<String> command = new ArrayList<>(
                List.of(Installed.program(tool, "redis-tools").toString(), "-h", "127.0.0.1", "-p", "" + node.port()));
        command.addAll(List.of(options.split(" ")));
        return ChildProcess.run(command, input, Duration.ofSeconds(60));
    }
}
