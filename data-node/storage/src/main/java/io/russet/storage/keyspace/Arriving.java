package io.russet.storage.keyspace;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import java.util.BitSet;

/**
 * The slots whose keys are being copied here from the node that still serves them. They are not this node's to expire, as that
 * node may already have put off a deadline, and are not listed or counted for clients.
 */
public final class Arriving {
    private final BitSet slots = new BitSet();

    Arriving() {}

    public void set(int slot, boolean arrives) {
        slots.set(slot, arrives);
    }

    public boolean has(Bytes key) {
        return !slots.isEmpty() && slots.get(HashSlot.of(key));
    }

    boolean has(int slot) {
        return slots.get(slot);
    }

    boolean isEmpty() {
        return slots.isEmpty();
    }

    long keysIn(Database database) {
        return slots.isEmpty()
                ? 0
                : slots.stream().mapToLong(database::sizeOfSlot).sum();
    }
}
