package io.russet.server.commands.sketch;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.CommandError;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.string.StringValue;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The counter in one string, byte for byte as Redis has it. It is reused, and changes to a sparse one reach the string only
 * with {@link #save}.
 *
 * <pre>
 * | "HYLL" | 0 if dense, 1 if sparse | unused: 3 | last estimate: 8, little-endian, negative if stale | registers |
 * </pre>
 */
final class HyperLogLog {
    private static final int HEADER_BYTES = 16;
    private static final int FORM = 4;
    private static final int ESTIMATE = 8;
    private static final int MAGIC = 'H' << 24 | 'Y' << 16 | 'L' << 8 | 'L';

    private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    private final Bytes headerBytes = Bytes.wrap(header.array());
    private final SparseRegisters sparse = new SparseRegisters();
    private final Bytes scratch = new Bytes();
    private @Nullable Cell cell;

    /** An absent key opens as an empty counter. */
    HyperLogLog open(Cell opened) {
        cell = opened;
        StringValue value = opened.string();
        if (!opened.exists()) {
            header.putLong(0, 0).putLong(ESTIMATE, 0).putInt(0, MAGIC).put(FORM, (byte) 1);
            sparse.clear();
            return this;
        }
        value.copyPadded(0, header.array(), HEADER_BYTES);
        boolean sized = isDense()
                ? value.length() == HEADER_BYTES + Registers.DENSE_BYTES
                : value.length() >= HEADER_BYTES && header.get(FORM) == 1;
        if (header.getInt(0) != MAGIC || !sized) {
            throw CommandError.coded("WRONGTYPE", "Key is not a valid HyperLogLog string value.");
        }
        if (!isDense()) {
            sparse.load(value, HEADER_BYTES);
        }
        return this;
    }

    boolean isDense() {
        return header.get(FORM) == 0;
    }

    String describeSparse() {
        return sparse.describe();
    }

    /** Negative if the registers have changed since. */
    long lastEstimate() {
        return Long.reverseBytes(header.getLong(ESTIMATE));
    }

    void saveEstimate(long estimate) {
        header.putLong(ESTIMATE, Long.reverseBytes(estimate));
        string().write(0, headerBytes);
    }

    /** Returns the target. */
    Registers raiseAllOf(Registers target) {
        if (isDense()) {
            target.raiseToDense(string().bytes().array(), HEADER_BYTES);
        } else {
            sparse.raiseAllOf(target);
        }
        return target;
    }

    /** Returns whether the register was lower. */
    boolean raise(int index, int value, long maxSparseBytes) {
        if (!isDense()) {
            SparseRegisters.Outcome outcome = sparse.raise(index, value, maxSparseBytes - HEADER_BYTES);
            if (outcome != SparseRegisters.Outcome.NEEDS_DENSE) {
                return outcome == SparseRegisters.Outcome.RAISED;
            }
            makeDense(raiseAllOf(new Registers()));
        }
        StringValue string = string();
        int at = HEADER_BYTES + index * Registers.BITS / Byte.SIZE;
        int shift = index * Registers.BITS % Byte.SIZE;
        int word = string.byteAt(at) | string.byteAt(at + 1L) << Byte.SIZE;
        if ((word >>> shift & Registers.MAX_VALUE) >= value) {
            return false;
        }
        word = (word & ~(Registers.MAX_VALUE << shift)) | value << shift;
        byte[] bytes = scratch.reserve(shift + Registers.BITS > Byte.SIZE ? 2 : 1);
        for (int i = 0; i < scratch.length(); i++) {
            bytes[i] = (byte) (word >>> (Byte.SIZE * i));
        }
        string.write(at, scratch);
        return true;
    }

    /** Replaces the registers. */
    void makeDense(Registers registers) {
        string().write(HEADER_BYTES, registers.toDense());
        header.put(FORM, (byte) 0);
        string().truncate(HEADER_BYTES + Registers.DENSE_BYTES);
        string().write(0, headerBytes);
    }

    /** Due after any register was raised. */
    void save() {
        if (!isDense()) {
            Bytes runs = sparse.bytes();
            string().write(HEADER_BYTES, runs);
            string().truncate(HEADER_BYTES + runs.length());
        }
        saveEstimate(lastEstimate() | Long.MIN_VALUE);
    }

    private StringValue string() {
        return Objects.requireNonNull(cell).string();
    }
}
