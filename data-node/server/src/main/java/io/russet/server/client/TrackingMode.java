package io.russet.server.client;

import io.russet.protocol.bytes.Bytes;
import java.util.Set;
import java.util.TreeSet;

/** How a client has asked to hear of changes to the keys that it caches. */
public final class TrackingMode {
    /** Which of its reads count. */
    public enum Scope {
        ALL,
        OPTIN,
        OPTOUT,
        /** None: it hears of every key with one of its prefixes. */
        BCAST
    }

    public final Set<Bytes> prefixes = new TreeSet<>();
    public Scope scope = Scope.ALL;

    /** The id of the client that gets the messages, or 0 for itself. */
    public long redirect;

    public boolean ignoresOwnChanges;
    public boolean redirectIsBroken;

    /** {@code CLIENT CACHING} has made an exception for the next command or transaction. */
    public boolean excepted;
}
