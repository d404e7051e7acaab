package io.russet.storage.memory;

import io.russet.protocol.bytes.Bytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Bounds-checked, little-endian access to chunks by address.
 *
 * <pre>
 * address   | chunk: 32 bits | byte offset: 32 bits |     add to it to move within an allocation
 * packed    | chunk: 18 bits | offset / 8: 19 bits  |     the start of an allocation, for tables
 * </pre>
 */
public abstract sealed class AddressSpace permits Memory {
    /** No allocation has this address. */
    public static final long NULL = 0;

    public static final int PACKED_BITS = 37;

    static final int MAX_CHUNKS = 1 << 18;

    private static final int PACKED_OFFSET_BITS = 19;
    private static final long PACKED_MASK = (1L << PACKED_BITS) - 1;
    private static final ByteBuffer UNMAPPED = ByteBuffer.allocateDirect(0);
    private static final byte[] ZEROS = new byte[16 * 1024];
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private ByteBuffer[] buffers = {UNMAPPED};

    AddressSpace() {}

    public static long pack(long address) {
        return (address >>> 32) << PACKED_OFFSET_BITS | (int) address >>> 3;
    }

    /** Ignores whatever the caller keeps above the packed bits. */
    public static long unpack(long word) {
        long packed = word & PACKED_MASK;
        return (packed >>> PACKED_OFFSET_BITS) << 32 | (packed & ((1 << PACKED_OFFSET_BITS) - 1)) << 3;
    }

    static long address(int chunk, int offset) {
        return (long) chunk << 32 | offset;
    }

    static int chunkOf(long address) {
        return (int) (address >>> 32);
    }

    final void map(int chunk, ByteBuffer buffer) {
        if (chunk >= buffers.length) {
            int mapped = buffers.length;
            buffers = Arrays.copyOf(buffers, chunk * 2);
            Arrays.fill(buffers, mapped, buffers.length, UNMAPPED);
        }
        buffers[chunk] = buffer.order(ByteOrder.LITTLE_ENDIAN);
    }

    /** A stale address now fails its bounds check instead of reading freed memory. */
    final void unmap(int chunk) {
        buffers[chunk] = UNMAPPED;
    }

    private ByteBuffer buffer(long address) {
        return buffers[chunkOf(address)];
    }

    public final int getUnsignedByte(long address) {
        return buffer(address).get((int) address) & 0xff;
    }

    public final void putByte(long address, int value) {
        buffer(address).put((int) address, (byte) value);
    }

    public final short getShort(long address) {
        return buffer(address).getShort((int) address);
    }

    public final void putShort(long address, int value) {
        buffer(address).putShort((int) address, (short) value);
    }

    public final int getInt(long address) {
        return buffer(address).getInt((int) address);
    }

    public final void putInt(long address, int value) {
        buffer(address).putInt((int) address, value);
    }

    public final long getLong(long address) {
        return buffer(address).getLong((int) address);
    }

    public final void putLong(long address, long value) {
        buffer(address).putLong((int) address, value);
    }

    /** The fewest of 2, 4 or 8 bytes that hold the number. */
    public static int signedWidth(long value) {
        return value == (short) value ? Short.BYTES : value == (int) value ? Integer.BYTES : Long.BYTES;
    }

    public final long getSigned(long address, int width) {
        return width == Short.BYTES ? getShort(address) : width == Integer.BYTES ? getInt(address) : getLong(address);
    }

    public final void putSigned(long address, int width, long value) {
        switch (width) {
            case Short.BYTES -> putShort(address, (int) value);
            case Integer.BYTES -> putInt(address, (int) value);
            default -> putLong(address, value);
        }
    }

    public final double getDouble(long address) {
        return Double.longBitsToDouble(getLong(address));
    }

    public final void putDouble(long address, double value) {
        putLong(address, Double.doubleToRawLongBits(value));
    }

    /**
     * Reads the first and last of so many bytes, to bring them into the cache; Java has no prefetch instruction. The
     * caller must use the result, or the loads are optimised away.
     */
    public final int touch(long address, int length) {
        ByteBuffer buffer = buffer(address);
        return buffer.get((int) address) + buffer.get(Math.min((int) address + length, buffer.limit()) - 1);
    }

    public final void read(long address, byte[] target, int offset, int length) {
        buffer(address).get((int) address, target, offset, length);
    }

    /** Copies into {@code target} and returns that. */
    public final Bytes read(long address, int length, Bytes target) {
        read(address, target.reserve(length), 0, length);
        return target;
    }

    public final void write(long address, Bytes source) {
        buffer(address).put((int) address, source.array(), source.offset(), source.length());
    }

    /** The two ranges may overlap. */
    public final void copy(long from, long to, int length) {
        buffer(to).put((int) to, buffer(from), (int) from, length);
    }

    public final void zero(long address, int length) {
        for (int done = 0; done < length; done += ZEROS.length) {
            buffer(address).put((int) address + done, ZEROS, 0, Math.min(ZEROS.length, length - done));
        }
    }

    /** Whether the bytes at the address begin with {@code other}. */
    public final boolean startsWith(long address, Bytes other) {
        ByteBuffer buffer = buffer(address);
        int at = (int) address;
        byte[] array = other.array();
        int offset = other.offset();
        int last = other.length() - Long.BYTES;
        if (last < 0) {
            return compare(address, other.length(), other) == 0;
        }
        for (int i = 0; i < last; i += Long.BYTES) {
            if (buffer.getLong(at + i) != (long) LONGS.get(array, offset + i)) {
                return false;
            }
        }
        return buffer.getLong(at + last) == (long) LONGS.get(array, offset + last);
    }

    /** Orders the stored string against {@code other}, as unsigned bytes. */
    public final int compare(long address, int length, Bytes other) {
        ByteBuffer buffer = buffer(address);
        int at = (int) address;
        byte[] array = other.array();
        int offset = other.offset();
        int shared = Math.min(length, other.length());
        int i = 0;
        while (i + Long.BYTES <= shared && buffer.getLong(at + i) == (long) LONGS.get(array, offset + i)) {
            i += Long.BYTES;
        }
        for (; i < shared; i++) {
            int order = (buffer.get(at + i) & 0xff) - (array[offset + i] & 0xff);
            if (order != 0) {
                return order;
            }
        }
        return length - other.length();
    }
}
