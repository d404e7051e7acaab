package io.russet.server.pubsub;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.client.ChannelKind;
import io.russet.server.client.Client;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who listens to which channel. */
public final class PubSub {
    private final Map<ChannelKind, Map<Bytes, Set<Client>>> listeners = new EnumMap<>(ChannelKind.class);

    /** By slot. Null until a slot is first lost, so that it costs nothing outside a cluster. */
    private @Nullable Map<Integer, Set<Bytes>> shardChannels;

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
            index(kind, name);
        }
    }

    public void unsubscribe(Client client, ChannelKind kind, Bytes name) {
        if (client.subscriptions.remove(kind, name)) {
            client.hold(-Client.bytesToKeep(name));
            of(kind).computeIfPresent(
                            name, (unused, clients) -> clients.remove(client) && clients.isEmpty() ? null : clients);
            index(kind, name);
        }
    }

    public void unsubscribeAll(Client client) {
        for (ChannelKind kind : ChannelKind.values()) {
            for (Bytes name : client.subscriptions.names(kind)) {
                unsubscribe(client, kind, name);
            }
        }
    }

    /** Ends the subscriptions to the shard channels of that slot, and tells the subscribers. */
    public void closeShardChannels(int slot) {
        ChannelKind kind = ChannelKind.SHARD_CHANNEL;
        if (shardChannels == null) {
            shardChannels = new HashMap<>();
            names(kind).forEach(name -> index(kind, name));
        }
        for (Bytes name : List.copyOf(shardChannels.getOrDefault(slot, Set.of()))) {
            for (Client client : List.copyOf(of(kind).getOrDefault(name, Set.of()))) {
                unsubscribe(client, kind, name);
                ReplyWriter push = client.push();
                push.push(3);
                push.bulk(kind.unsubscribeWord);
                push.bulk(name);
                push.integer(client.subscriptions.confirmedCount(kind));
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

    /** Due after a change to who listens to it. */
    private void index(ChannelKind kind, Bytes name) {
        if (shardChannels != null && kind == ChannelKind.SHARD_CHANNEL) {
            Set<Bytes> names = shardChannels.computeIfAbsent(HashSlot.of(name), slot -> new LinkedHashSet<>());
            if (of(kind).containsKey(name)) {
                names.add(name);
            } else {
                names.remove(name);
            }
        }
    }
}
