package io.russet.systemtests.process;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The least that a Sentinel client does. It asks the Sentinels in turn for the primary, at first and after any error, and
 * moves at once when one of them announces a switch. One thread uses it.
 */
public final class FollowingClient implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final List<GroupMember> sentinels;
    private final List<Subscription> subscriptions = new ArrayList<>();
    private final AtomicReference<@Nullable InetSocketAddress> announced = new AtomicReference<>();
    private @Nullable InetSocketAddress address;
    private @Nullable RespClient connection;
    private int asked;

    public FollowingClient(Group group) {
        sentinels = group.sentinels();
        for (GroupMember sentinel : sentinels) {
            subscriptions.add(new Subscription(sentinel, "+switch-master", (channel, message) -> {
                String[] words = message.split(" ", -1);
                announced.set(new InetSocketAddress(words[3], Integer.parseInt(words[4])));
            }));
        }
    }

    /** Throws unless the command is acknowledged. */
    public Resp call(Object... words) {
        try {
            Resp reply = connection().call(words);
            if (reply.isError()) {
                throw new IllegalStateException(reply.text());
            }
            return reply;
        } catch (RuntimeException e) {
            disconnect();
            throw e;
        }
    }

    @Override
    public void close() {
        subscriptions.forEach(Subscription::close);
        disconnect();
    }

    private RespClient connection() {
        InetSocketAddress news = announced.getAndSet(null);
        if (news != null && !news.equals(address)) {
            disconnect();
        }
        if (connection == null) {
            address = news == null ? ask() : news;
            connection = RespClient.connect(address, TIMEOUT);
        }
        return connection;
    }

    private InetSocketAddress ask() {
        List<Resp> named = sentinels
                .get(asked++ % sentinels.size())
                .call("SENTINEL", "GET-MASTER-ADDR-BY-NAME", Group.NAME)
                .items();
        return new InetSocketAddress(
                named.get(0).text(), Integer.parseInt(named.get(1).text()));
    }

    private void disconnect() {
        if (connection != null) {
            connection.close();
            connection = null;
        }
    }
}
