package io.russet.lua.library;

import io.russet.lua.value.Table;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Callable;
import io.russet.lua.vm.Values;
import org.jspecify.annotations.Nullable;

/**
 * Sedgewick's quicksort with the median of three, in place. It is not stable, and it is chosen because scripts then find equal
 * items in the order that they know from the reference implementation.
 */
final class Sorter {
    private final Args args;
    private final Table items;
    private final @Nullable Callable order;

    private Sorter(Args args) {
        this.args = args;
        items = args.table(1);
        order = args.get(2) == null ? null : args.function(2);
    }

    static Object sort(Args args) {
        Sorter sorter = new Sorter(args);
        sorter.sort(1, sorter.items.length());
        return Values.NONE;
    }

    /** Only the shorter side is a call of its own, which bounds the depth. */
    private void sort(int from, int to) {
        int low = from;
        int high = to;
        while (low < high && !sortThree(low, high)) {
            int split = partition(low, high);
            if (split - low < high - split) {
                sort(low, split - 1);
                low = split + 1;
            } else {
                sort(split + 1, high);
                high = split - 1;
            }
        }
    }

    /** Orders the two ends and the middle, and returns whether those are all. */
    private boolean sortThree(int low, int high) {
        swapIfReversed(low, high);
        int middle = (low + high) >>> 1;
        if (middle > low && !swapIfReversed(low, middle)) {
            swapIfReversed(middle, high);
        }
        return high - low < 3;
    }

    /** The ends stop both scans, unless the order contradicts itself. */
    private int partition(int low, int high) {
        swap((low + high) >>> 1, high - 1);
        Object pivot = items.get(high - 1);
        int up = low;
        int down = high - 1;
        while (true) {
            while (isBefore(items.get(++up), pivot)) {
                requireSound(up <= high);
            }
            while (isBefore(pivot, items.get(--down))) {
                requireSound(down >= low);
            }
            if (down < up) {
                swap(high - 1, up);
                return up;
            }
            swap(up, down);
        }
    }

    private void requireSound(boolean sound) {
        if (!sound) {
            throw args.error("invalid order function for sorting");
        }
    }

    private boolean swapIfReversed(int first, int second) {
        boolean reversed = isBefore(items.get(second), items.get(first));
        if (reversed) {
            swap(first, second);
        }
        return reversed;
    }

    private void swap(int first, int second) {
        Object item = items.get(first);
        items.set(first, items.get(second));
        items.set(second, item);
    }

    private boolean isBefore(@Nullable Object left, @Nullable Object right) {
        args.meter().step();
        return order == null
                ? args.lua().operations.less(left, right)
                : Values.isTrue(Values.first(args.lua().call(order, left, right)));
    }
}
