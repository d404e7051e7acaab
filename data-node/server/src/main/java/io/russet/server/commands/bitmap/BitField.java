package io.russet.server.commands.bitmap;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.string.StringValue;
import java.util.OptionalLong;

/** An integer of 1 to 64 bits somewhere in a string. */
record BitField(long offset, int bits, boolean signed) {
    /** What happens to a value that does not fit. */
    enum Overflow {
        WRAP,
        SAT,
        FAIL
    }

    int lastByte() {
        return (int) ((offset + bits - 1) >>> 3);
    }

    long get(StringValue value) {
        long number = 0;
        for (long at = offset; at < offset + bits; ) {
            int taken = (int) Math.min(Byte.SIZE - (at & 7), offset + bits - at);
            number = number << taken
                    | ((value.byteAt(at >>> 3) >>> (Byte.SIZE - (at & 7) - taken)) & ((1 << taken) - 1));
            at += taken;
        }
        return wrap(number);
    }

    void set(StringValue value, long number) {
        int first = (int) (offset >>> 3);
        byte[] bytes = new byte[lastByte() - first + 1];
        value.copyPadded(first, bytes, bytes.length);
        for (int i = 0; i < bits; i++) {
            int at = (int) (offset & 7) + i;
            int mask = 0x80 >>> (at & 7);
            bytes[at >>> 3] =
                    (byte) ((number >>> (bits - 1 - i) & 1) == 1 ? bytes[at >>> 3] | mask : bytes[at >>> 3] & ~mask);
        }
        value.write(first, Bytes.wrap(bytes));
    }

    /** What to store for this sum, if anything. In an unsigned field a negative {@code base} counts as too large. */
    OptionalLong fit(long base, long increment, Overflow overflow) {
        long max = signed ? (1L << (bits - 1)) - 1 : (1L << bits) - 1;
        long min = signed ? -max - 1 : 0;
        long sum = base + increment;
        boolean wrapped = ((base ^ sum) & (increment ^ sum)) < 0;
        boolean above = wrapped ? increment > 0 : sum > max || (!signed && base < 0);
        if (!above && !wrapped && sum >= min) {
            return OptionalLong.of(sum);
        }
        return switch (overflow) {
            case WRAP -> OptionalLong.of(wrap(sum));
            case SAT -> OptionalLong.of(above ? max : min);
            case FAIL -> OptionalLong.empty();
        };
    }

    private long wrap(long number) {
        return signed ? number << -bits >> -bits : number << -bits >>> -bits;
    }
}
