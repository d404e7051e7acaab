package io.russet.systemtests.clients;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Installed;
import io.russet.systemtests.support.Servers;
import io.russet.systemtests.support.SharedServers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.resps.CommandDocument;

@ExtendWith(SharedServers.Extension.class)
class CommandDocsTest {
    private ServerProcess node;

    @BeforeEach
    void takeNode(SharedServers servers) {
        node = servers.empty(Servers.node().with("io-threads", 1));
    }

    @Test
    void cliShowsHelpForCommandsSubcommandsAndGroups() {
        String cli = Installed.program("redis-cli", "redis-tools").toString();
        String questions = "help increx\nhelp sort\nhelp topkeys hot\nhelp @bf\nhelp @server\n";

        String help = ChildProcess.run(
                List.of(cli, "-h", "127.0.0.1", "-p", "" + node.port()), questions, Duration.ofSeconds(60));

        assertThat(help.replaceAll("\u001b\\[[\\d;]*m", ""))
                .contains("INCREX key [BYINT integer|BYFLOAT float]", "summary: Adds to a number within bounds")
                .contains("[GET pattern [GET pattern ...]]", "TOPKEYS HOT [COUNT count]", "BF.MADD key item [item ...]")
                .doesNotContain("(null)");
    }

    @ParameterizedTest
    @EnumSource(names = {"RESP2", "RESP3"})
    void jedisReadsTheDocsOfEveryCommand(RedisProtocol protocol) {
        try (Jedis jedis = new Jedis(
                new HostAndPort("127.0.0.1", node.port()),
                DefaultJedisClientConfig.builder().protocol(protocol).build())) {
            Map<String, CommandDocument> docs = jedis.commandDocs();

            assertThat(docs).hasSize((int) jedis.commandCount());
            assertThat(docs.values())
                    .allSatisfy(command -> assertThat(command.getSummary()).isNotBlank());
            assertThat(jedis.commandDocs("XADD").get("xadd").getGroup()).isEqualTo("stream");
        }
    }
}
