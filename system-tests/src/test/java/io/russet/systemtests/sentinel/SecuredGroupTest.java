package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.assertEverywhere;
import static io.russet.systemtests.sentinel.Steps.awaitSuccessor;
import static io.russet.systemtests.sentinel.Steps.replicate;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Kind.RUSSET;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.security.Authority;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.RedisSentinelClient;

class SecuredGroupTest {
    /** All that Redis's manual grants to the user that Sentinels sign in as. */
    private static final String LEAST_RIGHTS = "allchannels +multi +slaveof +ping +exec +subscribe +config|rewrite"
            + " +role +publish +info +client|setname +client|kill +script|kill";

    @RegisterExtension
    final Groups groups = new Groups();

    @Test
    void aMixedGroupFailsOverWithCertificatesAndUsersOnEveryLink(@TempDir Path directory) throws Exception {
        Authority authority = Authority.in(directory);
        authority.issue("member", Authority.EC);
        Group group = groups.of(RUSSET.nodes(2), List.of(RUSSET.sentinel(), RUSSET.sentinel(), REDIS.sentinel()))
                .withNodeLines("masteruser admin", "masterauth secret")
                .withSentinelLines(
                        "sentinel auth-user mymaster admin",
                        "sentinel auth-pass mymaster secret",
                        "sentinel sentinel-user admin",
                        "sentinel sentinel-pass secret",
                        "user reader on >look +sentinel|masters")
                .discovering();
        for (List<GroupMember> members : List.of(group.nodes(), group.sentinels())) {
            members.forEach(member -> secure(member, group.freePort(), authority));
        }
        GroupMember old = group.start().awaitSettled();
        replicate(group, old, "before");
        try (RespClient anonymous = RespClient.connect(group.sentinel(0).port())) {
            assertThat(anonymous.call("SENTINEL", "MASTERS").text()).startsWith("NOAUTH");
            assertReply(anonymous.call("AUTH", "reader", "look"), "+OK");
            assertThat(anonymous.call("SENTINEL", "MASTERS").items()).hasSize(1);
            assertThat(anonymous.call("SENTINEL", "FAILOVER", Group.NAME).text())
                    .startsWith("NOPERM");
        }

        old.kill();
        GroupMember promoted = awaitSuccessor(group, old);

        JedisClientConfig config = DefaultJedisClientConfig.builder()
                .ssl(true)
                .sslSocketFactory(authority.clientContext(authority).getSocketFactory())
                .user("admin")
                .password("secret")
                .timeoutMillis(30_000)
                .build();
        try (RedisSentinelClient jedis = RedisSentinelClient.builder()
                .masterName(Group.NAME)
                .sentinels(Set.of(HostAndPort.from(group.sentinel(0).address())))
                .clientConfig(config)
                .sentinelClientConfig(config)
                .build()) {
            assertThat(jedis.append("before", "!")).isEqualTo("before!".length());
            assertThat(jedis.getCurrentMaster()).hasToString(promoted.address());
        }
        assertThat(group.log()).doesNotContain("secret");
    }

    @Test
    void theRightsThatRedisSentinelNeedsAreEnoughToFailOver() {
        Group group = groups.of(RUSSET.nodes(2), RUSSET.sentinels(1))
                .withNodeLines("requirepass secret", "masterauth secret", "user watcher on >watch " + LEAST_RIGHTS)
                .withSentinelLines("sentinel auth-user mymaster watcher", "sentinel auth-pass mymaster watch");
        group.nodes().forEach(node -> node.signInWith("secret"));
        GroupMember old = group.start().awaitSettled();
        replicate(group, old, "before");

        old.kill();

        replicate(group, awaitSuccessor(group, old), "after");
        assertEverywhere(group, "before");
    }

    /** The others know it only by its TLS port. The plain one is the test's. */
    private static void secure(GroupMember member, int tlsPort, Authority authority) {
        member.announce("127.0.0.1", tlsPort)
                .signInWith("admin", "secret")
                .with(
                        "tls-port " + tlsPort,
                        "tls-replication yes",
                        "tls-cert-file " + authority.file("member.crt"),
                        "tls-key-file " + authority.file("member.key"),
                        "tls-ca-cert-file " + authority.file("ca.crt"),
                        "user default off",
                        "user admin on >secret ~* &* +@all");
    }
}
