package io.russet.storage.entry;

import io.russet.storage.value.ValueGuard;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The large values that a snapshot has still to save. A pin follows its value from entry to entry, through a rename or
 * a new deadline, and keeps it from being freed when its key goes.
 */
public final class Pins {
    private final Map<Address, Pin> byEntry = new HashMap<>();
    private final Address sought = new Address(0);

    private long heldBytes;

    /** A hold on one value. */
    public static final class Pin {
        private final ValueGuard guard;
        private long entry;
        private boolean orphaned;

        private Pin(long entry, ValueGuard guard) {
            this.entry = entry;
            this.guard = guard;
        }

        /** Where the value's root is now. */
        public long entry() {
            return entry;
        }
    }

    /** Unlike a {@code Long} it can be reused for a lookup, which every write to a large value makes during a snapshot. */
    private static final class Address {
        long value;

        Address(long value) {
            this.value = value;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Address address && address.value == value;
        }

        @Override
        public int hashCode() {
            return Long.hashCode(value);
        }
    }

    public Pin add(long entry, ValueGuard guard) {
        Pin pin = new Pin(entry, guard);
        byEntry.put(new Address(entry), pin);
        return pin;
    }

    /** Returns whether the keyspace has let go of the value meanwhile, so that the caller must discard it. */
    public boolean remove(Pin pin) {
        byEntry.remove(new Address(pin.entry));
        return pin.orphaned;
    }

    /** About how much of the used memory is kept only for the snapshot. Evicting other keys would not free it. */
    public long heldBytes() {
        return heldBytes;
    }

    /** Counts such memory in, or with a negative number out. */
    public void hold(long bytes) {
        heldBytes += bytes;
    }

    public ValueGuard guard(long entry) {
        Pin pin = find(entry);
        return pin == null ? ValueGuard.NONE : pin.guard;
    }

    /** The root that was in one entry is now in another. */
    public void moved(long from, long to) {
        Pin pin = find(from);
        if (pin != null) {
            remove(pin);
            pin.entry = to;
            byEntry.put(new Address(to), pin);
        }
    }

    /** Offers an entry that has left the keyspace. Returns whether a pin has taken it over. */
    boolean keep(long entry) {
        Pin pin = find(entry);
        if (pin != null) {
            pin.orphaned = true;
            pin.guard.orphaned();
        }
        return pin != null;
    }

    private @Nullable Pin find(long entry) {
        if (byEntry.isEmpty()) {
            return null;
        }
        sought.value = entry;
        return byEntry.get(sought);
    }
}
