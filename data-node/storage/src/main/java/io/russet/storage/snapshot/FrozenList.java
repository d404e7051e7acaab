package io.russet.storage.snapshot;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.entry.Store;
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

    /** {@code descriptors} are from {@link BlockDirectory#describe}. */
    FrozenList(Store store, long entry, LargeValueSink sink, long[] descriptors, Bytes elements) {
        super(store, entry, sink);
        this.descriptors = descriptors;
        this.elements = elements;
        directory = new BlockDirectory(store.memory());
        directory.setShared(root(), true);
    }

    @Override
    public void keepBlock(long block) {
        kept.add(block);
    }

    @Override
    boolean step() {
        int first = next;
        for (long bytes = 0; next < descriptors.length && bytes < STEP_BYTES; bytes += elements.length()) {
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
