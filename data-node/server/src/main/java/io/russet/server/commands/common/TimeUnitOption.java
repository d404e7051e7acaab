package io.russet.server.commands.common;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import org.jspecify.annotations.Nullable;

/** The four ways to give a deadline, named after the options of {@code SET}. */
public enum TimeUnitOption {
    EX(1000, true),
    PX(1, true),
    EXAT(1000, false),
    PXAT(1, false);

    private final long unitMs;
    private final boolean relative;

    TimeUnitOption(long unitMs, boolean relative) {
        this.unitMs = unitMs;
        this.relative = relative;
    }

    public static @Nullable TimeUnitOption named(Bytes word) {
        return word.is("ex") ? EX : word.is("px") ? PX : word.is("exat") ? EXAT : word.is("pxat") ? PXAT : null;
    }

    /** Reads the argument as a Unix time in milliseconds, which may be long past. */
    public long deadlineAt(Call call, int index) {
        long amount = call.longAt(index);
        try {
            return Math.addExact(Math.multiplyExact(amount, unitMs), relative ? call.nowMs() : 0);
        } catch (ArithmeticException e) {
            throw invalid(call);
        }
    }

    /** Like {@link #deadlineAt}, for the commands that take only an amount above zero. */
    public long positiveDeadlineAt(Call call, int index) {
        if (call.longAt(index) <= 0) {
            throw invalid(call);
        }
        return deadlineAt(call, index);
    }

    /** Applies {@code expire-jitter-percent} to a key's deadline, if that was given as a time to live by a client. */
    public long spread(Call call, Bytes key, long deadlineMs) {
        return relative && !call.client().principal().origin.isReplayed()
                ? call.keyspace().jitter().spread(key, call.nowMs(), deadlineMs)
                : deadlineMs;
    }

    /** A deadline in this form, rounded to the nearest unit. */
    public long express(long deadlineMs, long nowMs) {
        long ms = Math.max(0, relative ? deadlineMs - nowMs : deadlineMs);
        return ms / unitMs + (ms % unitMs * 2 >= unitMs ? 1 : 0);
    }

    public long expressRoundedUp(long deadlineMs, long nowMs) {
        return (Math.max(0, relative ? deadlineMs - nowMs : deadlineMs) + unitMs - 1) / unitMs;
    }

    public static CommandError invalid(Call call) {
        return CommandError.of("invalid expire time in '" + call.command().fullName() + "' command");
    }
}
