package io.russet.storage.entry;

import io.russet.storage.index.HashIndex;
import io.russet.storage.index.KeyHasher;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;

/** One node's memory, and the accessors for what lies in it. */
public record Store(
        Memory memory,
        KeyHasher hasher,
        Entries entries,
        HashIndex index,
        MemberTable members,
        Structures structures,
        Pins pins,
        Reclaimer reclaimer) {

    public static Store over(Memory memory, KeyHasher plain, boolean bySlot) {
        KeyHasher hasher = bySlot ? plain.withSlots() : plain;
        Entries entries = new Entries(memory);
        HashIndex index = new HashIndex(memory, entries, hasher);
        MemberTable members = new MemberTable(memory, plain);
        Structures structures = new Structures(memory, members);
        Pins pins = new Pins();
        Reclaimer reclaimer = new Reclaimer(memory, entries, index, structures, pins);
        return new Store(memory, hasher, entries, index, members, structures, pins, reclaimer);
    }
}
