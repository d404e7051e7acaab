package io.russet.protocol.resp;

import io.russet.protocol.bytes.ByteSource;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.protocol.number.Integers;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes replies in RESP3, or in the RESP2 forms that Redis falls back to. It gathers at most 16 KB and spills the rest
 * as it goes, so a huge reply is never held twice. Text arguments are binary strings, one char for each byte.
 */
public final class ReplyWriter {
    public static final int MAX_BYTES = 16 * 1024;

    private static final int INITIAL_BYTES = 128;
    private static final int MAX_HEADER_BYTES = Integers.MAX_LENGTH + 3;

    private final Outlet spill;
    private final Bytes number = new Bytes();
    private byte[] buffer = new byte[INITIAL_BYTES];
    private int size;
    private int peakBytes;
    private long drainedBytes;
    private boolean resp3;

    public ReplyWriter(Outlet spill) {
        this.spill = spill;
    }

    /** Takes bytes that are valid only during the call. */
    @FunctionalInterface
    public interface Outlet {
        void write(byte[] bytes, int length);
    }

    public boolean isResp3() {
        return resp3;
    }

    public void setResp3(boolean resp3) {
        this.resp3 = resp3;
    }

    public int bufferedBytes() {
        return size;
    }

    /** The most that it has held at once. */
    public int peakBytes() {
        return Math.max(peakBytes, size);
    }

    public int capacity() {
        return buffer.length;
    }

    /** How many bytes have ever been written. */
    public long position() {
        return drainedBytes + size;
    }

    /** Takes back what was written after the position, unless some of that has left already. */
    public boolean rewind(long position) {
        if (position < drainedBytes) {
            return false;
        }
        size = (int) (position - drainedBytes);
        return true;
    }

    public void drainTo(Outlet outlet) {
        int length = size;
        peakBytes = Math.max(peakBytes, length);
        drainedBytes += length;
        size = 0;
        outlet.write(buffer, length);
    }

    public void ok() {
        int at = claim(5);
        buffer[at] = '+';
        buffer[at + 1] = 'O';
        buffer[at + 2] = 'K';
        size = endLine(at + 3);
    }

    public void status(String text) {
        line('+', text);
    }

    /** The text begins with its code, such as {@code ERR}. Line breaks in it become spaces. */
    public void error(String text) {
        line('-', text);
    }

    public void integer(long value) {
        header(':', value);
    }

    /** 1 or 0, as nearly all commands say yes and no. */
    public void integer(boolean value) {
        header(':', value ? 1 : 0);
    }

    public void bool(boolean value) {
        if (resp3) {
            line('#', value ? "t" : "f");
        } else {
            integer(value);
        }
    }

    public void real(double value) {
        real(Doubles.format(value, number));
    }

    /** A number that has been spelt already. */
    public void real(Bytes text) {
        if (resp3) {
            int at = claim(text.length() + 3);
            buffer[at] = ',';
            System.arraycopy(text.array(), text.offset(), buffer, at + 1, text.length());
            size = endLine(at + 1 + text.length());
        } else {
            bulk(text);
        }
    }

    public void bigNumber(String digits) {
        if (resp3) {
            line('(', digits);
        } else {
            bulk(digits);
        }
    }

    public void nil() {
        nothing('$');
    }

    public void nilArray() {
        nothing('*');
    }

    public void bulk(Bytes value) {
        int length = value.length();
        header('$', length);
        if (length + 2 <= buffer.length - size) {
            System.arraycopy(value.array(), value.offset(), buffer, size, length);
            size = endLine(size + length);
        } else {
            raw(value);
            size = endLine(claim(2));
        }
    }

    public void bulkOrNil(@Nullable Bytes value) {
        if (value == null) {
            nil();
        } else {
            bulk(value);
        }
    }

    public void bulk(String text) {
        bulk(Bytes.latin1(text));
    }

    public void bulk(ByteSource source) {
        bulk(source, 0, source.length());
    }

    public void bulk(ByteSource source, int from, int length) {
        header('$', length);
        for (int done = 0; done < length; ) {
            int piece = room(length - done);
            source.copyTo(from + done, buffer, size, piece);
            size += piece;
            done += piece;
        }
        size = endLine(claim(2));
    }

    /** An array of strings, which is also the form of a command. */
    public void bulks(List<Bytes> values) {
        array(values.size());
        for (int i = 0; i < values.size(); i++) {
            bulk(values.get(i));
        }
    }

    /** Plain text for people to read. */
    public void verbatim(String text) {
        verbatim("txt", text);
    }

    /** The format has three letters. */
    public void verbatim(String format, String text) {
        if (resp3) {
            header('=', text.length() + 4L);
            raw(Bytes.latin1(format + ":" + text + "\r\n"));
        } else {
            bulk(text);
        }
    }

    public void array(long elements) {
        header('*', elements);
    }

    public void map(long pairs) {
        header(resp3 ? '%' : '*', resp3 ? pairs : 2 * pairs);
    }

    public void set(long elements) {
        header(resp3 ? '~' : '*', elements);
    }

    public void push(long elements) {
        header(resp3 ? '>' : '*', elements);
    }

    /** Opens a list of pairs, each begun by {@link #pair}: nested in RESP3, flat in RESP2. */
    public void pairs(long pairs) {
        array(resp3 ? pairs : 2 * pairs);
    }

    public void pair() {
        if (resp3) {
            array(2);
        }
    }

    /** Bytes that are RESP already. */
    public void raw(Bytes bytes) {
        for (int done = 0; done < bytes.length(); ) {
            int piece = room(bytes.length() - done);
            System.arraycopy(bytes.array(), bytes.offset() + done, buffer, size, piece);
            size += piece;
            done += piece;
        }
    }

    private void nothing(char resp2Type) {
        if (resp3) {
            int at = claim(3);
            buffer[at] = '_';
            size = endLine(at + 1);
        } else {
            header(resp2Type, -1);
        }
    }

    private void header(char type, long value) {
        int at = claim(MAX_HEADER_BYTES);
        byte[] bytes = buffer;
        bytes[at++] = (byte) type;
        if (value < 0 || value >= 100) {
            at = Integers.write(value, bytes, at);
        } else {
            if (value >= 10) {
                bytes[at++] = (byte) ('0' + (int) value / 10);
            }
            bytes[at++] = (byte) ('0' + (int) value % 10);
        }
        size = endLine(at);
    }

    private void line(char type, String text) {
        int at = claim(1);
        buffer[at] = (byte) type;
        size = at + 1;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            at = claim(1);
            buffer[at] = (byte) (c == '\r' || c == '\n' ? ' ' : c > 0xff ? '?' : c);
            size = at + 1;
        }
        size = endLine(claim(2));
    }

    private int endLine(int at) {
        buffer[at] = '\r';
        buffer[at + 1] = '\n';
        return at + 2;
    }

    /** Makes room for a few bytes, and returns where they go. It may replace the buffer. */
    private int claim(int count) {
        if (buffer.length - size < count) {
            grow(count);
            if (buffer.length - size < count) {
                drainTo(spill);
            }
        }
        return size;
    }

    /** Makes room for some of many bytes, and returns for how many. */
    private int room(int wanted) {
        if (buffer.length - size >= wanted) {
            return wanted;
        }
        grow(wanted);
        if (size == buffer.length) {
            drainTo(spill);
        }
        return Math.min(wanted, buffer.length - size);
    }

    private void grow(int wanted) {
        if (buffer.length < MAX_BYTES) {
            buffer = Arrays.copyOf(buffer, (int) Math.min(MAX_BYTES, 2L * buffer.length + wanted));
        }
    }
}
