package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.rdb.StreamBlockReader;
import io.russet.storage.stream.StreamPart;
import java.util.List;
import java.util.function.Consumer;

/** Describes a stream as the commands that build it. As in Redis, they cannot make a deleted entry pending again. */
final class StreamCommandList {
    private final Bytes key;
    private final Consumer<List<Bytes>> commands;
    private Bytes group = new Bytes();
    private Bytes consumer = new Bytes();

    StreamCommandList(Bytes key, Consumer<List<Bytes>> commands) {
        this.key = key;
        this.commands = commands;
    }

    void add(StreamPart part) {
        if (part instanceof StreamPart.Block block) {
            for (StreamBlockReader entries = new StreamBlockReader(block); entries.next(); ) {
                if (!entries.isDeleted()) {
                    commands.accept(Effect.of("XADD", key, entries.id(), entries.words()));
                }
            }
        } else if (part instanceof StreamPart.Totals totals) {
            if (totals.length() == 0) {
                commands.accept(Effect.of("XADD", key, "MAXLEN", 0, "0-1", "", ""));
            }
            commands.accept(Effect.of(
                    "XSETID", key, totals.last(), "ENTRIESADDED", totals.added(), "MAXDELETEDID", totals.maxDeleted()));
        } else if (part instanceof StreamPart.Group next) {
            group = next.name();
            commands.accept(
                    Effect.of("XGROUP", "CREATE", key, group, next.lastDelivered(), "ENTRIESREAD", next.entriesRead()));
        } else if (part instanceof StreamPart.Member next) {
            consumer = next.name();
            commands.accept(Effect.of("XGROUP", "CREATECONSUMER", key, group, consumer));
        } else if (part instanceof StreamPart.Owned owned) {
            StreamPart.Pending entry = owned.entry();
            commands.accept(Effect.claim(key, group, consumer, entry.id(), entry.deliveredMs(), entry.deliveries()));
        }
    }
}
