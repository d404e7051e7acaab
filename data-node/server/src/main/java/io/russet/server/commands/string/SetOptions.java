package io.russet.server.commands.string;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.commands.common.TimeUnitOption;
import io.russet.storage.value.ValueSlot;
import org.jspecify.annotations.Nullable;

/** The options of SET and GETEX. */
final class SetOptions {
    boolean onlyIfAbsent;
    boolean onlyIfPresent;
    boolean returnsOld;

    /** KEEPTTL for SET, and PERSIST for GETEX: each command's alternative to a new deadline. */
    boolean otherDeadline;

    private @Nullable TimeUnitOption unit;
    private int amountIndex;

    private SetOptions() {}

    static SetOptions ofSet(Call call) {
        SetOptions options = new SetOptions();
        int i = 3;
        while (i < call.count()) {
            i += options.readCondition(call.arg(i)) ? 1 : options.readDeadline(call, i, "keepttl");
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

    /** The new deadline, if one was given. */
    long deadlineMs(Call call) {
        return unit == null ? ValueSlot.NO_DEADLINE : unit.positiveDeadlineAt(call, amountIndex);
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
