package io.russet.storage.snapshot;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.string.LargeStrings;
import java.util.HashMap;
import java.util.Map;

/** A large string. A page that is about to be overwritten before it was saved is copied first. */
final class FrozenString extends FrozenValue {
    private static final int PAGE_BYTES = 64 * 1024;

    private final Memory memory;
    private final int length;
    private final Map<Integer, Long> copies = new HashMap<>();
    private final Bytes piece;
    private int nextPage;

    FrozenString(Snapshot snapshot, long entry, LargeValueSink sink, int length) {
        super(snapshot, entry, sink, length);
        this.length = length;
        piece = snapshot.content;
        memory = store.memory();
    }

    @Override
    public void beforeBytes(int offset, int count) {
        long end = Math.min(length, (long) offset + count);
        for (int page = Math.max(nextPage, offset / PAGE_BYTES); start(page) < end; page++) {
            if (!copies.containsKey(page)) {
                long copy = memory.allocate(bytesOf(page));
                memory.copy(live(page), copy, bytesOf(page));
                copies.put(page, copy);
            }
        }
    }

    @Override
    boolean step() {
        if (start(nextPage) >= length) {
            return false;
        }
        Long copy = copies.remove(nextPage);
        memory.read(copy == null ? live(nextPage) : copy, bytesOf(nextPage), piece);
        if (copy != null) {
            memory.free(copy);
        }
        nextPage++;
        sink.text(piece);
        return true;
    }

    @Override
    void forget() {
        copies.values().forEach(memory::free);
    }

    private long live(int page) {
        return LargeStrings.content(memory, root()) + start(page);
    }

    private int bytesOf(int page) {
        return (int) Math.min(PAGE_BYTES, length - start(page));
    }

    private static long start(int page) {
        return (long) page * PAGE_BYTES;
    }
}
