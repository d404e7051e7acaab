package io.russet.protocol.bytes;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Which of a cluster's slots a key belongs to: CRC-16/XMODEM of the key, or of what lies in its first braces. */
public final class HashSlot {
    public static final int BITS = 14;
    public static final int COUNT = 1 << BITS;

    private static final int POLYNOMIAL = 0x1021;
    private static final int STRIDE = Long.BYTES;
    private static final long ONES = 0x0101010101010101L;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    /** For each distance from the end of a stride, what a byte there adds. The lookups of a stride do not wait for each other. */
    private static final char[] TABLE = table();

    private HashSlot() {}

    public static int of(Bytes key) {
        byte[] bytes = key.array();
        int end = key.offset() + key.length();
        int open = indexOf('{', bytes, key.offset(), end);
        int close = indexOf('}', bytes, open + 1, end);
        boolean tagged = close < end && close > open + 1;
        return (tagged ? checksum(bytes, open + 1, close) : checksum(bytes, key.offset(), end)) & (COUNT - 1);
    }

    private static int indexOf(char wanted, byte[] bytes, int from, int end) {
        int start = from;
        while (start <= end - STRIDE && !hasZeroByte((long) WORDS.get(bytes, start) ^ (wanted * ONES))) {
            start += STRIDE;
        }
        for (int i = start; i < end; i++) {
            if (bytes[i] == wanted) {
                return i;
            }
        }
        return end;
    }

    private static boolean hasZeroByte(long word) {
        return ((word - ONES) & ~word & (ONES << 7)) != 0;
    }

    private static int checksum(byte[] bytes, int from, int end) {
        int crc = 0;
        int i = from;
        for (; i <= end - STRIDE; i += STRIDE) {
            long word = (long) WORDS.get(bytes, i) ^ ((long) crc << 48);
            crc = 0;
            for (int distance = 0; distance < STRIDE; distance++) {
                crc ^= TABLE[(distance << 8) | ((int) (word >>> (distance * Byte.SIZE)) & 0xff)];
            }
        }
        for (; i < end; i++) {
            crc = ((crc << 8) & 0xffff) ^ TABLE[(bytes[i] ^ (crc >> 8)) & 0xff];
        }
        return crc;
    }

    private static char[] table() {
        char[] table = new char[STRIDE << 8];
        for (int i = 0; i < table.length; i++) {
            int crc = (i & 0xff) << 8;
            for (int bit = 0; bit < Byte.SIZE * (1 + (i >> 8)); bit++) {
                crc = ((crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : POLYNOMIAL)) & 0xffff;
            }
            table[i] = (char) crc;
        }
        return table;
    }
}
