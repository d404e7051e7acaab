package io.russet.systemtests.badinput;

import static io.russet.systemtests.support.Replies.assertReply;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.support.NodeFixture;
import org.junit.jupiter.api.Test;

/** A matcher that backtracks freely would need years for these, so the client's timeout is the check. */
class GlobTest extends NodeFixture {
    private static final String NAME = "a".repeat(200);
    private static final String PATTERN = "a*".repeat(60) + "b";

    @Test
    void noCommandTakesExponentialTimeOverAGlob() {
        admin.call("SET", NAME, "v");
        admin.call("SADD", "set", NAME);
        admin.call("HSET", "hash", NAME, "v");
        admin.call("ZADD", "zset", 1, NAME);

        assertReply(admin.call("KEYS", PATTERN), "[]");
        assertReply(
                admin.call("SCAN", 0, "MATCH", PATTERN, "COUNT", 1000).items().get(1), "[]");
        assertReply(admin.call("SSCAN", "set", 0, "MATCH", PATTERN).items().get(1), "[]");
        assertReply(admin.call("HSCAN", "hash", 0, "MATCH", PATTERN).items().get(1), "[]");
        assertReply(admin.call("ZSCAN", "zset", 0, "MATCH", PATTERN).items().get(1), "[]");
        assertReply(admin.call("CONFIG", "GET", "*?".repeat(20) + "*!"), "[]");
    }

    @Test
    void noSubscriptionTakesExponentialTimeOverAGlob() {
        RespClient subscriber = connect();
        subscriber.call("PSUBSCRIBE", PATTERN);
        subscriber.call("SUBSCRIBE", NAME);

        assertReply(admin.call("PUBLISH", NAME, "x"), "1");
        assertReply(admin.call("PUBSUB", "CHANNELS", PATTERN), "[]");
    }

    @Test
    void globWithThousandsOfStarsOverflowsNoStack() {
        admin.call("SET", "a".repeat(50_000), "v");

        assertReply(admin.call("KEYS", "*?".repeat(50_000) + "b"), "[]");
    }
}
