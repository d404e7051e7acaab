package io.russet.storage.memory;

import org.jspecify.annotations.Nullable;

/** For each size class, the slabs that have room and are not being drained. */
final class OpenSlabs {
    private final @Nullable Slab[] heads = new Slab[SizeClasses.COUNT];

    @Nullable
    Slab first(int sizeClass) {
        return heads[sizeClass];
    }

    void add(Slab slab) {
        Slab head = heads[slab.sizeClass];
        slab.next = head;
        if (head != null) {
            head.previous = slab;
        }
        heads[slab.sizeClass] = slab;
    }

    void remove(Slab slab) {
        if (slab.previous == null) {
            heads[slab.sizeClass] = slab.next;
        } else {
            slab.previous.next = slab.next;
        }
        if (slab.next != null) {
            slab.next.previous = slab.previous;
        }
        slab.previous = null;
        slab.next = null;
    }
}
