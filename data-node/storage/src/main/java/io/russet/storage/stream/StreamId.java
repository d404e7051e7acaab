package io.russet.storage.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.storage.memory.Memory;

/** The place of an entry in a stream. Both parts are unsigned. */
public record StreamId(long ms, long sequence) implements Comparable<StreamId> {
    public static final StreamId MIN = new StreamId(0, 0);
    public static final StreamId MAX = new StreamId(-1, -1);

    static final int BYTES = 2 * Long.BYTES;

    static StreamId read(Memory memory, long at) {
        return new StreamId(memory.getLong(at), memory.getLong(at + Long.BYTES));
    }

    void write(Memory memory, long at) {
        memory.putLong(at, ms);
        memory.putLong(at + Long.BYTES, sequence);
    }

    /** Not for {@link #MAX}. */
    public StreamId next() {
        return new StreamId(sequence == -1 ? ms + 1 : ms, sequence + 1);
    }

    /** Not for {@link #MIN}. */
    public StreamId previous() {
        return new StreamId(sequence == 0 ? ms - 1 : ms, sequence - 1);
    }

    public boolean isBefore(StreamId other) {
        return compareTo(other) < 0;
    }

    @Override
    public int compareTo(StreamId other) {
        return compareTo(other.ms, other.sequence);
    }

    int compareTo(long otherMs, long otherSequence) {
        return ms == otherMs ? Long.compareUnsigned(sequence, otherSequence) : Long.compareUnsigned(ms, otherMs);
    }

    /** Puts the spelling into {@code target} and returns that. */
    public Bytes format(Bytes target) {
        if ((ms | sequence) < 0) {
            return target.assign(Bytes.latin1(toString()));
        }
        byte[] text = target.reserve(Integers.length(ms) + 1 + Integers.length(sequence));
        int dash = Integers.write(ms, text, 0);
        text[dash] = '-';
        Integers.write(sequence, text, dash + 1);
        return target;
    }

    public Bytes format() {
        return format(new Bytes());
    }

    @Override
    public String toString() {
        return Long.toUnsignedString(ms) + "-" + Long.toUnsignedString(sequence);
    }
}
