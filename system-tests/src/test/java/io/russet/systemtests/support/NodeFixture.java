package io.russet.systemtests.support;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.process.ServerProcess;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each test of a subclass against an empty node with one I/O thread, and against one with two. */
@ParameterizedClass(name = "io-threads {0}")
@ValueSource(ints = {1, 2})
@ExtendWith(SharedServers.Extension.class)
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public abstract class NodeFixture {
    @Parameter
    protected int ioThreads;

    protected ServerProcess node;

    /** At the start of a test, the node's only client. */
    protected RespClient admin;

    private final List<RespClient> clients = new ArrayList<>();
    private final Map<String, String> originalSettings = new HashMap<>();

    /** Waits for a condition that the node brings about by itself. */
    public static void eventually(ThrowingRunnable assertion) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(20))
                .untilAsserted(assertion);
    }

    @BeforeEach
    void takeNode(SharedServers servers) {
        node = servers.empty(Servers.node().with("io-threads", ioThreads));
        admin = connect();
        awaitClients("connected_clients", 1);
    }

    @AfterEach
    void restoreNode() {
        try {
            originalSettings.forEach((name, value) -> assertReply(admin.call("CONFIG", "SET", name, value), "+OK"));
        } finally {
            clients.forEach(RespClient::close);
        }
    }

    /** A connection that is closed after the test. */
    protected RespClient connect() {
        RespClient client = node.connect();
        clients.add(client);
        return client;
    }

    /** Changes a setting until the end of the test. */
    protected void configure(String name, Object value) {
        originalSettings.putIfAbsent(
                name, admin.call("CONFIG", "GET", name).items().get(1).text());
        assertReply(admin.call("CONFIG", "SET", name, value), "+OK");
    }

    /** Waits until a field of INFO clients has this value. */
    protected void awaitClients(String field, long count) {
        eventually(() ->
                assertThat(Info.read(admin, "clients").number(field)).as(field).isEqualTo(count));
    }
}
