package io.russet.server.commands.sketch;

import io.russet.protocol.bytes.Bytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Austin Appleby's MurmurHash64A. Stored data depends on its results. */
final class Murmur {
    private static final long MULTIPLIER = 0xc6a4a7935bd1e995L;
    private static final int SHIFT = 47;
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Murmur() {}

    static long hash(Bytes text, long seed) {
        int whole = text.length() & -Long.BYTES;
        long hash = seed ^ (text.length() * MULTIPLIER);
        for (int i = 0; i < whole; i += Long.BYTES) {
            hash = (hash ^ (fold((long) LONGS.get(text.array(), text.offset() + i) * MULTIPLIER) * MULTIPLIER))
                    * MULTIPLIER;
        }
        for (int i = whole; i < text.length(); i++) {
            hash ^= (text.at(i) & 0xffL) << (Byte.SIZE * (i - whole));
        }
        return fold(fold(whole < text.length() ? hash * MULTIPLIER : hash) * MULTIPLIER);
    }

    private static long fold(long value) {
        return value ^ (value >>> SHIFT);
    }
}
