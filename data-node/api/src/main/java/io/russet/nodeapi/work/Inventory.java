package io.russet.nodeapi.work;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import io.russet.server.cluster.SlotMarkers;
import io.russet.server.rdb.KeyHeader;
import io.russet.service.api.Problem;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/** What a file holds, by slot. Keys that have expired are not counted. */
final class Inventory implements RdbCommands.Outlet {
    /** An element is held several times over on its way. */
    private static final int HEAP_SHARE = 8;

    /** Those that were being migrated. Their keys in this file may be partial or old copies. */
    final BitSet moving = new BitSet();

    long libraries;
    int lastDatabase;
    boolean hasFieldDeadlines;

    private final long[] keys = new long[HashSlot.COUNT];
    private final long[] bytes = new long[HashSlot.COUNT];

    long keysIn(SlotSet slots) {
        return slots.stream()
                .filter(slot -> !moving.get(slot))
                .mapToLong(slot -> keys[slot])
                .sum();
    }

    /** Of names and content as text, with nothing for indexes. */
    long bytesIn(SlotSet slots) {
        return slots.stream()
                .filter(slot -> !moving.get(slot))
                .mapToLong(slot -> bytes[slot])
                .sum();
    }

    @Override
    public Consumer<List<Bytes>> forKey(KeyHeader key) {
        int slot = HashSlot.of(key.key);
        if (SlotMarkers.isMarker(key.key)) {
            moving.set(slot);
        }
        lastDatabase = Math.max(lastDatabase, key.database);
        keys[slot]++;
        bytes[slot] += key.key.length();
        return command -> {
            hasFieldDeadlines |= command.get(0).is("hpexpireat");
            for (Bytes word : command.subList(2, command.size())) {
                if (word.length() > Runtime.getRuntime().maxMemory() / HEAP_SHARE) {
                    throw tooLarge();
                }
                bytes[slot] += word.length();
            }
        };
    }

    @Override
    public void library(Bytes source) {
        libraries++;
    }

    static Problem tooLarge() {
        return Problem.inField(
                "body",
                "one element of a collection is larger than the "
                        + Runtime.getRuntime().maxMemory() / HEAP_SHARE
                        + " bytes that can be passed on; start a node on this file instead");
    }
}
