package io.russet.storage.keyspace;

import io.russet.protocol.bytes.Bytes;
import java.util.List;

/**
 * Hears of everything that happens to keys. The keyspace calls it from the one path that all changes take, so no
 * command can change data unheard. It changes no key itself.
 */
public interface ChangeGate {
    /** A command that changed the key has ended. */
    default void afterChange(Database database, Bytes key) {}

    default void expired(Database database, Bytes key) {}

    /** These fields of a hash have expired, and perhaps the key has gone with them. */
    default void fieldsExpired(Database database, Bytes key, List<Bytes> fields, boolean keyGone) {}

    /** All fields of a hash have expired, too many to name, and the key has gone with them. */
    default void hashExpired(Database database, Bytes key) {
        expired(database, key);
    }

    default void evicted(Database database, Bytes key) {}

    /** The key has gone, as its slot is another node's now. */
    default void disowned(Database database, List<Bytes> keys) {}

    /** The change just reported was the node's own and no command's: it has made this key, unless there was no memory. */
    default void planted(Database database, Bytes key, boolean exists) {}

    /** A read found no such key. */
    default void missed(Database database, Bytes key) {}

    /** The database is about to be emptied. */
    default void beforeFlush(Database database) {}

    /** The database is about to get the keys of a staged one in place of its own. */
    default void beforeReplace(Database database, Database staged) {}

    /** The two databases are about to exchange their keys. */
    default void beforeSwap(Database first, Database second) {}
}
