package io.russet.storage.entry;

import io.russet.storage.hash.LargeExpiringHashes;
import io.russet.storage.list.BlockDirectory;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import io.russet.storage.stream.Streams;
import io.russet.storage.string.LargeStrings;
import io.russet.storage.value.Layout;
import io.russet.storage.value.Structure;
import io.russet.storage.zset.LargeSortedSets;

/** The structure behind each layout whose payload is a root. */
public final class Structures {
    private final Structure strings;
    private final Structure lists;
    private final Structure tables;
    private final Structure sortedSets;
    private final Structure expiringHashes;
    private final Streams streams;

    Structures(Memory memory, MemberTable members) {
        strings = new LargeStrings(memory);
        lists = new BlockDirectory(memory);
        tables = members;
        expiringHashes = new LargeExpiringHashes(memory, members);
        streams = new Streams(memory, members);
        sortedSets = new LargeSortedSets(memory, members);
    }

    public Streams streams() {
        return streams;
    }

    public Structure of(Layout layout) {
        return switch (layout) {
            case LARGE_STRING -> strings;
            case BLOCK_LIST -> lists;
            case TABLE_SET, TABLE_HASH -> tables;
            case TREE_SORTED_SET -> sortedSets;
            case TABLE_EXPIRING_HASH -> expiringHashes;
            case STREAM -> streams;
            default -> throw new IllegalArgumentException(layout + " lies whole in its entry");
        };
    }
}
