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

    /** Elements in a block if positive; -1 to -5 for blocks of 4 to 64 KB. */
    public long listFill = -2;
}
