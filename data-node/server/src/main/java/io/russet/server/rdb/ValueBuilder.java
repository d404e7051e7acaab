package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.StreamBuilder;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Builds a value in a cell, in the layout that this node's thresholds give it. It is reused. */
public final class ValueBuilder implements ValueHandler {
    private final Bytes first = new Bytes();
    private final Bytes second = new Bytes();
    private @Nullable Cell cell;
    private ValueType type = ValueType.NONE;
    private long deadlineMs;
    private int expected;
    private final StreamBuilder streams = new StreamBuilder();

    /** A string gets the deadline as it is made, which saves moving it afterwards. */
    public void begin(Cell empty, ValueType valueType, long stringDeadlineMs) {
        cell = empty;
        type = valueType;
        deadlineMs = stringDeadlineMs;
        expected = 0;
    }

    /** Goes on with the same value, opened anew. */
    public void resume(Cell reopened) {
        cell = reopened;
    }

    @Override
    public void expect(long members) {
        expected = (int) Math.min(members, Integer.MAX_VALUE);
    }

    @Override
    public void text(Bytes text) {
        cell().string().set(text, deadlineMs);
    }

    /** The whole is allocated at once, as growing would need the memory twice. */
    @Override
    public void textPart(Bytes part, int offset, int totalBytes) {
        if (offset == 0) {
            cell().string().write(totalBytes - 1, part.slice(0, 1));
        }
        cell().string().write(offset, part);
    }

    @Override
    public void element(Bytes element) {
        if (type == ValueType.LIST) {
            cell().list().expect(1, element.length());
            cell().list().push(false, element);
            return;
        }
        if (!cell().exists()) {
            cell().set().expect(expected, element);
        }
        requireNew(cell().set().add(element));
    }

    @Override
    public void field(Bytes field, Bytes value, long fieldDeadlineMs) {
        cell().hash().expect(expected);
        requireNew(cell().hash().put(field, value));
        if (fieldDeadlineMs != ValueSlot.NO_DEADLINE) {
            cell().hash().setDeadline(field, fieldDeadlineMs);
        }
    }

    @Override
    public void stream(StreamPart part) {
        String problem = streams.add(cell().stream(), part);
        if (problem != null) {
            throw new BadValueException(problem);
        }
    }

    @Override
    public void scored(Bytes member, double score) {
        cell().sortedSet().expect(expected);
        requireNew(Double.isNaN(cell().sortedSet().put(member, score)));
    }

    @Override
    public void packed(Bytes elements, int count, int longestBytes) {
        boolean taken = switch (type) {
            case LIST -> cell().list().appendRun(elements, count);
            case HASH -> cell().hash().fillPacked(elements, count / 2, longestBytes);
            default -> cell().set().fillPacked(elements, count, longestBytes);
        };
        if (taken) {
            return;
        }
        expect(type == ValueType.HASH ? count / 2 : count);
        Elements each = new ListpackElements(elements);
        while (each.next(first)) {
            if (type == ValueType.HASH && each.next(second)) {
                field(first, second, ValueSlot.NO_DEADLINE);
            } else {
                element(first);
            }
        }
    }

    @Override
    public void integers(Bytes members, int width) {
        if (!cell().set().fillIntegers(members, width)) {
            expect(Integer.MAX_VALUE);
            for (Cursor cursor = new Cursor(members, "an intset"); cursor.remaining() > 0; ) {
                element(Integers.format(cursor.signed(width), first));
            }
        }
    }

    private Cell cell() {
        return Objects.requireNonNull(cell);
    }

    private void requireNew(boolean isNew) {
        if (!isNew) {
            throw new BadValueException("a " + type.label() + " has the same member twice");
        }
    }
}
