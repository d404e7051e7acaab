package io.russet.storage.string;

import io.russet.protocol.bytes.ByteSource;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import java.util.Arrays;

/** The string in a slot. An absent key reads as empty; the setters replace a value of any type. */
public final class StringValue implements ByteSource {
    private static final int MAX_SHORT_BYTES = 44;
    private static final int MAX_INLINE_BYTES = 4096;

    private final Memory memory;
    private final ValueSlot slot;
    private final Bytes scratch = new Bytes();

    public StringValue(Memory memory, ValueSlot slot) {
        this.memory = memory;
        this.slot = slot;
    }

    @Override
    public int length() {
        Layout layout = slot.layout();
        if (layout == Layout.INTEGER) {
            return Integers.length(integer());
        }
        return layout == Layout.LARGE_STRING
                ? memory.getInt(slot.payload() + LargeStrings.LENGTH)
                : slot.payloadLength();
    }

    @Override
    public void copyTo(int from, byte[] target, int targetOffset, int count) {
        if (isInteger()) {
            System.arraycopy(bytes().array(), from, target, targetOffset, count);
        } else {
            memory.read(content() + from, target, targetOffset, count);
        }
    }

    /** Unsigned. Beyond its end the string counts as zeros. */
    public int byteAt(long index) {
        return index >= length()
                ? 0
                : isInteger() ? bytes().at((int) index) : memory.getUnsignedByte(content() + index);
    }

    /** Fills so much of the target from the offset on, with zeros beyond the string's end. */
    public void copyPadded(int from, byte[] target, int count) {
        int present = Math.max(0, Math.min(count, length() - from));
        if (present > 0) {
            copyTo(from, target, 0, present);
        }
        Arrays.fill(target, present, count, (byte) 0);
    }

    /** A copy of the whole string, valid until the next call. */
    public Bytes bytes() {
        return isInteger() ? Integers.format(integer(), scratch) : memory.read(content(), length(), scratch);
    }

    /** Whether it is stored as a number. An edited string may spell one without that. */
    public boolean isInteger() {
        return slot.layout() == Layout.INTEGER;
    }

    public long integer() {
        return memory.getSigned(slot.payload(), slot.payloadLength());
    }

    public void set(Bytes value, long deadlineMs) {
        long number = Integers.parse(value);
        if (Integers.isInteger(value, number)) {
            setInteger(number, deadlineMs);
        } else {
            setText(value, deadlineMs);
        }
    }

    public void setInteger(long number, long deadlineMs) {
        int width = Memory.signedWidth(number);
        memory.putSigned(slot.replace(Layout.INTEGER, width, deadlineMs), width, number);
    }

    /** Stores the value as text even if it spells an integer. */
    public void setText(Bytes value, long deadlineMs) {
        int length = value.length();
        if (length <= MAX_INLINE_BYTES) {
            Layout layout = length <= MAX_SHORT_BYTES ? Layout.SHORT_STRING : Layout.INLINE_STRING;
            memory.write(slot.replace(layout, length, deadlineMs), value);
        } else {
            long content = memory.allocate(length);
            memory.write(content, value);
            install(content, length, deadlineMs);
        }
    }

    /** Overwrites from the offset on, extending the string with zeros if it is shorter than that. */
    public void write(int offset, Bytes value) {
        slot.willChange();
        slot.guard().beforeBytes(offset, value.length());
        int length = length();
        long content = extend(length, Math.max(length, offset + value.length()));
        memory.zero(content + length, offset - length);
        memory.write(content + offset, value);
    }

    /** Drops the end of a string that has just been written to. */
    public void truncate(int newLength) {
        int length = length();
        if (newLength < length && slot.layout() == Layout.LARGE_STRING) {
            slot.guard().beforeBytes(newLength, length - newLength);
            memory.putInt(slot.payload() + LargeStrings.LENGTH, newLength);
        } else if (newLength < length) {
            slot.resize(Layout.INLINE_STRING, newLength);
        }
    }

    /** Fills an empty slot with a copy of a large string. */
    public void copyInto(ValueSlot target) {
        int length = length();
        long content = memory.allocate(length);
        memory.copy(content(), content, length);
        new StringValue(memory, target).install(content, length, ValueSlot.NO_DEADLINE);
    }

    private long content() {
        return slot.layout() == Layout.LARGE_STRING ? LargeStrings.content(memory, slot.payload()) : slot.payload();
    }

    /** Makes the string editable text of the new length, and returns its address. */
    private long extend(int length, int newLength) {
        Layout layout = slot.layout();
        if (layout == Layout.LARGE_STRING && newLength <= memory.sizeOf(content())) {
            memory.putInt(slot.payload() + LargeStrings.LENGTH, newLength);
            return content();
        }
        if (newLength <= MAX_INLINE_BYTES && layout != Layout.INTEGER && layout != Layout.ABSENT) {
            return slot.resize(Layout.INLINE_STRING, newLength);
        }
        if (newLength <= MAX_INLINE_BYTES) {
            Bytes old = bytes();
            long payload = slot.replace(Layout.INLINE_STRING, newLength, slot.deadlineMs());
            memory.write(payload, old);
            return payload;
        }
        // A quarter to spare keeps repeated appends linear.
        long content = memory.allocate((int) Math.min(Memory.MAX_BYTES, Math.max(newLength, length + length / 4L)));
        if (layout == Layout.INTEGER) {
            memory.write(content, bytes());
        } else {
            memory.copy(content(), content, length);
        }
        install(content, newLength, slot.deadlineMs());
        return content;
    }

    private void install(long content, int length, long deadlineMs) {
        try {
            long root = slot.replace(Layout.LARGE_STRING, LargeStrings.ROOT_BYTES, deadlineMs);
            memory.putLong(root, content);
            memory.putInt(root + LargeStrings.LENGTH, length);
        } catch (StorageFullException e) {
            memory.free(content);
            throw e;
        }
    }
}
