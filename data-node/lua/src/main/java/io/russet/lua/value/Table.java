package io.russet.lua.value;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keys from 1 up to some length are in an array, and the rest in {@link Slots}. When those are full, the array takes the
 * greatest power of two that it fills by more than half. No method here consults the metatable.
 */
public final class Table extends Counted {
    public static final String READ_ONLY = "Attempt to modify a readonly table";

    /** The position after the last entry. */
    public static final int END = -1;

    private static final int BYTES = 104;

    /** An entry is charged as if it held a number, as those are not charged when they are made. */
    private static final int ENTRY_BYTES = 20;

    private static final int MAX_SIZE_BITS = 26;
    private static final @Nullable Object[] EMPTY = {};
    private static final Text MODE = Text.constant("__mode");

    private final Meter meter;
    private @Nullable Object[] array;
    private Slots slots;
    private @Nullable Table metatable;
    private boolean readOnly;

    public Table(Meter meter) {
        this(meter, 0, 0);
    }

    public Table(Meter meter, int arraySize, int otherKeys) {
        this.meter = meter;
        meter.charge(BYTES + bytes(arraySize, otherKeys));
        array = arraySize == 0 ? EMPTY : new Object[arraySize];
        slots = slotsFor(otherKeys);
    }

    /** Lua's {@code rawequal}. */
    public static boolean isSame(@Nullable Object first, @Nullable Object second) {
        return first instanceof Double number
                ? second instanceof Double other && number.doubleValue() == other.doubleValue()
                : Objects.equals(first, second);
    }

    /** Why nothing can be stored under the key, or null. */
    public @Nullable String refusal(@Nullable Object key) {
        if (readOnly) {
            return READ_ONLY;
        }
        return key == null
                ? "table index is nil"
                : key instanceof Double number && number.isNaN() ? "table index is NaN" : null;
    }

    public @Nullable Table metatable() {
        return metatable;
    }

    public void setMetatable(@Nullable Table table) {
        requireWritable();
        metatable = table;
    }

    /** Makes it read-only for good, with its metatable and the tables that it holds. */
    public void freeze() {
        if (!readOnly) {
            readOnly = true;
            if (metatable != null) {
                metatable.freeze();
            }
            for (int at = next(0); at != END; at = next(at + 1)) {
                if (valueAt(at) instanceof Table inner) {
                    inner.freeze();
                }
            }
        }
    }

    public @Nullable Object get(Text key) {
        return slots.value(slots.find(key));
    }

    public @Nullable Object get(int index) {
        return index > 0 && index <= array.length ? array[index - 1] : slots.value(slots.find((double) index));
    }

    public @Nullable Object get(@Nullable Object key) {
        int index = arrayIndex(key);
        return index > 0 ? array[index - 1] : key == null ? null : slots.value(slots.find(key));
    }

    public void set(int index, @Nullable Object value) {
        if (index > 0 && index <= array.length && !readOnly) {
            array[index - 1] = value;
        } else {
            put((double) index, value);
        }
    }

    public void put(@Nullable Object key, @Nullable Object value) {
        String refusal = refusal(key);
        if (refusal != null) {
            throw new LuaError(refusal);
        }
        int slot = arrayIndex(key) > 0 ? Slots.ABSENT : slots.find(requireNonNull(key));
        if (slot != Slots.ABSENT) {
            slots.setValue(slot, value);
        } else if (!add(requireNonNull(key), value)) {
            regrow(key);
            add(key, value);
        }
    }

    /** For the host: stores even in a table that is read-only. */
    public void force(Text key, @Nullable Object value) {
        boolean frozen = readOnly;
        readOnly = false;
        try {
            put(key, value);
        } finally {
            readOnly = frozen;
        }
    }

    /** For names that the host gives. */
    public Table with(String name, Object value) {
        put(Text.of(name), value);
        return this;
    }

    /** Lua's {@code #}: an index that has a value, or 0, and is followed by one that has none. */
    public int length() {
        int present = 0;
        long absent = array.length;
        if (absent == 0 || array[array.length - 1] != null) {
            present = array.length;
            for (absent = present + 1L; slots.size() > 0 && get((int) absent) != null; absent *= 2) {
                present = (int) absent;
                if (absent > Integer.MAX_VALUE / 2) {
                    return lengthByCounting();
                }
            }
        }
        while (absent - present > 1) {
            int middle = (int) ((present + absent) / 2);
            if (get(middle) == null) {
                absent = middle;
            } else {
                present = middle;
            }
        }
        return present;
    }

    /** Makes sure that the array reaches this index. */
    public void reserve(int length) {
        if (length > array.length) {
            resize(length, slots.size());
        }
    }

    /** The first position from this one on that has an entry, or {@link #END}. Positions count from 0. */
    public int next(int from) {
        int end = positions();
        int at = from;
        while (at < end && valueAt(at) == null) {
            at++;
        }
        meter.work(Integer.BYTES * (long) (at - from));
        return at < end ? at : END;
    }

