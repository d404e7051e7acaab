package io.russet.storage.value;

/** How a key's payload is to be read. The payload is either the whole value, or the root of a {@link Structure}. */
public enum Layout {
    ABSENT(ValueType.NONE, "none", false),
    INTEGER(ValueType.STRING, "int", false),
    SHORT_STRING(ValueType.STRING, "embstr", false),
    INLINE_STRING(ValueType.STRING, "raw", false),
    LARGE_STRING(ValueType.STRING, "raw", true),
    PACKED_LIST(ValueType.LIST, "listpack", false),
    BLOCK_LIST(ValueType.LIST, "quicklist", true),
    INTEGER_SET(ValueType.SET, "intset", false),
    PACKED_SET(ValueType.SET, "listpack", false),
    TABLE_SET(ValueType.SET, "hashtable", true),
    PACKED_HASH(ValueType.HASH, "listpack", false),
    TABLE_HASH(ValueType.HASH, "hashtable", true),
    PACKED_EXPIRING_HASH(ValueType.HASH, "listpackex", false),
    TABLE_EXPIRING_HASH(ValueType.HASH, "hashtable", true),
    PACKED_SORTED_SET(ValueType.SORTED_SET, "listpack", false),
    TREE_SORTED_SET(ValueType.SORTED_SET, "skiplist", true),
    STREAM(ValueType.STREAM, "stream", true);

    @SuppressWarnings("ImmutableEnumChecker")
    private static final Layout[] BY_CODE = values();

    private final ValueType type;
    private final String encoding;
    private final boolean isRoot;

    Layout(ValueType type, String encoding, boolean isRoot) {
        this.type = type;
        this.encoding = encoding;
        this.isRoot = isRoot;
    }

    public static Layout ofCode(int code) {
        return BY_CODE[code];
    }

    /** Stands for the layout in memory. It is never written to a file. */
    @SuppressWarnings("EnumOrdinal")
    public int code() {
        return ordinal();
    }

    public ValueType type() {
        return type;
    }

    /** What {@code OBJECT ENCODING} reports: the name of Redis's structure for the same case. */
    public String encoding() {
        return encoding;
    }

    /** Whether it is a hash some of whose fields have deadlines. */
    public boolean expiresFields() {
        return this == PACKED_EXPIRING_HASH || this == TABLE_EXPIRING_HASH;
    }

    public boolean isRoot() {
        return isRoot;
    }
}
