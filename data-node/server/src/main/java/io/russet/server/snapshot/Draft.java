package io.russet.server.snapshot;

import io.russet.protocol.bytes.ByteSource;
import io.russet.protocol.bytes.Bytes;
import io.russet.server.disk.BytePipe;
import io.russet.storage.memory.Memory;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Part of a snapshot in the making: bytes, and marks that leave work to the worker who finishes it. That way the command
 * thread only copies, and neither compresses nor has to keep things in order.
 */
public final class Draft {
    private static final int INITIAL_BYTES = 256;
    private static final int MAX_KEPT_BYTES = 3 << 20;
    /** The longest string that may be marked. */
    public static final int STREAMED_BYTES = 1 << 20;

    private static final int MARK_BYTES = 9;
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    /** What a mark says of the bytes after it. */
    enum Mark {
        /** So many are a string, to be given its header and perhaps compressed. */
        TEXT,
        /** They belong to the large value with this number, whose turn has not come. */
        ASIDE,
        /** They are in their place again. */
        BACK,
        /** They come after all that was put aside for the value with this number. */
        RECALL;

        @SuppressWarnings("ImmutableEnumChecker")
        private static final Mark[] BY_CODE = values();
    }

    /** Goes through a draft in order. */
    interface Reader {
        void plain(byte[] bytes, int offset, int length) throws IOException;

        void text(byte[] bytes, int offset, int length) throws IOException;

        void move(Mark mark, int value) throws IOException;
    }

    private final int fullBytes;
    private final Consumer<Draft> whenFull;
    private byte[] bytes = new byte[INITIAL_BYTES];
    private int size;

    /** Of each: the kind, its place among the bytes, and its number. */
    private byte[] marks = new byte[INITIAL_BYTES];

    private int marksSize;

    /** One that only ever grows. */
    public Draft() {
        this(Integer.MAX_VALUE, draft -> {});
    }

    Draft(int fullBytes, Consumer<Draft> whenFull) {
        this.fullBytes = fullBytes;
        this.whenFull = whenFull;
    }

    public byte[] array() {
        return bytes;
    }

    public int size() {
        return size;
    }

    public void put(int value) {
        int at = claim(1);
        bytes[at] = (byte) value;
    }

    public void putLittleEndian(long value, int width) {
        int at = claim(width);
        for (int i = 0; i < width; i++) {
            bytes[at + i] = (byte) (value >>> (Byte.SIZE * i));
        }
    }

    public void put(byte[] source, int offset, int length) {
        int at = claim(length);
        System.arraycopy(source, offset, bytes, at, length);
    }

    public void put(Bytes source) {
        put(source.array(), source.offset(), source.length());
    }

    /** Like {@link #put(Bytes)}, but passes the draft on as it fills, so that it never holds a huge string. */
    public void stream(Bytes source) {
        for (int done = 0; done < source.length(); done += STREAMED_BYTES) {
            if (done > 0) {
                settle();
            }
            put(source.array(), source.offset() + done, Math.min(STREAMED_BYTES, source.length() - done));
        }
    }

    public void put(ByteSource source, int length) {
        int at = claim(length);
        source.copyTo(0, bytes, at, length);
    }

    /** Adds so many bytes for the caller to fill, and returns where they start. It may replace the {@link #array}. */
    public int claim(int count) {
        if (count > bytes.length - size) {
            bytes = grown(bytes, (long) size + count);
        }
        size += count;
        return size - count;
    }

    /** Takes back the last bytes. */
    public void truncate(int newSize) {
        size = newSize;
    }

    /** The next so many bytes are a string, which {@link SnapshotFormat.Finisher#text} gets. */
    public void markText(int length) {
        mark(Mark.TEXT, length);
    }

    /** What follows, up to {@link #markBack}, is kept until {@link #markRecall} with the same number. */
    public void markAside(int value) {
        mark(Mark.ASIDE, value);
    }

    public void markBack() {
        mark(Mark.BACK, 0);
    }

    public void markRecall(int value) {
        mark(Mark.RECALL, value);
    }

    /** Passes the draft on if it is full. Due often, but never inside a marked string. */
    public void settle() {
        if (size >= fullBytes) {
            whenFull.accept(this);
        }
    }

    /** Appends the finished form of a draft that puts nothing aside. */
    public void finishInto(Draft target, SnapshotFormat.Finisher finisher) {
        int done = 0;
        for (int at = 0; at < marksSize; at += MARK_BYTES) {
            target.put(bytes, done, placeAt(at) - done);
            finisher.text(bytes, placeAt(at), numberAt(at), target);
            done = placeAt(at) + numberAt(at);
        }
        target.put(bytes, done, size - done);
    }

    void read(Reader reader) throws IOException {
        int done = 0;
        for (int at = 0; at < marksSize; at += MARK_BYTES) {
            reader.plain(bytes, done, placeAt(at) - done);
            done = placeAt(at);
            Mark mark = Mark.BY_CODE[marks[at]];
            if (mark == Mark.TEXT) {
                reader.text(bytes, done, numberAt(at));
                done += numberAt(at);
            } else {
                reader.move(mark, numberAt(at));
            }
        }
        reader.plain(bytes, done, size - done);
    }

    void clear() {
        size = 0;
        marksSize = 0;
        if (bytes.length > MAX_KEPT_BYTES) {
            bytes = new byte[INITIAL_BYTES];
        }
    }

    /** Moves the content into the pipe, for {@link #receive} on the other side. */
    void send(BytePipe pipe) {
        byte[] sizes = new byte[2 * Integer.BYTES];
        INTS.set(sizes, 0, size);
        INTS.set(sizes, Integer.BYTES, marksSize);
        pipe.write(sizes, 0, sizes.length);
        pipe.write(bytes, 0, size);
        pipe.write(marks, 0, marksSize);
        clear();
    }

    void receive(BytePipe pipe) throws IOException {
        clear();
        pipe.readFully(marks, 2 * Integer.BYTES);
        claim((int) INTS.get(marks, 0));
        marksSize = (int) INTS.get(marks, Integer.BYTES);
        marks = marksSize > marks.length ? grown(marks, marksSize) : marks;
        pipe.readFully(bytes, size);
        pipe.readFully(marks, marksSize);
    }

    @SuppressWarnings("EnumOrdinal")
    private void mark(Mark mark, int number) {
        if (MARK_BYTES > marks.length - marksSize) {
            marks = grown(marks, (long) marksSize + MARK_BYTES);
        }
        marks[marksSize] = (byte) mark.ordinal();
        INTS.set(marks, marksSize + 1, size);
        INTS.set(marks, marksSize + 1 + Integer.BYTES, number);
        marksSize += MARK_BYTES;
    }

    private int placeAt(int mark) {
        return (int) INTS.get(marks, mark + 1);
    }

    private int numberAt(int mark) {
        return (int) INTS.get(marks, mark + 1 + Integer.BYTES);
    }

    private static byte[] grown(byte[] array, long needed) {
        if (needed > Memory.MAX_BYTES) {
            throw new OutOfMemoryError("more than 2 GB in one piece");
        }
        return Arrays.copyOf(
                array, (int) Math.min(Memory.MAX_BYTES, Math.max(needed + INITIAL_BYTES, 2L * array.length)));
    }
}
