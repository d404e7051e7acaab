package io.russet.lua.value;

import java.util.Arrays;

/** Gathers a string, within the state's limit on memory. */
public final class TextBuilder extends Counted {
    private static final int MAX_BYTES = Integer.MAX_VALUE - 16;
    private static final int INITIAL_BYTES = 64;

    private final Meter meter;
    private byte[] bytes = new byte[INITIAL_BYTES];
    private int length;

    public TextBuilder(Meter meter) {
        this.meter = meter;
    }

    /** Makes an array for a string whose length is known. */
    public static byte[] allocate(Meter meter, long length) {
        meter.charge(length > MAX_BYTES ? Long.MAX_VALUE : Text.OVERHEAD_BYTES + length);
        return new byte[(int) length];
    }

    public int length() {
        return length;
    }

    public TextBuilder add(int oneByte) {
        makeRoom(1);
        bytes[length++] = (byte) oneByte;
        return this;
    }

    public TextBuilder add(byte[] source, int from, int to) {
        makeRoom(to - from);
        System.arraycopy(source, from, bytes, length, to - from);
        length += to - from;
        return this;
    }

    public TextBuilder add(Text text) {
        return add(text.bytes(), 0, text.length());
    }

    public TextBuilder add(String text) {
        return add(Text.of(text));
    }

    public TextBuilder repeat(int oneByte, int count) {
        if (count > 0) {
            makeRoom(count);
            Arrays.fill(bytes, length, length + count, (byte) oneByte);
            length += count;
        }
        return this;
    }

    /** Adds the lowest bytes of a number. Beyond eight they are zero. */
    public TextBuilder addInteger(long value, int size, boolean bigEndian) {
        for (int i = 0; i < size; i++) {
            int place = bigEndian ? size - 1 - i : i;
            add(place < Long.BYTES ? (int) (value >>> (Byte.SIZE * place)) : 0);
        }
        return this;
    }

    public Text build() {
        return meter.text(bytes, 0, length);
    }

    @Override
    protected long count(Census census) {
        return bytes.length;
    }

    private void makeRoom(int count) {
        if (count > bytes.length - length) {
            byte[] larger = allocate(meter, Math.max((long) length + count, Math.min(MAX_BYTES, length * 3L / 2)));
            System.arraycopy(bytes, 0, larger, 0, length);
            bytes = larger;
        }
    }
}
