package io.russet.storage.packed;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.storage.memory.Memory;

/**
 * Reads and writes elements in the format of Redis's listpack, so that sizes, and with them encoding thresholds, are
 * the same. A string that spells an integer is always stored as one.
 *
 * <pre>
 * 0xxxxxxx             integer, 0 to 127        1110xxxx xxxxxxxx    string of up to 4,095 bytes follows
 * 10xxxxxx             string of up to 63       11110000 + 4 bytes   any longer string follows
 * 110xxxxx xxxxxxxx    integer, 13 bits         11110001 to 0100     integer of 2, 3, 4 or 8 bytes follows
 * </pre>
 *
 * Each element ends with its own size so far, 7 bits a byte and read from the right, for walking backwards.
 */
public final class Listpack {
    private static final int SHORT_STRING = 0x80;
    private static final int INTEGER_13 = 0xc0;
    private static final int MEDIUM_STRING = 0xe0;
    private static final int LONG_STRING = 0xf0;
    private static final int INTEGER_64 = 0xf4;

    private final Memory memory;

    public Listpack(Memory memory) {
        this.memory = memory;
    }

    /** The bytes that {@link #write} takes. */
    public static int sizeOf(Bytes value) {
        long number = Integers.parse(value);
        int body =
                Integers.isInteger(value, number) ? integerBytes(number) : headerBytes(value.length()) + value.length();
        return body + trailerBytes(body);
    }

    public static int sizeOfText(int length) {
        return headerBytes(length) + length + trailerBytes(headerBytes(length) + length);
    }

    public static int sizeOf(long number) {
        return integerBytes(number) + 1;
    }

    /** Returns the address after the element. */
    public long write(long at, long number) {
        int body = writeInteger(at, number);
        memory.putByte(at + body, body);
        return at + body + 1;
    }

    /** Returns the address after the element. */
    public long write(long at, Bytes value) {
        long number = Integers.parse(value);
        int body = Integers.isInteger(value, number) ? writeInteger(at, number) : writeString(at, value);
        int trailer = trailerBytes(body);
        for (int i = 0; i < trailer; i++) {
            memory.putByte(at + body + i, trailerByte(body, trailer, i));
        }
        return at + body + trailer;
    }

    /** Copies the element into {@code target} and returns that. */
    public Bytes read(long at, Bytes target) {
        int tag = memory.getUnsignedByte(at);
        if (isIntegerTag(tag)) {
            return Integers.format(integer(at), target);
        }
        int length = stringLength(at, tag);
        return memory.read(at + headerBytes(length), length, target);
    }

    public boolean isInteger(long at) {
        return isIntegerTag(memory.getUnsignedByte(at));
    }

    public long integer(long at) {
        int tag = memory.getUnsignedByte(at);
        if (tag < SHORT_STRING) {
            return tag;
        }
        if (tag < MEDIUM_STRING) {
            return ((long) tag << 8 | memory.getUnsignedByte(at + 1)) << (Long.SIZE - 13) >> (Long.SIZE - 13);
        }
        int width = integerWidth(tag);
        return width == 3
                ? (memory.getShort(at + 2) << 8) | memory.getUnsignedByte(at + 1)
                : memory.getSigned(at + 1, width);
    }

    public long next(long at) {
        int tag = memory.getUnsignedByte(at);
        if (tag < INTEGER_13) {
            return tag < SHORT_STRING ? at + 2 : at + 2 + (tag - SHORT_STRING);
        }
        if (isIntegerTag(tag)) {
            return at + 2 + (tag < MEDIUM_STRING ? 1 : integerWidth(tag));
        }
        int length = stringLength(at, tag);
        int body = headerBytes(length) + length;
        return at + body + trailerBytes(body);
    }

