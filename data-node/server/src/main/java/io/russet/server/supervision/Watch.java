package io.russet.server.supervision;

import io.russet.server.client.Client;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Whether Sentinels supervise the node, and on what terms. The latest to speak sets those. */
final class Watch {
    private static final long MIN_LAPSE_MS = 600_000;
    private static final int LAPSE_DOWN_AFTERS = 20;

    private final Set<Client> connections = new HashSet<>();
    private @Nullable String group;
    private long downAfterMs;
    private long heardMs;

    boolean isOn() {
        return group != null;
    }

    boolean isFor(String name) {
        return name.equals(group);
    }

    long downAfterMs() {
        return downAfterMs;
    }

    void heard(Client sentinel, Order order, long nowMs) {
        if (connections.add(sentinel)) {
            forgetClosed();
        }
        group = order.group();
        downAfterMs = order.downAfterMs();
        heardMs = nowMs;
    }

    /** Whether some Sentinel is connected, and they have not all fallen silent. */
    boolean isAttended(long nowMs) {
        forgetClosed();
        return !connections.isEmpty() && nowMs - heardMs < downAfterMs;
    }

    /** Whether they have been silent for so long that they may have been retired. */
    boolean isAbandoned(long nowMs) {
        return nowMs - heardMs >= Math.max(MIN_LAPSE_MS, LAPSE_DOWN_AFTERS * downAfterMs);
    }

    /** A closed client still holds its buffers. */
    void forgetClosed() {
        connections.removeIf(client -> !client.isOpen());
    }

    void end() {
        group = null;
        connections.clear();
    }
}
