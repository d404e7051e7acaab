package io.russet.storage.list;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.packed.PackedPayload;

/** A short list: one run in its key's entry. */
record PackedRun(PackedPayload packed) implements Runs {
    @Override
    public long size() {
        return packed.items();
    }

    @Override
    public int runs() {
        return Math.min(1, packed.items());
    }

    @Override
    public int count(int run) {
        return packed.items();
    }

    @Override
    public long start(int run) {
        return packed.start();
    }

    @Override
    public long end(int run) {
        return packed.end();
    }

    @Override
    public void insert(int run, int position, long at, Bytes value) {
        packed.insert(run < runs() ? at : packed.start(), value, null);
    }

    @Override
    public void cut(int run, long from, long to, int elements) {
        packed.remove(from, to, elements);
    }
}
