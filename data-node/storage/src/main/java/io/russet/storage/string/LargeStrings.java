package io.russet.storage.string;

import io.russet.storage.memory.Memory;
import io.russet.storage.value.Structure;

/**
 * Strings kept apart from their key's entry, so that a rename or a new deadline does not copy them.
 *
 * <pre>
 * root   | address: 8 | length: 4 |
 * </pre>
 */
public final class LargeStrings implements Structure {
    static final int ROOT_BYTES = 12;
    static final int LENGTH = 8;

    private final Memory memory;

    public LargeStrings(Memory memory) {
        this.memory = memory;
    }

    /** Where the text of the string with this root lies. */
    public static long content(Memory memory, long root) {
        return memory.getLong(root);
    }

    @Override
    public long releaseStep(long root, long cursor) {
        memory.free(memory.getLong(root));
        return 0;
    }

    @Override
    public long relocateStep(long root, long cursor) {
        memory.putLong(root, memory.relocate(memory.getLong(root)));
        return 0;
    }

    @Override
    public long bytes(long root, long samples) {
        return memory.sizeOf(memory.getLong(root));
    }
}
