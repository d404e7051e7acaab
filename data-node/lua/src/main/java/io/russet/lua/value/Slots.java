package io.russet.lua.value;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * The part of a table that is found by hash: chains that run through one array, in which a key gives way to any other that has
 * its home there. It never grows. A removed key keeps its slot, so that a traversal can go on from it.
 *
 * <p>Lua leaves the order of keys open, but it shows in every JSON text that a script stores. So keys take the slots that they
 * take in the reference implementation.
 */
final class Slots {
    static final Slots NONE = new Slots(0);
    static final int ABSENT = -1;
    static final int SLOT_BYTES = 12;

    /** Stands in for a key that has been collected. */
    private static final Object GONE = new Object();

    /** Each key is followed by its value. */
    private final @Nullable Object[] pairs;

    /** The next slot of each chain, plus one. */
    private final int[] links;

    /** All slots from here on are taken. */
    private int searched;

    /** The size is zero or a power of two. */
    Slots(int size) {
        pairs = new Object[2 * size];
        links = new int[size];
        searched = size;
    }

    int size() {
        return links.length;
    }

    @Nullable
    Object key(int slot) {
        return pairs[2 * slot];
    }

    @Nullable
    Object value(int slot) {
        return slot == ABSENT ? null : pairs[2 * slot + 1];
    }

    void setValue(int slot, @Nullable Object value) {
        pairs[2 * slot + 1] = value;
    }

    void forget(int slot) {
        pairs[2 * slot] = GONE;
        setValue(slot, null);
    }

    @SuppressWarnings("ReferenceEquality") // A shortcut: the same object is the usual case.
    int find(Text key) {
        int hash = key.hashCode();
        int slot = size() == 0 ? ABSENT : hash & (size() - 1);
        while (slot != ABSENT
                && !(key(slot) instanceof Text other
                        && (other == key || (other.hashCode() == hash && other.equals(key))))) {
            slot = links[slot] - 1;
        }
        return slot;
    }

    int find(Object key) {
        if (key instanceof Text text) {
            return find(text);
        }
        int slot = size() == 0 ? ABSENT : home(key);
        while (slot != ABSENT && !Table.isSame(key, key(slot))) {
            slot = links[slot] - 1;
        }
        return slot;
    }

    /** For a key that is absent. Returns false if there is no room. */
    boolean add(Object key, @Nullable Object value) {
        if (size() == 0) {
            return false;
        }
        int slot = home(key);
        if (value(slot) != null) {
            while (searched > 0 && key(searched - 1) != null) {
                searched--;
            }
            if (searched == 0) {
                return false;
            }
            slot = share(slot, --searched);
        }
        pairs[2 * slot] = key;
        setValue(slot, value);
        return true;
    }

    /** Returns which of the two the newcomer gets: its home, unless that is the occupant's too. */
    private int share(int home, int vacant) {
        int before = home(requireNonNull(key(home)));
        links[vacant] = links[home];
        if (before == home) {
            links[home] = vacant + 1;
            return vacant;
        }
        while (links[before] != home + 1) {
            before = links[before] - 1;
        }
        links[before] = vacant + 1;
        links[home] = 0;
        System.arraycopy(pairs, 2 * home, pairs, 2 * vacant, 2);
        return home;
    }

    private int home(Object key) {
        if (key instanceof Double number) {
            long bits = number == 0 ? 0 : Double.doubleToRawLongBits(number);
            return Integer.remainderUnsigned((int) bits + (int) (bits >>> Integer.SIZE), (size() - 1) | 1);
        }
        return (key instanceof Boolean truth ? (truth ? 1 : 0) : key.hashCode()) & (size() - 1);
    }
}
