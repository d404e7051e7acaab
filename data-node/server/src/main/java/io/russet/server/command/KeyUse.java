package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import java.util.List;

/** What a command does with a key, with Redis's key flags for that. */
public enum KeyUse {
    /** Tells something about it, but not its content. */
    INSPECT("RO"),
    READ("RO access"),
    INSERT("RW insert"),
    UPDATE("RW update"),
    DELETE("RW delete"),
    READ_UPDATE("RW access update"),
    READ_DELETE("RW access delete"),
    /** Overwrites it, and reads it too if the options after the value include GET or a comparison. */
    MAYBE_READ_UPDATE("RW access update variable_flags"),
    /** Reads it, and changes it too unless all its steps are GET. */
    READ_MAYBE_UPDATE("RW access update variable_flags"),
    READ_INSERT("RW access insert"),
    /** Reads it, and may change how it is stored but not what it means. */
    READ_REWRITE("RW access"),
    CREATE("OW insert"),
    OVERWRITE("OW update"),
    REMOVE("RM delete"),
    /** Not a key, but routed like one. */
    ROUTE("not_key");

    private final String flags;

    KeyUse(String flags) {
        this.flags = flags;
    }

    public List<String> flags() {
        return List.of(flags.split(" ", -1));
    }

    /** The use in one particular request. */
    public KeyUse in(List<Bytes> request) {
        if (this == READ_MAYBE_UPDATE) {
            return request.stream().skip(2).anyMatch(word -> word.is("set") || word.is("incrby")) ? READ_UPDATE : READ;
        }
        if (this != MAYBE_READ_UPDATE) {
            return this;
        }
        return request.stream().skip(3).anyMatch(word -> word.is("get") || word.is("ifeq") || word.is("ifne"))
                ? READ_UPDATE
                : OVERWRITE;
    }

    boolean readsContent() {
        return flags.contains("access");
    }

    boolean writesContent() {
        return flags.contains("insert") || flags.contains("update") || flags.contains("delete");
    }

    boolean changes() {
        return this != INSPECT && this != READ && this != ROUTE;
    }

    public KeySpec at(int index) {
        return new KeySpec.Range(this, index, 0, 1);
    }

    /** Every argument from the index on. */
    public KeySpec from(int index) {
        return new KeySpec.Range(this, index, -1, 1);
    }

    public KeySpec range(int index, int last, int step) {
        return new KeySpec.Range(this, index, last, step);
    }

    /** As many as the argument at the index says, right after it. */
    public KeySpec countedAt(int index) {
        return new KeySpec.Counted(this, index, 1);
    }
}
