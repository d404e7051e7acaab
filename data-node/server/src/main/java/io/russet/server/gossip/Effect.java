package io.russet.server.gossip;

import io.russet.server.bus.Packet;
import io.russet.server.config.LogLevel;

/** What the caller of {@link Gossip} has to do, in order. */
public sealed interface Effect {
    /** The host may be a name, which is to be resolved anew. */
    record Connect(long link, String host, int port) implements Effect {}

    record Send(long link, Packet packet) implements Effect {}

    /** Nothing more is to be reported of the link. */
    record Close(long link) implements Effect {}

    /** {@link Gossip#onSaved} is due once it is durable. There is one at a time. */
    record Save(NodesFile file) implements Effect {}

    /** For this node's subscribers. */
    record Deliver(Packet.Message message, boolean toShard) implements Effect {}

    record Say(LogLevel level, String text) implements Effect {}
}
