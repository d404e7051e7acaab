package io.russet.server.commands.common;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.ExtendedFloat;
import io.russet.server.command.CommandError;

/** Sums for counters, whether in a string or in a hash's field. */
public final class Increments {
    private Increments() {}

    public static long add(long value, long delta) {
        try {
            return Math.addExact(value, delta);
        } catch (ArithmeticException e) {
            throw CommandError.of("increment or decrement would overflow");
        }
    }

    public static Bytes add(ExtendedFloat value, ExtendedFloat delta) {
        ExtendedFloat sum = value.plus(delta);
        if (!sum.isFinite()) {
            throw CommandError.of("increment would produce NaN or Infinity");
        }
        return sum.format();
    }
}
