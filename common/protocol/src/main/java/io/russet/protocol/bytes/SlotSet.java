package io.russet.protocol.bytes;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some of the cluster's slots. Immutable, so that packets, members and threads can share one. */
public final class SlotSet {
    public static final SlotSet NONE = new SlotSet(new BitSet(0));

    public static final SlotSet ALL = of(0, HashSlot.COUNT - 1);

    private final BitSet bits;
    private final int size;

    /** Both ends are included. */
    public record Range(int first, int last) {
        @Override
        public String toString() {
            return first == last ? Integer.toString(first) : first + "-" + last;
        }
    }

    private SlotSet(BitSet bits) {
        this.bits = bits;
        size = bits.cardinality();
    }

    public static SlotSet of(BitSet bits) {
        return new SlotSet((BitSet) bits.clone());
    }

    public static SlotSet of(int first, int last) {
        BitSet bits = new BitSet(last + 1);
        bits.set(first, last + 1);
        return new SlotSet(bits);
    }

    /** The reverse of {@link #text}. */
    public static SlotSet parse(String text) {
        BitSet bits = new BitSet();
        for (String range : text.isEmpty() ? new String[0] : text.split(",", -1)) {
            int dash = range.indexOf('-');
            int first = Integer.parseInt(dash < 0 ? range : range.substring(0, dash));
            int last = Integer.parseInt(range.substring(dash + 1));
            if (first > last || last >= HashSlot.COUNT) {
                throw new IllegalArgumentException("'" + range + "' is no range of slots");
            }
            bits.set(first, last + 1);
        }
        return new SlotSet(bits);
    }

    /** Such as {@code 0-9,20}. */
    public String text() {
        return ranges().stream().map(Range::toString).collect(Collectors.joining(","));
    }

    /** The first and the last slot of each range, as commands take them. */
    public List<Integer> bounds() {
        return ranges().stream()
                .flatMap(range -> Stream.of(range.first, range.last))
                .toList();
    }

    public static SlotSet read(ByteBuffer bitmap) {
        return new SlotSet(BitSet.valueOf(bitmap));
    }

    /** Without the zero bytes at its end. */
    public byte[] bitmap() {
        return bits.toByteArray();
    }

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public boolean has(int slot) {
        return bits.get(slot);
    }

    /** In rising order. */
    public IntStream stream() {
        return bits.stream();
    }

    public SlotSet plus(SlotSet other) {
        return isEmpty() ? other : combine(other, BitSet::or);
    }

    public SlotSet minus(SlotSet other) {
        return bits.intersects(other.bits) ? combine(other, BitSet::andNot) : this;
    }

    public boolean containsAll(SlotSet other) {
        return other.minus(this).isEmpty();
    }

    public boolean overlaps(SlotSet other) {
        return bits.intersects(other.bits);
    }

    public List<Range> ranges() {
        List<Range> ranges = new ArrayList<>();
        int first = bits.nextSetBit(0);
        while (first >= 0) {
            int end = bits.nextClearBit(first);
            ranges.add(new Range(first, end - 1));
            first = bits.nextSetBit(end);
        }
        return ranges;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SlotSet set && size == set.size && bits.equals(set.bits);
    }

    @Override
    public int hashCode() {
        return bits.hashCode();
    }

    @Override
    public String toString() {
        return ranges().toString();
    }

    private SlotSet combine(SlotSet other, BiConsumer<BitSet, BitSet> operation) {
        BitSet result = (BitSet) bits.clone();
        operation.accept(result, other.bits);
        return result.isEmpty() ? NONE : new SlotSet(result);
    }
}
