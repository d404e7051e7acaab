package io.russet.storage.keyspace;

/** What becomes of a key that is past its deadline when it is opened. */
public enum ExpiryMode {
    /** It is deleted, as on a primary. */
    DELETE,
    /** It reads as absent but stays, as on a replica, whose primary sends the deletion. A write still deletes it. */
    HIDE,
    /** It is there, as it was for the node that first ran the command now being replayed. */
    IGNORE
}
