package io.russet.protocol.resp;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import java.io.IOException;
import java.io.InputStream;

/**
 * Reads a recorded stream of commands, as in an append-only file or from a primary. Unlike a {@link RequestReader} it
 * checks every byte of the framing, and hands out only whole units: a command, or a transaction with its {@code EXEC}.
 * So wherever the stream breaks off, what was handed out ends at a place from which it can go on.
 */
public final class UnitReader {
    private static final int READ_BYTES = 256 * 1024;
    private static final int MAX_BATCH_COMMANDS = 1024;
    private static final int MAX_HEADER_DIGITS = 10;
    private static final int MAX_NOTE_BYTES = 1024;
    private static final int INCOMPLETE = -1;

    private final InputStream in;
    private final RequestBatch batch = new RequestBatch();
    private final Bytes name = new Bytes();
    private byte[] buffer = new byte[READ_BYTES];
    private long bufferOffset;

    // In the buffer: the batch, the end of the whole units, the end of what has been checked, and the end of the bytes.
    private int start;
    private int whole;
    private int checked;
    private int end;

    private int argumentsLeft;
    private boolean atName;
    private boolean inTransaction;
    private long awaitedEnd;

    /** The number in the header that {@link #header} last passed. */
    private long number;

    /** The framing is broken. */
    public static final class MalformedException extends IOException {
        private final long offset;

        MalformedException(long offset, String reason) {
            super(reason);
            this.offset = offset;
        }

        public long offset() {
            return offset;
        }
    }

    /** {@code offset} is that of the stream's next byte. */
    public UnitReader(InputStream in, long offset) {
        this.in = in;
        bufferOffset = offset;
    }

    /** Another thread may read it between one {@link #next} and the following. */
    public RequestBatch batch() {
        return batch;
    }

    /** The batch as it stood in the stream. */
    public Bytes bytes() {
        return new Bytes().point(buffer, start, whole - start);
    }

    /** Where the last whole unit ends. */
    public long offset() {
        return bufferOffset + whole;
    }

    /** Where the name of one of the batch's commands lies. */
    public long offsetOf(int request) {
        return bufferOffset + batch.offset(batch.firstArgument(request));
    }

    /** Once the stream has ended, the bytes after its last whole unit. */
    public int leftoverBytes() {
        return end - whole;
    }

    /** Waits for more whole units and makes them the batch. Returns false at the end of the stream. */
    public boolean next() throws IOException {
        batch.dropComplete();
        start = whole;
        while (true) {
            try {
                check();
            } catch (MalformedException e) {
                // What is sound comes first. The next call meets the same defect.
                if (whole == start) {
                    throw e;
                }
            }
            if (whole > start) {
                index();
                return true;
            }
            if (!fill()) {
                return false;
            }
        }
    }

    private void check() throws MalformedException {
        int commands = 0;
        while (checked < end && (commands < MAX_BATCH_COMMANDS || whole == start)) {
            int after = argumentsLeft > 0 ? checkArgument(checked) : checkOpening(checked);
            if (after == INCOMPLETE) {
                return;
            }
            checked = after;
            if (argumentsLeft == 0) {
                commands++;
                whole = inTransaction ? whole : checked;
            }
        }
    }

    private int checkOpening(int at) throws MalformedException {
        if (isNote(at)) {
            return noteEnd(at);
        }
        int after = header(at, '*');
        if (after != INCOMPLETE) {
            if (number == 0 || number > Integer.MAX_VALUE) {
                throw malformed(at, "a command cannot have " + number + " words");
            }
            argumentsLeft = (int) number;
            atName = true;
        }
        return after;
    }

