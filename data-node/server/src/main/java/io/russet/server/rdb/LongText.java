package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import java.io.IOException;

/** Hands one long string on in parts, so that loading it takes no more of the heap than a short one. */
final class LongText {
    static final int MIN_BYTES = 4 << 20;

    private static final int PART_BYTES = 128 * 1024;

    /** How far back an LZF match can reach, and how many bytes the three of one match can give. */
    private static final int HISTORY_BYTES = 8192;

    private static final int MAX_MATCH_BYTES = 264;

    private final RdbInput input;
    private final ValueHandler handler;
    private final long length;
    private final Bytes part = new Bytes();
    private int done;

    LongText(RdbInput input, ValueHandler handler, long length) {
        this.input = input;
        this.handler = handler;
        this.length = length;
    }

    void copy() throws IOException {
        while (done < length) {
            input.bytes(Math.min(PART_BYTES, length - done), part);
            handOn();
        }
    }

    /** Returns false unless the LZF stream is sound and gives exactly the length. */
    boolean expand(long compressedBytes) throws IOException {
        if (length > compressedBytes * (MAX_MATCH_BYTES / 3)) {
            return false;
        }
        long end = input.offset() + compressedBytes;
        byte[] window = new byte[HISTORY_BYTES + PART_BYTES + MAX_MATCH_BYTES];
        int at = HISTORY_BYTES;
        while (input.offset() < end) {
            at = expandOne(window, at);
            if (at < 0 || at - HISTORY_BYTES > length - done) {
                return false;
            }
            if (at - HISTORY_BYTES >= PART_BYTES || input.offset() == end) {
                part.point(window, HISTORY_BYTES, at - HISTORY_BYTES);
                handOn();
                System.arraycopy(window, at - HISTORY_BYTES, window, 0, HISTORY_BYTES);
                at = HISTORY_BYTES;
            }
        }
        return input.offset() == end && done == length;
    }

    /** Returns where the literal or match ends in the window, or -1 if it refers to bytes before the string. */
    private int expandOne(byte[] window, int at) throws IOException {
        int tag = input.unsignedByte();
        if (tag <= Lzf.MAX_LITERAL_TAG) {
            for (int i = 0; i <= tag; i++) {
                window[at + i] = (byte) input.unsignedByte();
            }
            return at + tag + 1;
        }
        int count = 2 + (tag >>> 5) + (tag >>> 5 == Lzf.LONG_MATCH ? input.unsignedByte() : 0);
        int from = at - 1 - ((tag & 0x1f) << 8 | input.unsignedByte());
        if (done == 0 && from < HISTORY_BYTES) {
            return -1;
        }
        for (int i = 0; i < count; i++) {
            window[at + i] = window[from + i];
        }
        return at + count;
    }

    private void handOn() throws IOException {
        handler.textPart(part, done, (int) length);
        done += part.length();
    }
}
