package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;

/**
 * Elements as Redis packed them before 7.0. Each begins with the size of the one before: a byte, or 254 and then four.
 *
 * <pre>
 * | bytes: 4 | offset of the last: 4 | count: 2 | elements ... | 255 |
 *
 * 00xxxxxx, 01xxxxxx + 1, 10000000 + 4    a string whose length is so given, big-endian
 * fe, c0, f0, d0, e0                      an integer of 1, 2, 3, 4 or 8 bytes
 * f1 to fd                                0 to 12
 * </pre>
 */
final class ZiplistElements implements Elements {
    private static final int LONG_PREVIOUS = 254;

    private final Cursor cursor;
    private final long declaredCount;
    private long read;
    private int previousBytes;

    ZiplistElements(Bytes ziplist) {
        cursor = new Cursor(ziplist, "a ziplist");
        cursor.require(cursor.unsigned(Integer.BYTES) == ziplist.length());
        cursor.require(cursor.unsigned(Integer.BYTES) < ziplist.length());
        declaredCount = cursor.unsigned(Short.BYTES);
    }

    @Override
    public boolean next(Bytes target) {
        int start = cursor.position();
        int previous = cursor.unsignedByte();
        if (previous == Codes.END) {
            cursor.require(cursor.remaining() == 0 && (declaredCount == Codes.UNCOUNTED || declaredCount == read));
            return false;
        }
        cursor.require(previousBytes == (previous == LONG_PREVIOUS ? cursor.unsigned(Integer.BYTES) : previous));
        int tag = cursor.unsignedByte();
        switch (tag >>> 6) {
            case 0 -> cursor.take(tag, target);
            case 1 -> cursor.take((tag & 0x3f) << 8 | cursor.unsignedByte(), target);
            case 2 ->
                cursor.take(Integer.toUnsignedLong(Integer.reverseBytes((int) cursor.signed(Integer.BYTES))), target);
            default -> Integers.format(integer(tag), target);
        }
        previousBytes = cursor.position() - start;
        read++;
        return true;
    }

    private long integer(int tag) {
        return switch (tag) {
            case 0xfe -> cursor.signed(1);
            case 0xc0 -> cursor.signed(2);
            case 0xf0 -> cursor.signed(3);
            case 0xd0 -> cursor.signed(4);
            case 0xe0 -> cursor.signed(8);
            default -> {
                cursor.require(tag >= 0xf1 && tag <= 0xfd);
                yield tag - 0xf1;
            }
        };
    }
}
