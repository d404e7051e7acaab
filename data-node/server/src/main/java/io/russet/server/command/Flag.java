package io.russet.server.command;

/** A command's traits. In lower case and in this order, they are the flags that {@code COMMAND} lists. */
public enum Flag {
    WRITE,
    READONLY,
    /** May need memory, and is refused when there is none. */
    DENYOOM,
    ADMIN,
    PUBSUB,
    NOSCRIPT,
    BLOCKING,
    LOADING,
    STALE,
    /** Is shown before it runs, as the commands that it runs are shown too. */
    SKIP_MONITOR,
    SKIP_SLOWLOG,
    ASKING,
    FAST,
    NO_AUTH,
    /** Listed for Redis's sake. Here the old data serves all commands while new data is loading. */
    NO_ASYNC_LOADING,
    NO_MANDATORY_KEYS,
    NO_MULTI,
    MOVABLEKEYS,
    ALLOW_BUSY;

    @SuppressWarnings("EnumOrdinal")
    int bit() {
        return 1 << ordinal();
    }
}
