package io.russet.lua.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A string of bytes, which never changes. As a Java string it has one char for each byte. */
public final class Text extends Counted implements Comparable<Text> {
    public static final int OVERHEAD_BYTES = 40;
    public static final Text EMPTY = constant("");

    private final byte[] bytes;
    private int hash;

    /** Takes over the array. */
    public Text(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Text of(String text) {
        return new Text(text.getBytes(ISO_8859_1));
    }

    /** One that any number of states and threads may share. */
    public static Text constant(String text) {
        Text constant = of(text);
        constant.mark = SHARED;
        constant.hash = constant.hashCode();
        return constant;
    }

    /** The caller must not change them. */
    public byte[] bytes() {
        return bytes;
    }

    public int length() {
        return bytes.length;
    }

    /** Unsigned. */
    public int at(int index) {
        return bytes[index] & 0xff;
    }

    /** How much of it a C function would see. */
    public int lengthBeforeZero() {
        int length = 0;
        while (length < bytes.length && bytes[length] != 0) {
            length++;
        }
        return length;
    }

    @Override
    public int compareTo(Text other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object object) {
        return object == this || (object instanceof Text other && Arrays.equals(bytes, other.bytes));
    }

    /** It decides the order of a table's keys, so it must give what the reference implementation's does. */
    @Override
    public int hashCode() {
        int sum = hash;
        if (sum == 0) {
            sum = bytes.length;
            for (int i = bytes.length - 1; i >= 0; i--) {
                sum ^= (sum << 5) + (sum >>> 2) + at(i);
            }
            hash = sum;
        }
        return sum;
    }

    @Override
    public String toString() {
        return new String(bytes, ISO_8859_1);
    }

    @Override
    protected long count(Census census) {
        return OVERHEAD_BYTES + (long) bytes.length;
    }
}
