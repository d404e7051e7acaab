package io.russet.server.rdb;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The checksum of the format: the reflected CRC with Jones's polynomial, eight bytes at a time. */
final class Crc64 {
    private static final long POLYNOMIAL = 0x95ac9329ac4bc9b5L;
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** At {@code 256 * n + b}: the remainder of the byte b followed by n zeros. */
    private static final long[] REMAINDERS = remainders();

    private Crc64() {}

    /** A checksum starts from 0. */
    static long update(long checksum, byte[] bytes, int offset, int length) {
        long[] table = REMAINDERS;
        long crc = checksum;
        int at = offset;
        int end = offset + length;
        for (; end - at >= Long.BYTES; at += Long.BYTES) {
            long word = crc ^ (long) LONGS.get(bytes, at);
            int low = (int) word;
            int high = (int) (word >>> 32);
            crc = (table[0x700 + (low & 0xff)] ^ table[0x600 + (low >>> 8 & 0xff)])
                    ^ (table[0x500 + (low >>> 16 & 0xff)] ^ table[0x400 + (low >>> 24)])
                    ^ (table[0x300 + (high & 0xff)] ^ table[0x200 + (high >>> 8 & 0xff)])
                    ^ (table[0x100 + (high >>> 16 & 0xff)] ^ table[high >>> 24]);
        }
        for (; at < end; at++) {
            crc = table[((int) crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
        }
        return crc;
    }

    private static long[] remainders() {
        long[] table = new long[Long.BYTES * 256];
        for (int i = 0; i < table.length; i++) {
            long crc = i < 256 ? i : table[i - 256];
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc >>> 1) ^ ((crc & 1) == 0 ? 0 : POLYNOMIAL);
            }
            table[i] = crc;
        }
        return table;
    }
}
