package io.russet.server.commands.sketch;

import io.russet.protocol.bytes.ByteSource;
import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.CommandError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Registers as runs of equal values, on the heap while one command works on them. It is reused.
 *
 * <pre>
 * 00xxxxxx            1 to 64 zeros
 * 01xxxxxx xxxxxxxx   1 to 16,384 zeros
 * 1vvvvvxx            1 to 4 registers with a value from 1 to 32
 * </pre>
 */
final class SparseRegisters {
    /** What raising a register came to. */
    enum Outcome {
        UNCHANGED,
        RAISED,
        NEEDS_DENSE
    }

    private static final int MAX_VALUE = 32;
    private static final int MAX_SHORT_ZEROS = 64;
    private static final int MAX_VALUES = 4;
    private static final int MAX_SPLIT_BYTES = 5;

    /** Redis joins runs only this far from a change. Doing the same keeps the bytes equal. */
    private static final int RUNS_TO_TIDY = 5;

    /** By a run's first byte, or 0 if it has two. A branch on the kind of run would often be mispredicted. */
    private static final int[] ONE_BYTE_LENGTHS = IntStream.range(0, 256)
            .map(run -> run >= 0x80 ? 1 + (run & 3) : run < 0x40 ? 1 + run : 0)
            .toArray();

    private final byte[] split = new byte[MAX_SPLIT_BYTES];
    private byte[] runs = new byte[MAX_SPLIT_BYTES];
    private int size;

    static CommandError corrupt() {
        return CommandError.coded("INVALIDOBJ", "Corrupted HLL object detected");
    }

    void clear() {
        size = put(runs, 0, 0, Registers.COUNT);
    }

    /** No sound value has more than two bytes for a register. */
    void load(ByteSource source, int from) {
        size = source.length() - from;
        if (size > 2 * Registers.COUNT) {
            throw corrupt();
        }
        reserve();
        source.copyTo(from, runs, 0, size);
    }

    Bytes bytes() {
        return new Bytes().point(runs, 0, size);
    }

    void raiseAllOf(Registers target) {
        int index = 0;
        for (int at = 0; at < size; at += width(at)) {
            int end = index + length(at);
            for (int i = index; value(at) > 0 && i < Math.min(end, Registers.COUNT); i++) {
                target.raise(i, value(at));
            }
            index = end;
        }
        if (index != Registers.COUNT) {
            throw corrupt();
        }
    }

    Outcome raise(int index, int value, long maxBytes) {
        int previous = 0;
        int at = 0;
        int first = 0;
        while (at < size) {
            int length = ONE_BYTE_LENGTHS[runs[at] & 0xff];
            int next = at + (length == 0 ? 2 : 1);
            length = length == 0 ? length(at) : length;
            if (first + length > index) {
                break;
            }
            first += length;
            previous = at;
            at = next;
        }
        if (at >= size) {
            throw corrupt();
        }
        int old = value(at);
        if (old >= value) {
            return Outcome.UNCHANGED;
        }
        int bytes = put(
                split, put(split, put(split, 0, old, index - first), value, 1), old, first + length(at) - index - 1);
        int growth = bytes - width(at);
        if (value > MAX_VALUE || (growth > 0 && size + growth > maxBytes)) {
            return Outcome.NEEDS_DENSE;
        }
        reserve();
        System.arraycopy(runs, at + width(at), runs, at + bytes, size - at - width(at));
        System.arraycopy(split, 0, runs, at, bytes);
        size += growth;
        tidy(previous);
        return Outcome.RAISED;
    }

    /** In the notation of PFDEBUG DECODE. */
    String describe() {
        List<String> words = new ArrayList<>();
        for (int at = 0; at < size; at += width(at)) {
            words.add((value(at) > 0 ? "v:" + value(at) + "," : width(at) == 1 ? "z:" : "Z:") + length(at));
        }
        return String.join(" ", words);
    }

    private void tidy(int from) {
        int at = from;
        for (int left = RUNS_TO_TIDY; left > 0 && at + 1 < size; left--) {
            if (value(at) > 0 && value(at) == value(at + 1) && length(at) + length(at + 1) <= MAX_VALUES) {
                put(runs, at, value(at), length(at) + length(at + 1));
                System.arraycopy(runs, at + 2, runs, at + 1, --size - at - 1);
            } else {
                at += width(at);
            }
        }
    }

    private void reserve() {
        if (runs.length < size + MAX_SPLIT_BYTES) {
            runs = Arrays.copyOf(runs, 2 * size + MAX_SPLIT_BYTES);
        }
    }

    private int width(int at) {
        return (runs[at] & 0xc0) == 0x40 ? 2 : 1;
    }

    private int value(int at) {
        return runs[at] < 0 ? (runs[at] >>> 2 & 0x1f) + 1 : 0;
    }

    private int length(int at) {
        if (width(at) == 2 && at + 1 == size) {
            throw corrupt();
        }
        return 1
                + (runs[at] < 0
                        ? runs[at] & 3
                        : width(at) == 1 ? runs[at] : (runs[at] & 0x3f) << 8 | (runs[at + 1] & 0xff));
    }

    /** Writes a run, unless it is empty, and returns where the next goes. */
    private static int put(byte[] target, int at, int value, int length) {
        if (length == 0) {
            return at;
        }
        if (value == 0 && length > MAX_SHORT_ZEROS) {
            target[at] = (byte) (0x40 | (length - 1) >>> 8);
            target[at + 1] = (byte) (length - 1);
            return at + 2;
        }
        target[at] = (byte) (value == 0 ? length - 1 : 0x80 | (value - 1) << 2 | (length - 1));
        return at + 1;
    }
}
