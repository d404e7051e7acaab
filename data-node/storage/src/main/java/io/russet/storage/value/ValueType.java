package io.russet.storage.value;

/** What {@code TYPE} reports. */
public enum ValueType {
    NONE("none"),
    STRING("string"),
    LIST("list"),
    SET("set"),
    HASH("hash"),
    SORTED_SET("zset"),
    STREAM("stream");

    private final String label;

    ValueType(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }
}
