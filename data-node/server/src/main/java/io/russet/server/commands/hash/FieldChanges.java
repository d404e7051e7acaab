package io.russet.server.commands.hash;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.changes.Effect;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.commands.common.TimeUnitOption;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.hash.HashValue;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueSlot;
import java.util.ArrayList;
import java.util.List;

/** Gathers what one command does to the deadlines of a hash's fields, and reports that with its events and effects. */
final class FieldChanges {
    private final Call call;
    private final Cell cell;
    private final List<Bytes> expiring = new ArrayList<>();
    private final List<Bytes> persisted = new ArrayList<>();
    private final List<Bytes> deleted = new ArrayList<>();
    private long deadlineMs;

    FieldChanges(Call call, Cell cell) {
        this.call = call;
        this.cell = cell;
    }

    /** The arguments from {@code FIELDS} on: a count, and so many groups of {@code width} words. */
    static List<Bytes> fieldsAt(Call call, int index, int width) {
        if (!call.isOption(index, "fields", 1)) {
            throw CommandError.of("Mandatory argument FIELDS is missing or not at the right position");
        }
        long count = call.longAtLeast(index + 1, 1, "Parameter `numFields` should be greater than 0");
        if (count > call.count() || count * width != call.count() - index - 2) {
            throw CommandError.of("The `numFields` parameter must match the number of arguments");
        }
        return call.argsFrom(index + 2);
    }

    static long deadlineAt(Call call, int index, TimeUnitOption unit) {
        if (call.longAt(index) < 0) {
            throw CommandError.of("invalid expire time, must be >= 0");
        }
        long deadlineMs = unit.deadlineAt(call, index);
        if (deadlineMs > HashValue.MAX_DEADLINE_MS) {
            throw TimeUnitOption.invalid(call);
        }
        return Math.max(1, deadlineMs);
    }

    /** The field must exist. A deadline that has come deletes it, and then this returns false. */
    boolean expire(Bytes field, long newDeadlineMs) {
        if (call.keyspace().isOver(newDeadlineMs)) {
            delete(field);
            return false;
        }
        deadlineMs = newDeadlineMs;
        cell.hash().setDeadline(field, newDeadlineMs);
        return expiring.add(field);
    }

    /** Returns whether it had a deadline. */
    boolean persist(Bytes field) {
        boolean had = cell.hash().deadlineMs(field) != ValueSlot.NO_DEADLINE;
        if (had) {
            cell.hash().setDeadline(field, ValueSlot.NO_DEADLINE);
            persisted.add(field);
        }
        return had;
    }

    void delete(Bytes field) {
        if (cell.hash().remove(field)) {
            deleted.add(field);
        }
    }

    void report() {
        if (!expiring.isEmpty()) {
            call.changed(cell, KeyEvent.HEXPIRE, expiring.size());
            call.replicateAs(Effect.expireFields(cell.key(), deadlineMs, expiring));
        }
        if (!persisted.isEmpty()) {
            call.changed(cell, KeyEvent.HPERSIST, persisted.size());
            call.replicateAs(Effect.of("HPERSIST", cell.key(), "FIELDS", persisted.size(), persisted));
        }
        if (!deleted.isEmpty()) {
            call.changed(cell, KeyEvent.HDEL, deleted.size());
            call.replicateAs(Effect.of("HDEL", cell.key(), deleted));
        }
    }

    /** Sets values as an effect. That clears deadlines, so those that the fields have kept follow. */
    static void replicateValues(Call call, Cell cell, List<Bytes> pairs) {
        if (!call.isReplicating()) {
            return;
        }
        call.replicateAs(Effect.of("HSET", cell.key(), pairs));
        for (int i = 0; i < pairs.size(); i += 2) {
            long keptMs = cell.hash().deadlineMs(pairs.get(i));
            if (keptMs != ValueSlot.NO_DEADLINE) {
                call.replicateAs(Effect.expireFields(cell.key(), keptMs, List.of(pairs.get(i))));
            }
        }
    }
}
