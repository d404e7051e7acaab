package io.russet.protocol.resp;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.protocol.number.Integers;
import java.util.List;

/**
 * Cuts one connection's bytes into requests, in both forms: arrays of bulk strings, and inline lines. It remembers its
 * place within a request, so no argument is parsed twice. Its buffer grows only with bytes that have arrived, never by
 * a declared length.
 */
public final class RequestReader {
    /** The longest inline request, or header without an end of line. */
    public static final int MAX_LINE_BYTES = 64 * 1024;

    public static final int MAX_BUFFER_BYTES = Integer.MAX_VALUE - 64;

    private static final int MAX_BATCH_REQUESTS = 1024;

    /** A batch runs in one go, so it ends with the request that passes this. */
    private static final int FULL_BATCH_BYTES = 128 * 1024;

    private static final int MAX_ANONYMOUS_ARGUMENTS = 10;
    private static final int MAX_ANONYMOUS_BULK_BYTES = 16 * 1024;
    private static final int MIN_BUFFER_BYTES = 256;
    private static final int NO_BULK = -1;
    private static final byte[] NONE = {};

    private final RequestBatch batch = new RequestBatch();
    private byte[] buffer = NONE;

    // In the buffer: where the incomplete request begins, how far it has been parsed, and where the bytes end.
    private int start;
    private int position;
    private int end;

    private int argumentsLeft;
    private long bulkLength = NO_BULK;
    private int longestRequestBytes;

    /** The number in the header that {@link #readHeader} last passed. */
    private long header;

    public RequestBatch batch() {
        return batch;
    }

    /** Bytes that have arrived and are in no batch yet. */
    public int pendingBytes() {
        return end - start;
    }

    /** Bytes in the buffer, with those of the batch that is out. */
    public int bufferedBytes() {
        return end;
    }

    /** The size of the largest request in the batch. */
    public int longestRequestBytes() {
        return longestRequestBytes;
    }

    public int capacity() {
        return buffer.length;
    }

    /** The capacity after {@link #extend} by so many bytes. */
    public int capacityFor(int count) {
        long needed = (long) pendingBytes() + count;
        if (count <= buffer.length - end || (needed <= buffer.length && batch.requests() == 0)) {
            return buffer.length;
        }
        long roomy = Math.max(MIN_BUFFER_BYTES, needed + pendingBytes());
        long endOfBulk = position - start + bulkLength + 2 + MAX_LINE_BYTES;
        boolean inHugeBulk = bulkLength > needed / 2 && endOfBulk >= needed;
        return (int) Math.min(MAX_BUFFER_BYTES, inHugeBulk ? Math.min(roomy, endOfBulk) : roomy);
    }

    /** Makes room for bytes that have arrived, and returns the offset in {@link #buffer} to copy them to. */
    public int extend(int count) {
        if (count > buffer.length - end) {
            int capacity = capacityFor(count);
            // A batch that is out still reads the old array, so that must not be written over.
            byte[] target = capacity == buffer.length && batch.requests() == 0 ? buffer : new byte[capacity];
            System.arraycopy(buffer, start, target, 0, pendingBytes());
            batch.shiftIncomplete(start);
            buffer = target;
            position -= start;
            end -= start;
            start = 0;
        }
        end += count;
        return end - count;
    }

    public byte[] buffer() {
        return buffer;
    }

    /**
     * Fills the batch, and returns whether it holds a request or an error. Before sign-in the limits are tight, and a
     * batch ends after one request, as that may be the sign-in.
     */
    public boolean parse(long maxBulkBytes, boolean signedIn) {
        int maxRequests = signedIn ? MAX_BATCH_REQUESTS : 1;
        boolean progress = batch.error == null;
        int first = start;
        while (progress
                && position < end
                && batch.requests() < maxRequests
                && (start - first < FULL_BATCH_BYTES || batch.requests() == 0)) {
            if (argumentsLeft > 0) {
                progress = readArguments(maxBulkBytes, signedIn);
            } else {
                progress = buffer[position] == '*' ? readArrayHeader(signedIn) : readInline();
            }
        }
        batch.data = buffer;
        return batch.requests() > 0 || batch.error != null;
    }

