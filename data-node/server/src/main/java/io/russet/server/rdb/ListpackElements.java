package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.storage.packed.Listpack;

/** The elements of a listpack that comes from outside, between its header and its end mark. See {@link Listpack}. */
public final class ListpackElements implements Elements {
    private final Cursor cursor;
    private boolean isInteger;
    private long integer;

    public ListpackElements(Bytes elements) {
        cursor = new Cursor(elements, "a listpack");
    }

    @Override
    public boolean next(Bytes target) {
        boolean found = advance(target);
        if (found && isInteger) {
            Integers.format(integer, target);
        }
        return found;
    }

    /** Like {@link #next}, but leaves an integer to {@link #integer}. */
    boolean advance(Bytes target) {
        if (cursor.remaining() == 0) {
            return false;
        }
        int start = cursor.position();
        int tag = cursor.unsignedByte();
        isInteger = tag < 0x80 || (tag >= 0xc0 && tag < 0xe0) || tag > 0xf0;
        if (isInteger) {
            integer = readInteger(tag);
        } else {
            long length = tag < 0xc0
                    ? tag - 0x80
                    : tag < 0xf0 ? (tag - 0xe0) << 8 | cursor.unsignedByte() : cursor.unsigned(Integer.BYTES);
            cursor.take(length, target);
        }
        int body = cursor.position() - start;
        int trailer = Listpack.trailerBytes(body);
        for (int i = 0; i < trailer; i++) {
            cursor.require(cursor.unsignedByte() == Listpack.trailerByte(body, trailer, i));
        }
        return true;
    }

    boolean isInteger() {
        return isInteger;
    }

    long integer() {
        return integer;
    }

    int position() {
        return cursor.position();
    }

    private long readInteger(int tag) {
        if (tag < 0x80) {
            return tag;
        } else if (tag < 0xe0) {
            return ((long) tag << 8 | cursor.unsignedByte()) << (Long.SIZE - 13) >> (Long.SIZE - 13);
        }
        cursor.require(tag <= 0xf4);
        return cursor.signed(tag == 0xf4 ? Long.BYTES : tag - 0xf0 + 1);
    }
}
