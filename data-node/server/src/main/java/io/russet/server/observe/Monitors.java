package io.russet.server.observe;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.server.client.Client;
import io.russet.server.client.ClientDescription;
import io.russet.server.system.Clock;
import java.net.InetSocketAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The clients that have sent {@code MONITOR}. They are held to the output limits of any other. */
public final class Monitors {
    private static final long MICROS_PER_SECOND = 1_000_000;

    private final Set<Client> monitors = new LinkedHashSet<>();
    private final Clock clock;

    Monitors(Clock clock) {
        this.clock = clock;
    }

    public void add(Client client) {
        client.monitors = true;
        monitors.add(client);
    }

    public void remove(Client client) {
        client.monitors = false;
        monitors.remove(client);
    }

    boolean isEmpty() {
        return monitors.isEmpty();
    }

    void show(Client client, List<Bytes> request) {
        long micros = clock.unixMicros();
        StringBuilder line = new StringBuilder()
                .append(micros / MICROS_PER_SECOND)
                .append('.')
                .append(Long.toString(MICROS_PER_SECOND + micros % MICROS_PER_SECOND)
                        .substring(1))
                .append(" [")
                .append(client.database.index())
                .append(' ')
                .append(source(client))
                .append(']');
        request.forEach(word -> line.append(' ').append(Words.quote(word)));
        String text = line.toString();
        for (Client monitor : monitors) {
            if (monitor.isOpen()) {
                monitor.push().status(text);
            }
        }
    }

    private static String source(Client client) {
        InetSocketAddress address = client.link.remoteAddress();
        if (client.origin == Client.Origin.SCRIPT) {
            return "lua";
        }
        return address.isUnresolved() ? "unix:" + address.getHostString() : ClientDescription.address(address);
    }
}
