package io.russet.storage.entry;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.index.RecordKeys;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;

/**
 * The one allocation that holds a key, its deadline and its payload. A 16-byte key with a 32-byte string takes 54
 * bytes, within one or two cache lines.
 *
 * <pre>
 * | header: 4 | key length, payload length: 1 + 1, or 4 + 4 if wide | deadline: 8, if expiring | key | payload |
 *
 * header   | access: 24 bits | unused: 1 | wide: 1 | expiring: 1 | layout: 5 |
 * </pre>
 */
public final class Entries implements RecordKeys {
    private static final int LAYOUT_MASK = 0x1f;
    private static final int EXPIRING = 0x20;
    private static final int WIDE = 0x40;
    private static final int ACCESS_SHIFT = 8;
    private static final int LENGTHS = 4;
    private static final int MAX_NARROW = 255;

    private final Memory memory;

    public Entries(Memory memory) {
        this.memory = memory;
    }

    public static long bytes(int keyLength, int payloadLength, boolean expiring) {
        return (long) keyOffset(flags(keyLength, payloadLength, expiring)) + keyLength + payloadLength;
    }

    public static Layout layout(int header) {
        return Layout.ofCode(header & LAYOUT_MASK);
    }

    public static boolean isExpiring(int header) {
        return (header & EXPIRING) != 0;
    }

    /** What the eviction policy remembers of the key's use. */
    public static int access(int header) {
        return header >>> ACCESS_SHIFT;
    }

    public static int withAccess(int header, int access) {
        return (header & 0xff) | access << ACCESS_SHIFT;
    }

    public static long payload(long entry, int header, int keyLength) {
        return entry + keyOffset(header) + keyLength;
    }

    /** Whether a payload of the new length suits the entry's form and slot as well as the old one does. */
    public static boolean suits(int header, int keyLength, int oldLength, int newLength) {
        if (oldLength == newLength) {
            return true;
        }
        long fixed = (long) keyOffset(header) + keyLength;
        return flags(keyLength, newLength, isExpiring(header)) == (header & (WIDE | EXPIRING))
                && fixed + newLength <= Memory.MAX_BYTES
                && Memory.slotBytes((int) fixed + oldLength) == Memory.slotBytes((int) fixed + newLength);
    }

    /** Writes all of a new entry but its payload, and returns the header. */
    public int initialise(long entry, Bytes key, int access, Layout layout, int payloadLength, long deadlineMs) {
        int header = withAccess(flags(key.length(), payloadLength, deadlineMs != ValueSlot.NO_DEADLINE), access);
        if (isWide(header)) {
            memory.putInt(entry + LENGTHS, key.length());
        } else {
            memory.putByte(entry + LENGTHS, key.length());
        }
        memory.write(entry + keyOffset(header), key);
        return update(entry, header, layout, payloadLength, deadlineMs);
    }

    /** Changes what the entry's form has room for, and returns the new header. */
    public int update(long entry, int header, Layout layout, int payloadLength, long deadlineMs) {
        int updated = (header & ~LAYOUT_MASK) | layout.code();
        setHeader(entry, updated);
        if (isWide(header)) {
            memory.putInt(entry + LENGTHS + Integer.BYTES, payloadLength);
        } else {
            memory.putByte(entry + LENGTHS + 1, payloadLength);
        }
        if (isExpiring(header)) {
            memory.putLong(entry + deadlineOffset(header), deadlineMs);
        }
        return updated;
    }

    public int header(long entry) {
        return memory.getInt(entry);
    }

    public void setHeader(long entry, int header) {
        memory.putInt(entry, header);
    }

    public long deadlineMs(long entry, int header) {
        return isExpiring(header) ? memory.getLong(entry + deadlineOffset(header)) : ValueSlot.NO_DEADLINE;
    }

    public long deadlineMs(long entry) {
        return deadlineMs(entry, header(entry));
    }

    /** A key still exists in the millisecond of its deadline. */
    public boolean isExpired(long entry, int header, long nowMs) {
        return isExpiring(header) && nowMs > deadlineMs(entry, header);
    }

    public long payload(long entry) {
        int header = header(entry);
        return payload(entry, header, keyLength(entry, header));
    }

    public int payloadLength(long entry, int header) {
        return isWide(header)
                ? memory.getInt(entry + LENGTHS + Integer.BYTES)
                : memory.getUnsignedByte(entry + LENGTHS + 1);
    }

    @Override
    public boolean hasKey(long entry, Bytes key) {
        int header = header(entry);
        return keyLength(entry, header) == key.length() && memory.startsWith(entry + keyOffset(header), key);
    }

    @Override
    public Bytes key(long entry, Bytes target) {
        int header = header(entry);
        return memory.read(entry + keyOffset(header), keyLength(entry, header), target);
    }

    private int keyLength(long entry, int header) {
        return isWide(header) ? memory.getInt(entry + LENGTHS) : memory.getUnsignedByte(entry + LENGTHS);
    }

    private static int flags(int keyLength, int payloadLength, boolean expiring) {
        return ((keyLength | payloadLength) > MAX_NARROW ? WIDE : 0) | (expiring ? EXPIRING : 0);
    }

    private static boolean isWide(int header) {
        return (header & WIDE) != 0;
    }

    private static int deadlineOffset(int header) {
        return LENGTHS + (isWide(header) ? 2 * Integer.BYTES : 2);
    }

    private static int keyOffset(int header) {
        return deadlineOffset(header) + (isExpiring(header) ? Long.BYTES : 0);
    }
}
