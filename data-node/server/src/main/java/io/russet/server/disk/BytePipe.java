package io.russet.server.disk;

import io.russet.server.system.Workers;
import io.russet.storage.memory.ChunkSource;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;

/** Carries bytes from one thread to one other. Writing never waits, so the writer bounds it by watching {@link #size}. */
public final class BytePipe {
    private final Pages pages;
    private final ArrayDeque<ChunkSource.Lease> queue = new ArrayDeque<>();
    private volatile long written;
    private volatile long taken;
    private boolean ended;
    private boolean closed;

    /** Takes some of a buffer's bytes, advancing its position. */
    @FunctionalInterface
    public interface Drain {
        void take(ByteBuffer bytes) throws IOException;
    }

    public BytePipe(Pages pages) {
        this.pages = pages;
    }

    public long size() {
        return written - taken;
    }

    /** Without memory it throws {@link StorageFullException}, having taken only some of the bytes. */
    public synchronized void write(byte[] bytes, int offset, int length) {
        for (int done = 0; done < length && !closed; ) {
            int at = (int) (written % Pages.BYTES);
            if (at == 0) {
                queue.add(pages.take());
            }
            int piece = Math.min(length - done, Pages.BYTES - at);
            queue.getLast().buffer().put(at, bytes, offset + done, piece);
            written += piece;
            done += piece;
        }
        notifyAll();
    }

    /** For the writer: no more will come. */
    public synchronized void end() {
        ended = true;
        notifyAll();
    }

    /** Waits for bytes, and returns false if there will be none. */
    public synchronized boolean await() throws InterruptedIOException {
        try {
            while (size() == 0 && !ended) {
                wait();
            }
        } catch (InterruptedException e) {
            throw Workers.interrupted();
        }
        return size() > 0;
    }

    /** Offers the next bytes, of which there must be some, and returns how many went. The writer is not held up. */
    public int drainTo(Drain drain, long maxBytes) throws IOException {
        ByteBuffer head = head(maxBytes);
        drain.take(head);
        advance(head.position());
        return head.position();
    }

    /** Waits for so many bytes. */
    public void readFully(byte[] target, int length) throws IOException {
        ByteBuffer into = ByteBuffer.wrap(target, 0, length);
        while (into.hasRemaining()) {
            if (!await()) {
                throw new EOFException("the writer has given up");
            }
            drainTo(into::put, into.remaining());
        }
    }

    /** For the reader: frees what is left, and drops what may still come. */
    public synchronized void close() {
        closed = true;
        queue.forEach(pages::give);
        queue.clear();
        taken = written;
    }

    private synchronized ByteBuffer head(long maxBytes) {
        int at = (int) (taken % Pages.BYTES);
        return queue.getFirst().buffer().slice(at, (int) Math.min(Math.min(size(), maxBytes), Pages.BYTES - at));
    }

    private synchronized void advance(int count) {
        taken += count;
        if (count > 0 && taken % Pages.BYTES == 0) {
            pages.give(queue.remove());
        }
    }
}