    /** How many positions a traversal passes, used or not. */
    public int positions() {
        return array.length + slots.size();
    }

    /** Where the key is, or was until it was removed; otherwise {@link #END}. */
    public int positionOf(Object key) {
        int index = arrayIndex(key);
        if (index > 0) {
            return index - 1;
        }
        int slot = slots.find(key);
        return slot == Slots.ABSENT ? END : array.length + slot;
    }

    public Object keyAt(int position) {
        return position < array.length ? (Object) (position + 1.0) : requireNonNull(slots.key(position - array.length));
    }

    public @Nullable Object valueAt(int position) {
        return position < array.length ? array[position] : slots.value(position - array.length);
    }

    @Override
    protected long count(Census census) {
        String mode = metatable != null && metatable.get(MODE) instanceof Text text ? text.toString() : "";
        Consumer<@Nullable Object> keys = mode.contains("k") ? census::reachWeakly : census::reach;
        Consumer<@Nullable Object> values = mode.contains("v") ? census::reachWeakly : census::reach;
        if (!mode.isEmpty()) {
            census.noteWeak(this);
        }
        census.reach(metatable);
        for (Object value : array) {
            values.accept(value);
        }
        for (int slot = 0; slot < slots.size(); slot++) {
            keys.accept(slots.key(slot));
            values.accept(slots.value(slot));
        }
        return BYTES + (long) Integer.BYTES * array.length + (long) Slots.SLOT_BYTES * slots.size();
    }

    void dropLost(Census census) {
        for (int i = 0; i < array.length; i++) {
            array[i] = census.isLost(array[i]) ? null : array[i];
        }
        for (int slot = 0; slot < slots.size(); slot++) {
            if (census.isLost(slots.key(slot))) {
                slots.forget(slot);
            } else if (census.isLost(slots.value(slot))) {
                slots.setValue(slot, null);
            }
        }
    }

    private void requireWritable() {
        if (readOnly) {
            throw new LuaError(READ_ONLY);
        }
    }

    private int lengthByCounting() {
        int length = 0;
        while (get(length + 1) != null) {
            length++;
        }
        return length;
    }

    /** The key as an index of the array, or 0. */
    private int arrayIndex(@Nullable Object key) {
        int index = positiveInteger(key);
        return index <= array.length ? index : 0;
    }

    private static int positiveInteger(@Nullable Object key) {
        return key instanceof Double number && number.intValue() == number ? Math.max(0, number.intValue()) : 0;
    }

    private boolean add(Object key, @Nullable Object value) {
        int index = arrayIndex(key);
        if (index > 0) {
            array[index - 1] = value;
        }
        return index > 0 || slots.add(key, value);
    }

    private void regrow(Object newKey) {
        // For each n, how many keys an array of 2^n would hold that one of half the size would not.
        int[] gains = new int[Integer.SIZE + 1];
        int keys = 1;
        gains[bitsFor(positiveInteger(newKey))]++;
        for (int at = next(0); at != END; at = next(at + 1)) {
            gains[bitsFor(at < array.length ? at + 1 : positiveInteger(keyAt(at)))]++;
            keys++;
        }
        int arraySize = 0;
        int inArray = 0;
        int held = 0;
        for (int bits = 0; bits <= MAX_SIZE_BITS && (1 << bits) / 2 < keys; bits++) {
            held += gains[bits];
            if (held > (1 << bits) / 2) {
                arraySize = 1 << bits;
                inArray = held;
            }
        }
        resize(arraySize, keys - inArray);
    }

    /** Allocates before it changes anything, so running out of memory leaves the table whole. */
    private void resize(int arraySize, int otherKeys) {
        meter.charge(bytes(arraySize == array.length ? 0 : arraySize, otherKeys));
        @Nullable Object[] oldArray = array;
        Slots oldSlots = slots;
        Slots newSlots = slotsFor(otherKeys);
        array = arraySize == array.length ? array : Arrays.copyOf(array, arraySize);
        slots = newSlots;
        for (int i = arraySize; i < oldArray.length; i++) {
            if (oldArray[i] != null) {
                add(i + 1.0, oldArray[i]);
            }
        }
        for (int slot = oldSlots.size() - 1; slot >= 0; slot--) {
            if (oldSlots.value(slot) != null) {
                add(requireNonNull(oldSlots.key(slot)), oldSlots.value(slot));
            }
        }
    }

    private static long bytes(int arraySize, int otherKeys) {
        return (long) ENTRY_BYTES * arraySize
                + (otherKeys == 0 ? 0 : (long) (ENTRY_BYTES + Slots.SLOT_BYTES) << bitsFor(otherKeys));
    }

    private static Slots slotsFor(int keys) {
        return keys == 0 ? Slots.NONE : new Slots(1 << bitsFor(keys));
    }

    /** The exponent of the least power of two that is no smaller; 32 for 0. */
    private static int bitsFor(int count) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(count - 1);
    }
}
