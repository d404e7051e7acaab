package io.russet.protocol.bytes;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A binary-safe string: a window on a byte array.
 *
 * <p>A window can be moved, so that the hot path reuses one instance instead of allocating. One that is handed to you
 * is therefore valid only until its owner's next step: {@link #copy} what you keep. Order is that of unsigned bytes.
 */
public final class Bytes implements Comparable<Bytes> {
    private static final byte[] NONE = {};
    private static final int MIN_SCRATCH_BYTES = 32;
    private static final int MAX_SCRATCH_BYTES = 256 * 1024;

    private byte[] array = NONE;
    private int offset;
    private int length;
    private byte[] scratch = NONE;

    /** An empty string, to be filled by {@link #point} or {@link #reserve}. */
    public Bytes() {}

    /** Shares the array. */
    public static Bytes wrap(byte[] array) {
        return new Bytes().point(array, 0, array.length);
    }

    public static Bytes utf8(String text) {
        return wrap(text.getBytes(StandardCharsets.UTF_8));
    }

    /** The inverse of {@link #toString}: one byte for each char. */
    public static Bytes latin1(String text) {
        return wrap(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Moves the window onto someone else's array. */
    public Bytes point(byte[] target, int start, int count) {
        array = target;
        offset = start;
        length = count;
        return this;
    }

    /** Moves the window onto the first {@code count} bytes of an array of its own, and returns that to be filled. */
    public byte[] reserve(int count) {
        if (count > MAX_SCRATCH_BYTES) {
            return point(new byte[count], 0, count).array;
        }
        if (scratch.length < count) {
            scratch = new byte[Math.max(count, MIN_SCRATCH_BYTES)];
        }
        point(scratch, 0, count);
        return scratch;
    }

    /** Takes a private copy of another string's content. */
    public Bytes assign(Bytes source) {
        byte[] from = source.array;
        int start = source.offset;
        int count = source.length;
        System.arraycopy(from, start, reserve(count), 0, count);
        return this;
    }

    public byte[] array() {
        return array;
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    public boolean isEmpty() {
        return length == 0;
    }

    public byte at(int index) {
        return array[offset + index];
    }

    /** A second window on part of the same array. */
    public Bytes slice(int start, int end) {
        return new Bytes().point(array, offset + start, end - start);
    }

    public Bytes copy() {
        return wrap(toArray());
    }

    public byte[] toArray() {
        return Arrays.copyOfRange(array, offset, offset + length);
    }

    /** Whether this is the given lower-case ASCII keyword, in any letter case. */
    public boolean is(String keyword) {
        if (length != keyword.length()) {
            return false;
        }
        for (int i = 0; i < length; i++) {
            if (lowerCase(array[offset + i]) != keyword.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    public static int lowerCase(byte b) {
        return b >= 'A' && b <= 'Z' ? b + ('a' - 'A') : b;
    }

    @Override
    public int compareTo(Bytes other) {
        return Arrays.compareUnsigned(
                array, offset, offset + length, other.array, other.offset, other.offset + other.length);
    }

    @Override
    public boolean equals(@Nullable Object object) {
        return object instanceof Bytes other
                && Arrays.equals(
                        array, offset, offset + length, other.array, other.offset, other.offset + other.length);
    }

    /** Not keyed: {@code HashMap} bounds the cost of chosen collisions through {@link #compareTo}. */
    @Override
    public int hashCode() {
        int hash = 1;
        for (int i = offset; i < offset + length; i++) {
            hash = 31 * hash + array[i];
        }
        return hash;
    }

    /** One char for each byte, so that any content survives the way into an error reply. */
    @Override
    public String toString() {
        return new String(array, offset, length, StandardCharsets.ISO_8859_1);
    }
}
