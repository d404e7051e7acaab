package io.russet.systemtests.clients;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.support.NodeFixture;
import java.util.List;
import org.junit.jupiter.api.Test;

class PubSubTest extends NodeFixture {
    @Test
    void everySubscriberHearsEveryMessageInOrder() {
        List<RespClient> subscribers = List.of(connect(), connect(), connect());
        subscribers.forEach(client -> assertReply(client.call("SUBSCRIBE", "news"), "[`subscribe`, `news`, 1]"));

        for (int i = 0; i < 1000; i++) {
            admin.send("PUBLISH", "news", i);
        }
        admin.flush();

        for (int i = 0; i < 1000; i++) {
            assertReply(admin.read(), "3");
            for (RespClient subscriber : subscribers) {
                assertReply(subscriber.read(), "[`message`, `news`, `" + i + "`]");
            }
        }
    }

    @Test
    void subscriberMayRunOtherCommandsOnlyInResp3() {
        RespClient resp2 = connect();
        resp2.call("SUBSCRIBE", "news");
        assertThat(resp2.call("GET", "k").text()).startsWith("ERR Can't execute 'get': only (P|S)SUBSCRIBE");
        assertReply(resp2.call("PING"), "[`pong`, ``]");

        RespClient resp3 = connect();
        resp3.call("HELLO", 3);
        assertReply(resp3.call("SUBSCRIBE", "news"), ">[`subscribe`, `news`, 1]");
        assertReply(resp3.call("GET", "k"), "null");
    }

    @Test
    void subscriptionsEndWithTheConnection() {
        RespClient subscriber = connect();
        subscriber.call("SUBSCRIBE", "news");
        subscriber.call("PSUBSCRIBE", "n*");
        assertReply(admin.call("PUBLISH", "news", "x"), "2");

        subscriber.close();

        eventually(() -> assertReply(admin.call("PUBLISH", "news", "x"), "0"));
        assertReply(admin.call("PUBSUB", "CHANNELS"), "[]");
        assertReply(admin.call("PUBSUB", "NUMPAT"), "0");
    }

    @Test
    void keyThatNobodyTouchesExpiresAndIsAnnounced() {
        configure("notify-keyspace-events", "Ex");
        RespClient subscriber = connect();
        subscriber.call("SUBSCRIBE", "__keyevent@0__:expired");

        admin.call("SET", "session", "v", "PX", 20);

        assertReply(subscriber.read(), "[`message`, `__keyevent@0__:expired`, `session`]");
        assertReply(admin.call("DBSIZE"), "0");
    }
}
