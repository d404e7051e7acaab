package io.russet.storage.snapshot;

import io.russet.storage.entry.Entries;
import io.russet.storage.entry.Pins;
import io.russet.storage.entry.Store;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueGuard;

/** A large value as it was when its key was saved. It is given to its sink in steps, and no writer waits for that. */
abstract class FrozenValue implements ValueGuard {
    final Snapshot snapshot;
    final Store store;
    final LargeValueSink sink;

    /** An estimate of its memory. */
    final long bytes;

    private final Pins.Pin pin;
    private boolean begun;
    private boolean released;

    FrozenValue(Snapshot snapshot, long entry, LargeValueSink sink, long bytes) {
        this.snapshot = snapshot;
        this.sink = sink;
        this.bytes = bytes;
        store = snapshot.store;
        pin = store.pins().add(entry, this);
    }

    @Override
    public final void orphaned() {
        snapshot.hurry(this);
    }

    /** Its turn has come: all that it gives the sink from now on is in its place. */
    final void begin() {
        begun = true;
        sink.begin();
    }

    final boolean hasBegun() {
        return begun;
    }

    /** Gives the sink the next few dozen kilobytes. Returns false if nothing was left. */
    abstract boolean step();

    /** Frees what it kept of the value's past. */
    void forget() {}

    /** May be called again. */
    final void release() {
        if (!released) {
            released = true;
            forget();
            if (store.pins().remove(pin)) {
                store.reclaimer().discard(pin.entry());
            }
        }
    }

    final boolean isReleased() {
        return released;
    }

    final Layout layout() {
        return Entries.layout(store.entries().header(pin.entry()));
    }

    final long root() {
        return store.entries().payload(pin.entry());
    }
}
