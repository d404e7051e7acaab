package io.russet.server.pubsub;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.client.ChannelKind;
import io.russet.server.client.Client;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who listens to which channel. */
public final class PubSub {
    private final Map<ChannelKind, Map<Bytes, Set<Client>>> listeners = new EnumMap<>(ChannelKind.class);

    public PubSub() {
        for (ChannelKind kind : ChannelKind.values()) {
            listeners.put(kind, new LinkedHashMap<>());
        }
    }

    /** Keeps the name, which must therefore be a copy. */
    public void subscribe(Client client, ChannelKind kind, Bytes name) {
        if (client.subscriptions.add(kind, name)) {
            client.hold(Client.bytesToKeep(name));
            of(kind).computeIfAbsent(name, unused -> new LinkedHashSet<>()).add(client);
        }
    }

    public void unsubscribe(Client client, ChannelKind kind, Bytes name) {
        if (client.subscriptions.remove(kind, name)) {
            client.hold(-Client.bytesToKeep(name));
            of(kind).computeIfPresent(
                            name, (unused, clients) -> clients.remove(client) && clients.isEmpty() ? null : clients);
        }
    }

    public void unsubscribeAll(Client client) {
        for (ChannelKind kind : ChannelKind.values()) {
            for (Bytes name : client.subscriptions.names(kind)) {
                unsubscribe(client, kind, name);
            }
        }
    }

    /** Returns the number of deliveries. Patterns do not match shard channels. */
    public int publish(ChannelKind kind, Bytes channel, Bytes message) {
        int deliveries = deliver(of(kind).getOrDefault(channel, Set.of()), kind, null, channel, message);
        if (kind == ChannelKind.CHANNEL) {
            for (Map.Entry<Bytes, Set<Client>> pattern : of(ChannelKind.PATTERN).entrySet()) {
                if (Glob.matches(pattern.getKey(), channel)) {
                    deliveries += deliver(pattern.getValue(), ChannelKind.PATTERN, pattern.getKey(), channel, message);
                }
            }
        }
        return deliveries;
    }

    /** The names that someone listens to. */
    public Set<Bytes> names(ChannelKind kind) {
        return of(kind).keySet();
    }

    public int listenerCount(ChannelKind kind, Bytes name) {
        return of(kind).getOrDefault(name, Set.of()).size();
    }

    private static int deliver(
            Set<Client> clients, ChannelKind kind, @Nullable Bytes pattern, Bytes channel, Bytes message) {
        int deliveries = 0;
        for (Client client : clients) {
            if (client.isOpen()) {
                ReplyWriter push = client.push();
                push.push(pattern == null ? 3 : 4);
                push.bulk(kind.messageWord);
                if (pattern != null) {
                    push.bulk(pattern);
                }
                push.bulk(channel);
                push.bulk(message);
                deliveries++;
            }
        }
        return deliveries;
    }

    private Map<Bytes, Set<Client>> of(ChannelKind kind) {
        return Objects.requireNonNull(listeners.get(kind));
    }
}