    private int checkArgument(int at) throws MalformedException {
        int content = header(at, '$');
        if (content == INCOMPLETE) {
            return INCOMPLETE;
        }
        if (number > RequestReader.MAX_BUFFER_BYTES) {
            throw malformed(at, "an argument cannot have " + number + " bytes");
        }
        awaitedEnd = content + number + 2;
        if (awaitedEnd > end) {
            return INCOMPLETE;
        }
        int after = (int) awaitedEnd;
        if (buffer[after - 2] != '\r' || buffer[after - 1] != '\n') {
            throw malformed(after - 2, "expected the end of an argument of " + number + " bytes");
        }
        if (atName) {
            follow(name.point(buffer, content, (int) number), at);
        }
        atName = false;
        argumentsLeft--;
        return after;
    }

    private void follow(Bytes command, int at) throws MalformedException {
        if (command.is("multi")) {
            if (inTransaction) {
                throw malformed(at, "MULTI inside a transaction");
            }
            inTransaction = true;
        } else if (command.is("exec") || command.is("discard")) {
            inTransaction = false;
        }
    }

    /** A file may hold lines such as {@code #TS:1700000000}, and a primary sends empty ones to show that it lives. */
    private boolean isNote(int at) {
        return buffer[at] == '#' || buffer[at] == '\n';
    }

    private int noteEnd(int at) throws MalformedException {
        for (int i = at; i < end; i++) {
            if (buffer[i] == '\n') {
                return i + 1;
            }
            if (i - at > MAX_NOTE_BYTES) {
                throw malformed(at, "an annotation is longer than " + MAX_NOTE_BYTES + " bytes");
            }
        }
        return INCOMPLETE;
    }

    private int header(int at, char type) throws MalformedException {
        if (buffer[at] != type) {
            throw malformed(at, "expected '" + type + "', found " + Words.quote(name.point(buffer, at, 1)));
        }
        long value = 0;
        int i = at + 1;
        for (; i < end && i - at <= MAX_HEADER_DIGITS && buffer[i] >= '0' && buffer[i] <= '9'; i++) {
            value = value * 10 + buffer[i] - '0';
        }
        if (i < end && (i == at + 1 || buffer[i] != '\r' || (i + 1 < end && buffer[i + 1] != '\n'))) {
            throw malformed(at, "expected a number and the end of the line after '" + type + "'");
        }
        number = value;
        return i + 2 <= end ? i + 2 : INCOMPLETE;
    }

    private void index() throws MalformedException {
        batch.data = buffer;
        int at = start;
        while (at < whole) {
            if (isNote(at)) {
                at = noteEnd(at);
                continue;
            }
            at = header(at, '*');
            for (long left = number; left > 0; left--) {
                at = header(at, '$');
                batch.addArgument(at, (int) number);
                at += (int) number + 2;
            }
            batch.endRequest();
        }
    }

    /** The buffer grows only with bytes that have arrived, never by a declared length. */
    private boolean fill() throws IOException {
        int kept = end - start;
        if (start > 0) {
            moveTo(buffer.length > READ_BYTES && kept < READ_BYTES ? new byte[READ_BYTES] : buffer);
        } else if (kept == RequestReader.MAX_BUFFER_BYTES) {
            throw malformed(start, "a command or transaction is larger than 2 GB");
        } else if (kept == buffer.length) {
            long roomy =
                    awaitedEnd > kept + kept / 2L ? Math.min(2L * kept, awaitedEnd + READ_BYTES) : kept + kept / 2L;
            moveTo(new byte[(int) Math.min(RequestReader.MAX_BUFFER_BYTES, roomy)]);
        }
        int count = in.read(buffer, end, Math.min(READ_BYTES, buffer.length - end));
        end += Math.max(0, count);
        return count >= 0;
    }

    private void moveTo(byte[] target) {
        System.arraycopy(buffer, start, target, 0, end - start);
        buffer = target;
        batch.data = target;
        bufferOffset += start;
        awaitedEnd -= start;
        checked -= start;
        end -= start;
        whole = 0;
        start = 0;
    }

    private MalformedException malformed(int at, String reason) {
        return new MalformedException(bufferOffset + at, reason);
    }
}