    /** Takes the batch back once all its requests have run. */
    public void recycle() {
        batch.dropComplete();
        longestRequestBytes = 0;
        if (start == end) {
            start = 0;
            position = 0;
            end = 0;
        }
    }

    /** Lets go of the buffer if nothing is in it. */
    public void trim() {
        if (end == 0) {
            buffer = NONE;
            batch.data = NONE;
        }
    }

    private boolean readArrayHeader(boolean signedIn) {
        if (!readHeader("too big mbulk count string")) {
            return false;
        }
        if (header == Integers.INVALID || header > Integer.MAX_VALUE) {
            return fail("invalid multibulk length");
        }
        if (!signedIn && header > MAX_ANONYMOUS_ARGUMENTS) {
            return fail("unauthenticated multibulk length");
        }
        argumentsLeft = (int) Math.max(0, header);
        if (argumentsLeft == 0) {
            start = position;
        }
        return true;
    }

    private boolean readArguments(long maxBulkBytes, boolean signedIn) {
        for (; argumentsLeft > 0; argumentsLeft--) {
            if (bulkLength == NO_BULK && !readBulkHeader(maxBulkBytes, signedIn)) {
                return false;
            }
            if (end - position - 2 < bulkLength) {
                return false;
            }
            batch.addArgument(position, (int) bulkLength);
            position += (int) bulkLength + 2;
            bulkLength = NO_BULK;
        }
        batch.endRequest();
        longestRequestBytes = Math.max(longestRequestBytes, position - start);
        start = position;
        return true;
    }

    private boolean readBulkHeader(long maxBulkBytes, boolean signedIn) {
        int mark = position;
        if (!readHeader("too big bulk count string")) {
            return false;
        }
        if (buffer[mark] != '$') {
            return fail("expected '$', got '" + (char) (buffer[mark] & 0xff) + "'");
        }
        if (header < 0 || header > Math.min(maxBulkBytes, MAX_BUFFER_BYTES)) {
            return fail("invalid bulk length");
        }
        if (!signedIn && header > MAX_ANONYMOUS_BULK_BYTES) {
            return fail("unauthenticated bulk length");
        }
        bulkLength = header;
        return true;
    }

    /** Passes a type byte, a number and the end of the line, if all have arrived. */
    private boolean readHeader(String tooLong) {
        byte[] bytes = buffer;
        int at = position;
        if (end - at >= 5 && bytes[at] != '\r') {
            // Nearly every header has one or two digits.
            int first = bytes[at + 1] - '0';
            int second = bytes[at + 2] - '0';
            if (first >= 0 && first <= 9 && bytes[at + 2] == '\r') {
                header = first;
                position = at + 4;
                return true;
            }
            if (first > 0 && first <= 9 && second >= 0 && second <= 9 && bytes[at + 3] == '\r') {
                header = first * 10L + second;
                position = at + 5;
                return true;
            }
        }
        int lineEnd = find('\r');
        if (lineEnd < 0) {
            return end - at > MAX_LINE_BYTES && fail(tooLong);
        }
        if (lineEnd + 2 > end) {
            return false;
        }
        header = lineEnd == at ? Integers.INVALID : Integers.parse(bytes, at + 1, lineEnd - at - 1);
        position = lineEnd + 2;
        return true;
    }

    /** Writes the unquoted words over the line, which they never outgrow. */
    private boolean readInline() {
        int newline = find('\n');
        if (newline < 0) {
            return end - position > MAX_LINE_BYTES && fail("too big inline request");
        }
        int lineEnd = newline > position && buffer[newline - 1] == '\r' ? newline - 1 : newline;
        List<Bytes> words = Words.split(new Bytes().point(buffer, position, lineEnd - position));
        if (words == null) {
            return fail("unbalanced quotes in request");
        }
        for (Bytes word : words) {
            System.arraycopy(word.array(), word.offset(), buffer, position, word.length());
            batch.addArgument(position, word.length());
            position += word.length();
        }
        if (!words.isEmpty()) {
            batch.endRequest();
        }
        position = newline + 1;
        start = position;
        return true;
    }

    private int find(char wanted) {
        for (int i = position; i < end; i++) {
            if (buffer[i] == wanted) {
                return i;
            }
        }
        return -1;
    }

    private boolean fail(String reason) {
        batch.error = "Protocol error: " + reason;
        return false;
    }
}
