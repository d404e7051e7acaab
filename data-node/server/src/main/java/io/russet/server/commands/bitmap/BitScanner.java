package io.russet.server.commands.bitmap;

import io.russet.protocol.bytes.ByteSource;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Counts and finds bits in a string, which it reads through one small buffer. */
final class BitScanner {
    private static final int PIECE_BYTES = 8192;
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final byte[] piece = new byte[PIECE_BYTES + Long.BYTES];

    /** The ones among the bits from {@code first} to {@code last}, which must exist. */
    long count(ByteSource source, long first, long last) {
        long count = 0;
        for (long at = first >>> 3; at <= last >>> 3; at += PIECE_BYTES) {
            count += countPiece(load(source, (int) at, first, last, false));
        }
        return count;
    }

    /** The first of those bits that has the value, or -1. */
    long find(ByteSource source, long first, long last, boolean value) {
        for (long at = first >>> 3; at <= last >>> 3; at += PIECE_BYTES) {
            int bytes = load(source, (int) at, first, last, !value);
            long other = value ? 0 : -1;
            for (int i = 0; i < bytes; i += Long.BYTES) {
                long word = (long) LONGS.get(piece, i);
                if (word != other) {
                    return (at + i) * Byte.SIZE + Long.numberOfLeadingZeros(Long.reverseBytes(word ^ other));
                }
            }
        }
        return -1;
    }

    private int countPiece(int bytes) {
        int count = 0;
        for (int i = 0; i < bytes; i += Long.BYTES) {
            count += Long.bitCount((long) LONGS.get(piece, i));
        }
        return count;
    }

    /** Reads a piece, and gives all bits outside the range the filler's value, up to a whole word. Returns its size. */
    private int load(ByteSource source, int at, long first, long last, boolean filler) {
        int bytes = (int) Math.min(PIECE_BYTES, (last >>> 3) - at + 1);
        source.copyTo(at, piece, 0, bytes);
        LONGS.set(piece, bytes, filler ? -1L : 0L);
        if (at == first >>> 3) {
            fill(0, ~(0xff >>> (first & 7)), filler);
        }
        if (at + bytes > last >>> 3) {
            fill(bytes - 1, 0x7f >>> (last & 7), filler);
        }
        return bytes;
    }

    private void fill(int index, int mask, boolean filler) {
        piece[index] = (byte) (filler ? piece[index] | mask : piece[index] & ~mask);
    }
}
