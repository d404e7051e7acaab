package io.russet.server.migration;

/** What a target says to its source, one line each. Any line that begins with a minus ends the migration. */
final class Lines {
    /** The slots are empty and marked, and the snapshot may come. */
    static final String READY = "+READY";

    /** Comes every second. */
    static final String ALIVE = "+ALIVE";

    /** All up to the last {@code SYNC} is on its replicas and in its append-only file. */
    static final String SAFE = "+SAFE";

    /** With the reason. It has not claimed the slots, and will not. */
    static final String DECLINED = "-DECLINED ";

    private Lines() {}
}
