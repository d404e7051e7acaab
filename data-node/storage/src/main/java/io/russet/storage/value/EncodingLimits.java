package io.russet.storage.value;

/** How large a collection may grow and stay packed. Each field has the meaning and default of Redis's directive. */
public final class EncodingLimits {
    public long hashEntries = 128;
    public long hashValueBytes = 64;
    public long integerSetEntries = 512;
    public long setEntries = 128;
    public long setValueBytes = 64;
    public long sortedSetEntries = 128;
    public long sortedSetValueBytes = 64;

    // For a stream's blocks, with 0 for no limit.
    public long streamBlockBytes = 4096;
    public long streamBlockEntries = 100;

    /** How many blocks at each end of a list stay uncompressed; 0 for all. */
    public int listCompressDepth;

    /** In a long list, an element of this size joins no block. Only tests lower it. */
    public long listLoneBytes = Long.MAX_VALUE;

    /** Elements in a block if positive; -1 to -5 for blocks of 4 to 64 KB. */
    public long listFill = -2;
}
