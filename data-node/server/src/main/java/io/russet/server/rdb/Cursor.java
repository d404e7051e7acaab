package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;

/** Reads through a packed structure, and throws {@link BadValueException} where it would leave it. */
final class Cursor {
    private final byte[] array;
    private final int start;
    private final int end;
    private final String structure;
    private int at;

    Cursor(Bytes bytes, String structure) {
        this.structure = structure;
        array = bytes.array();
        start = bytes.offset();
        end = start + bytes.length();
        at = start;
    }

    int position() {
        return at - start;
    }

    int remaining() {
        return end - at;
    }

    int unsignedByte() {
        require(at < end);
        return array[at++] & 0xff;
    }

    /** Little-endian. */
    long unsigned(int width) {
        require(width <= end - at);
        long value = 0;
        for (int i = 0; i < width; i++) {
            value |= (array[at++] & 0xffL) << (Byte.SIZE * i);
        }
        return value;
    }

    long signed(int width) {
        int spare = Long.SIZE - Byte.SIZE * width;
        return unsigned(width) << spare >> spare;
    }

    /** Points the target at the next bytes. */
    void take(long length, Bytes target) {
        int from = at;
        skip(length);
        target.point(array, from, (int) length);
    }

    void skip(long length) {
        require(length <= end - at);
        at += (int) length;
    }

    void require(boolean sound) {
        if (!sound) {
            throw new BadValueException(structure + " is damaged at its byte " + position());
        }
    }
}
