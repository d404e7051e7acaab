package io.russet.server.commands.string;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.commands.common.TimeUnitOption;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueSlot;
import org.jspecify.annotations.Nullable;

/** The options of SET, MSETEX and GETEX. */
final class SetOptions {
    boolean onlyIfAbsent;
    boolean onlyIfPresent;
    boolean returnsOld;

    @Nullable
    ValueTest test;

    /** KEEPTTL for SET, and PERSIST for GETEX: each command's alternative to a new deadline. */
    boolean otherDeadline;

    private @Nullable TimeUnitOption unit;
    private int amountIndex;

    private SetOptions() {}

    static SetOptions ofSet(Call call, int from) {
        SetOptions options = new SetOptions();
        int i = from;
        while (i < call.count()) {
            ValueTest test = options.test == null ? ValueTest.at(call, i) : null;
            options.test = test == null ? options.test : test;
            i += test != null ? 2 : options.readCondition(call.arg(i)) ? 1 : options.readDeadline(call, i, "keepttl");
        }
        if (options.test != null && (options.onlyIfAbsent || options.onlyIfPresent)) {
            throw CommandError.syntax();
        }
        return options;
    }

    static SetOptions ofGetEx(Call call) {
        SetOptions options = new SetOptions();
        int i = 2;
        while (i < call.count()) {
            i += options.readDeadline(call, i, "persist");
        }
        return options;
    }

    boolean allows(Cell cell) {
        return test != null ? test.holdsFor(cell) : cell.exists() ? !onlyIfAbsent : !onlyIfPresent;
    }

    /** The key's new deadline, if one was given. */
    long deadlineMs(Call call, Bytes key) {
        return unit == null
                ? ValueSlot.NO_DEADLINE
                : unit.spread(call, key, unit.positiveDeadlineAt(call, amountIndex));
    }

    private boolean readCondition(Bytes word) {
        if (word.is("nx") && !onlyIfPresent) {
            onlyIfAbsent = true;
        } else if (word.is("xx") && !onlyIfAbsent) {
            onlyIfPresent = true;
        } else if (word.is("get")) {
            returnsOld = true;
        } else {
            return false;
        }
        return true;
    }

    /** Returns the number of words read. An option may be repeated, but not mixed with another. */
    private int readDeadline(Call call, int index, String alternative) {
        if (call.arg(index).is(alternative) && unit == null) {
            otherDeadline = true;
            return 1;
        }
        TimeUnitOption named = TimeUnitOption.named(call.arg(index));
        if (named == null || otherDeadline || (unit != null && unit != named) || index + 1 == call.count()) {
            throw CommandError.syntax();
        }
        unit = named;
        amountIndex = index + 1;
        return 2;
    }
}
