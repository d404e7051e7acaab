package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;

/**
 * A small hash as Redis packed it before 2.6. A length is one byte, or 254 and then four.
 *
 * <pre>
 * | pairs: 1 | length | field | length | unused: 1 | value | so many unused bytes | ... | 255 |
 * </pre>
 */
final class ZipmapElements implements Elements {
    private static final int LONG_LENGTH = 254;

    private final Cursor cursor;
    private final int declaredPairs;
    private long read;

    ZipmapElements(Bytes zipmap) {
        cursor = new Cursor(zipmap, "a zipmap");
        declaredPairs = cursor.unsignedByte();
    }

    @Override
    public boolean next(Bytes target) {
        int tag = cursor.unsignedByte();
        if (tag == Codes.END) {
            cursor.require(cursor.remaining() == 0 && (declaredPairs >= LONG_LENGTH || 2L * declaredPairs == read));
            return false;
        }
        long length = tag == LONG_LENGTH ? cursor.unsigned(Integer.BYTES) : tag;
        int unused = read++ % 2 == 0 ? 0 : cursor.unsignedByte();
        cursor.take(length, target);
        cursor.skip(unused);
        return true;
    }
}