    public long previous(long at) {
        long cursor = at;
        int body = 0;
        int shift = 0;
        int part;
        do {
            part = memory.getUnsignedByte(--cursor);
            body |= (part & 0x7f) << shift;
            shift += 7;
        } while (part >= 0x80);
        return cursor - body;
    }

    public long skip(long at, long elements) {
        long cursor = at;
        for (long i = 0; i < elements; i++) {
            cursor = next(cursor);
        }
        return cursor;
    }

    /** The first of every {@code stride} elements that equals the value, or {@code NULL}. */
    public long find(long start, long end, int stride, Bytes value) {
        long number = Integers.parse(value);
        boolean numeric = Integers.isInteger(value, number);
        for (long at = start; at < end; at = skip(at, stride)) {
            if (numeric ? isInteger(at) && integer(at) == number : isString(at, value)) {
                return at;
            }
        }
        return Memory.NULL;
    }

    private boolean isString(long at, Bytes value) {
        int tag = memory.getUnsignedByte(at);
        return !isIntegerTag(tag)
                && stringLength(at, tag) == value.length()
                && memory.startsWith(at + headerBytes(value.length()), value);
    }

    private int stringLength(long at, int tag) {
        if (tag < INTEGER_13) {
            return tag - SHORT_STRING;
        }
        return tag < LONG_STRING ? (tag - MEDIUM_STRING) << 8 | memory.getUnsignedByte(at + 1) : memory.getInt(at + 1);
    }

    private int writeString(long at, Bytes value) {
        int length = value.length();
        int header = headerBytes(length);
        if (header == 1) {
            memory.putByte(at, SHORT_STRING | length);
        } else if (header == 2) {
            memory.putByte(at, MEDIUM_STRING | length >> 8);
            memory.putByte(at + 1, length);
        } else {
            memory.putByte(at, LONG_STRING);
            memory.putInt(at + 1, length);
        }
        memory.write(at + header, value);
        return header + length;
    }

    private int writeInteger(long at, long number) {
        int bytes = integerBytes(number);
        if (bytes == 1) {
            memory.putByte(at, (int) number);
        } else if (bytes == 2) {
            memory.putByte(at, INTEGER_13 | (((int) number >> 8) & 0x1f));
            memory.putByte(at + 1, (int) number);
        } else {
            memory.putByte(at, Math.min(LONG_STRING + bytes - 2, INTEGER_64));
            for (int i = 1; i < bytes; i++) {
                memory.putByte(at + i, (int) (number >> (8 * (i - 1))));
            }
        }
        return bytes;
    }

    private static boolean isIntegerTag(int tag) {
        return tag < SHORT_STRING || (tag >= INTEGER_13 && tag < MEDIUM_STRING) || tag > LONG_STRING;
    }

    private static int integerWidth(int tag) {
        return tag == INTEGER_64 ? Long.BYTES : tag - LONG_STRING + 1;
    }

    private static int integerBytes(long number) {
        if (number >= 0 && number < SHORT_STRING) {
            return 1;
        }
        int bits = Long.SIZE + 1 - Long.numberOfLeadingZeros(number < 0 ? ~number : number);
        return bits <= 13 ? 2 : bits <= Integer.SIZE ? 1 + (bits + 7) / 8 : 1 + Long.BYTES;
    }

    private static int headerBytes(int stringLength) {
        return stringLength < 64 ? 1 : stringLength < 4096 ? 2 : 5;
    }

    /** The format takes the longer form one short of each power of 128, except the first. */
    public static int trailerBytes(int body) {
        return body < 1 << 7 ? 1 : body < (1 << 14) - 1 ? 2 : body < (1 << 21) - 1 ? 3 : body < (1 << 28) - 1 ? 4 : 5;
    }

    /** One of the bytes that end an element whose header and content take {@code body}. */
    public static int trailerByte(int body, int trailerBytes, int index) {
        return ((body >>> (7 * (trailerBytes - 1 - index))) & 0x7f) | (index == 0 ? 0 : 0x80);
    }
}
