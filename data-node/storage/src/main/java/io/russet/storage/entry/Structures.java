package io.russet.storage.entry;

import io.russet.storage.list.BlockDirectory;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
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

    Structures(Memory memory, MemberTable members) {
        strings = new LargeStrings(memory);
        lists = new BlockDirectory(memory);
        tables = members;
        sortedSets = new LargeSortedSets(memory, members);
    }

    public Structure of(Layout layout) {
        return switch (layout) {
            case LARGE_STRING -> strings;
            case BLOCK_LIST -> lists;
            case TABLE_SET, TABLE_HASH -> tables;
            case TREE_SORTED_SET -> sortedSets;
            default -> throw new IllegalArgumentException(layout + " lies whole in its entry");
        };
    }
}
