package io.russet.systemtests.process;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;

/** Hears a Sentinel's events, on a thread of its own, until it is closed or the Sentinel ends. */
public final class Subscription implements AutoCloseable {
    private final RespClient client;

    /** Returns once it is subscribed. The listener gets each channel and message. */
    public Subscription(GroupMember sentinel, String pattern, BiConsumer<String, String> listener) {
        client = sentinel.connect();
        client.call("PSUBSCRIBE", pattern).items();
        client.timeout(Duration.ofDays(1));
        Thread thread = new Thread(() -> listen(listener), "subscription");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        client.close();
    }

    private void listen(BiConsumer<String, String> listener) {
        try {
            while (true) {
                List<Resp> message = client.read().items();
                listener.accept(message.get(2).text(), message.get(3).text());
            }
        } catch (UncheckedIOException ended) {
            client.close();
        }
    }
}
