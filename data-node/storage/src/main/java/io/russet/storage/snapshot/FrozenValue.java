package io.russet.storage.snapshot;

import io.russet.storage.entry.Pins;
import io.russet.storage.entry.Store;
import io.russet.storage.value.ValueGuard;

/** A large value as it was when its key was saved. It is given to its sink in steps, and no writer waits for that. */
abstract class FrozenValue implements ValueGuard {
    final Store store;
    final LargeValueSink sink;

    private final Pins.Pin pin;

    FrozenValue(Store store, long entry, LargeValueSink sink) {
        this.store = store;
        this.sink = sink;
        pin = store.pins().add(entry, this);
    }

    void begin() {
        sink.begin();
    }

    /** Gives the sink the next few dozen kilobytes. Returns false if nothing was left. */
    abstract boolean step();

    /** Frees what it kept of the value's past. */
    void forget() {}

    final void release() {
        forget();
        if (store.pins().remove(pin)) {
            store.reclaimer().discard(pin.entry());
        }
    }

    final long root() {
        return store.entries().payload(pin.entry());
    }
}
