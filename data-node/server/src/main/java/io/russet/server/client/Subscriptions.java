package io.russet.server.client;

import io.russet.protocol.bytes.Bytes;
import java.util.LinkedHashSet;
import java.util.Set;

/** The names that one client has subscribed to. */
public final class Subscriptions {
    private final Set<Bytes> channels = new LinkedHashSet<>();
    private final Set<Bytes> patterns = new LinkedHashSet<>();
    private final Set<Bytes> shardChannels = new LinkedHashSet<>();
    private int total;

    Subscriptions() {}

    public boolean isEmpty() {
        return total == 0;
    }

    public boolean add(ChannelKind kind, Bytes name) {
        boolean added = of(kind).add(name);
        total += added ? 1 : 0;
        return added;
    }

    public boolean remove(ChannelKind kind, Bytes name) {
        boolean removed = of(kind).remove(name);
        total -= removed ? 1 : 0;
        return removed;
    }

    public int count(ChannelKind kind) {
        return of(kind).size();
    }

    /** The number in a confirmation: shard channels are counted apart from the rest. */
    public int confirmedCount(ChannelKind kind) {
        return kind == ChannelKind.SHARD_CHANNEL ? shardChannels.size() : channels.size() + patterns.size();
    }

    /** A copy, in the order of subscription. */
    public Set<Bytes> names(ChannelKind kind) {
        return new LinkedHashSet<>(of(kind));
    }

    private Set<Bytes> of(ChannelKind kind) {
        return switch (kind) {
            case CHANNEL -> channels;
            case PATTERN -> patterns;
            case SHARD_CHANNEL -> shardChannels;
        };
    }
}
