package io.russet.admin.diagnosis;

import java.util.List;

/** One thing that is wrong. {@code nodes} are the ids of those that it is about. */
public record Finding(Severity severity, Code code, List<String> nodes, String problem, String advice) {
    /** Worst first. */
    public enum Severity {
        /** Requests fail, or data is not being kept. */
        CRITICAL,
        WARNING
    }

    /** For programs. */
    public enum Code {
        NODE_DOWN,
        NO_QUORUM,
        SENTINEL_DOWN,
        UNOWNED_SLOTS,
        SAVE_FAILING,
        MEMORY,
        NO_REPLICA,
        LINK_DOWN,
        LAG,
        OPEN_SLOTS,
        HOT_SHARD,
        NO_PASSWORD
    }
}
