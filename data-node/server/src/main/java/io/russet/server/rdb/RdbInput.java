package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.disk.DamagedFileException;
import io.russet.storage.memory.Memory;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;

/** Reads the numbers and strings of the format. Nothing is allocated here by a declared length. */
public final class RdbInput {
    /** The size of a stream that does not say how long it is. */
    public static final long UNKNOWN_SIZE = Long.MAX_VALUE;

    private static final int BUFFER_BYTES = 256 * 1024;

    private final InputStream in;
    private final long size;
    private final boolean isStream;
    private final byte[] buffer;
    private final Lzf lzf = new Lzf();
    private final Bytes compressed = new Bytes();
    private OutputStream copy = OutputStream.nullOutputStream();
    private long bufferOffset;
    private long checksum;

    // In the buffer: how far the checksum and the copy have got, the next byte to read, and the end.
    private int settled;
    private int position;
    private int end;

    /** The stream has at most {@code size} bytes. */
    public RdbInput(InputStream in, long size) {
        this.in = in;
        this.size = size;
        isStream = true;
        buffer = new byte[BUFFER_BYTES];
    }

    RdbInput(Bytes bytes) {
        in = InputStream.nullInputStream();
        size = bytes.length();
        isStream = false;
        buffer = bytes.array();
        position = bytes.offset();
        end = position + bytes.length();
        settled = position;
        bufferOffset = -position;
    }

    /** Sends all bytes that are read there too. */
    public void copyTo(OutputStream target) {
        copy = target;
    }

    public long offset() {
        return bufferOffset + position;
    }

    /** What follows the bytes that have been read. */
    public InputStream rest() {
        InputStream ahead = new ByteArrayInputStream(buffer, position, end - position);
        return position == end ? in : new SequenceInputStream(ahead, in);
    }

    DamagedFileException damaged(String reason) {
        return new DamagedFileException(offset(), reason);
    }

    /** Of all that has been read, which has then been copied too. */
    long checksum() throws IOException {
        checksum = Crc64.update(checksum, buffer, settled, position - settled);
        copy.write(buffer, settled, position - settled);
        settled = position;
        return checksum;
    }

    int unsignedByte() throws IOException {
        if (position == end) {
            refill();
        }
        return buffer[position++] & 0xff;
    }

    /** Signed. */
    long littleEndian(int width) throws IOException {
        long value = 0;
        for (int i = 0; i < width; i++) {
            value |= (long) unsignedByte() << (Byte.SIZE * i);
        }
        int spare = Long.SIZE - Byte.SIZE * width;
        return value << spare >> spare;
    }

    /** All 64 bits, which only a module's id uses. */
    long wideLength() throws IOException {
        return length(unsignedByte());
    }

    long length() throws IOException {
        return notNegative(wideLength());
    }

    /** Fills the target and returns that. */
    Bytes string(Bytes target) throws IOException {
        return string(unsignedByte(), target);
    }

    /** Reads the value of a string key. A long one from a stream goes in parts, as it may be larger than the heap. */
    void text(Bytes scratch, ValueHandler handler) throws IOException {
        int tag = unsignedByte();
        if (!isStream || (tag >= Codes.INTEGER_8 && tag <= Codes.INTEGER_32)) {
            handler.text(string(tag, scratch));
            return;
        }
        boolean isCompressed = tag == Codes.COMPRESSED;
        long storedBytes = isCompressed ? length() : notNegative(length(tag));
        long length = isCompressed ? length() : storedBytes;
        if (length < LongText.MIN_BYTES) {
            handler.text(isCompressed ? expand(storedBytes, length, scratch) : bytes(length, scratch));
            return;
        }
        requireString(storedBytes);
        LongText text = new LongText(this, handler, length);
        if (!isCompressed) {
            text.copy();
        } else if (length > Memory.MAX_BYTES || !text.expand(storedBytes)) {
            throw badCompression(length);
        }
    }

    private Bytes string(int tag, Bytes target) throws IOException {
        if (tag >= Codes.INTEGER_8 && tag <= Codes.INTEGER_32) {
            return Integers.format(littleEndian(1 << (tag - Codes.INTEGER_8)), target);
        }
        return tag == Codes.COMPRESSED ? expand(length(), length(), target) : bytes(notNegative(length(tag)), target);
    }

    private Bytes expand(long compressedBytes, long length, Bytes target) throws IOException {
        if (!lzf.decompress(bytes(compressedBytes, compressed), length, target)) {
            throw badCompression(length);
        }
        return target;
    }

    private DamagedFileException badCompression(long length) {
        return damaged("a compressed string does not expand to its " + length + " bytes");
    }

    private void requireString(long length) throws DamagedFileException {
        if (length > size - offset()) {
            throw damaged("the data ends within a string of " + length + " bytes");
        }
        if (length > Memory.MAX_BYTES) {
            throw damaged("a string cannot have " + length + " bytes");
        }
    }

    Bytes bytes(long length, Bytes target) throws IOException {
        if (length <= end - position) {
            System.arraycopy(buffer, position, target.reserve((int) length), 0, (int) length);
            position += (int) length;
            return target;
        }
        requireString(length);
        byte[] whole = new byte[(int) Math.min(length, size == UNKNOWN_SIZE ? BUFFER_BYTES : length)];
        for (int done = 0; done < length; ) {
            if (position == end) {
                refill();
            }
            if (done == whole.length) {
                whole = Arrays.copyOf(whole, (int) Math.min(length, 4L * done));
            }
            int piece = Math.min(whole.length - done, end - position);
            System.arraycopy(buffer, position, whole, done, piece);
            position += piece;
            done += piece;
        }
        return target.point(whole, 0, whole.length);
    }

    private long length(int tag) throws IOException {
        if (tag < Codes.LENGTH_32) {
            return tag < Codes.LENGTH_14 ? tag : (tag - Codes.LENGTH_14) << 8 | unsignedByte();
        } else if (tag == Codes.LENGTH_32) {
            return Integer.toUnsignedLong(Integer.reverseBytes((int) littleEndian(Integer.BYTES)));
        } else if (tag == Codes.LENGTH_64) {
            return Long.reverseBytes(littleEndian(Long.BYTES));
        }
        throw damaged("no length begins with the byte " + tag);
    }

    private long notNegative(long length) throws DamagedFileException {
        if (length < 0) {
            throw damaged("a length of " + Long.toUnsignedString(length) + " is too large");
        }
        return length;
    }

    private void refill() throws IOException {
        checksum();
        int count = offset() >= size ? -1 : in.read(buffer, 0, (int) Math.min(buffer.length, size - offset()));
        if (count <= 0) {
            throw damaged("the data ends early");
        }
        bufferOffset += position;
        settled = 0;
        position = 0;
        end = count;
    }
}
