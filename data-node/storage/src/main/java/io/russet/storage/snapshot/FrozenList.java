package io.russet.storage.snapshot;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.index.LongList;
import io.russet.storage.list.BlockDirectory;

/** A long list. It shares its blocks with the live list, which copies one before changing it. */
final class FrozenList extends FrozenValue {
    private static final int STEP_BYTES = 32 * 1024;

    private final BlockDirectory directory;
    private final long[] descriptors;
    private final LongList kept = new LongList();
    private final Bytes elements;
    private int next;

    FrozenList(Snapshot snapshot, long entry, LargeValueSink sink, long bytes) {
        super(snapshot, entry, sink, bytes);
        elements = snapshot.content;
        directory = new BlockDirectory(store.memory());
        descriptors = directory.describe(store.entries().payload(entry));
        directory.setShared(root(), true);
    }

    @Override
    public void keepBlock(long block) {
        kept.add(block);
    }

    @Override
    boolean step() {
        int first = next;
        for (long done = 0; next < descriptors.length && done < STEP_BYTES; done += elements.length()) {
            directory.visit(descriptors[next++], elements, sink::run);
        }
        return next > first;
    }

    @Override
    void forget() {
        directory.setShared(root(), false);
        for (int i = 0; i < kept.size(); i++) {
            store.memory().free(kept.get(i));
        }
    }
}
