package io.russet.server.commands.common;

import io.russet.protocol.number.Integers;
import io.russet.server.command.Call;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueSlot;

/** Changes to a whole key that several commands make, with their events and effects. */
public final class KeyChanges {
    private KeyChanges() {}

    /** Returns whether there was a key. */
    public static boolean delete(Call call, Cell cell) {
        boolean existed = cell.exists();
        if (existed) {
            cell.delete();
            call.changed(cell, KeyEvent.DEL);
        }
        return existed;
    }

    /** A deadline that has come deletes the key. Any other travels as an absolute time. */
    public static void expireAt(Call call, Cell cell, long deadlineMs) {
        if (call.keyspace().isOver(deadlineMs)) {
            delete(call, cell);
            call.replicateAs(call.deletions().byExpiry, cell.key());
        } else {
            cell.setDeadline(Math.max(0, deadlineMs));
            call.changed(cell, KeyEvent.EXPIRE);
            if (call.isReplicating()) {
                call.replicateAs("PEXPIREAT", cell.key(), Integers.format(deadlineMs));
            }
        }
    }

    /** Returns whether there was a deadline. */
    public static boolean persist(Call call, Cell cell) {
        boolean expiring = cell.deadlineMs() != ValueSlot.NO_DEADLINE;
        if (expiring) {
            cell.setDeadline(ValueSlot.NO_DEADLINE);
            call.changed(cell, KeyEvent.PERSIST);
            call.replicateAs("PERSIST", cell.key());
        }
        return expiring;
    }

    /** Makes a scratch cell's collection the value of the key at the index, and replies with its size. */
    public static void store(Call call, int keyIndex, Cell result, long size, KeyEvent event) {
        Cell target = call.write(keyIndex);
        if (size == 0) {
            delete(call, target);
        } else {
            target.adopt(result, ValueSlot.NO_DEADLINE);
            call.changed(target, event);
        }
        call.reply().integer(size);
    }
}
