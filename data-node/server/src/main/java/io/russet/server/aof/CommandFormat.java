package io.russet.server.aof;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.changes.Effect;
import io.russet.server.changes.KeyCommandList;
import io.russet.server.rdb.Elements;
import io.russet.server.rdb.ListpackElements;
import io.russet.server.snapshot.Draft;
import io.russet.server.snapshot.LargeValueDraft;
import io.russet.server.snapshot.SnapshotFormat;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.snapshot.LargeValueSink;
import io.russet.storage.snapshot.SnapshotSink;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueType;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/** Writes a snapshot as the commands that rebuild it, for {@code aof-use-rdb-preamble no} and for slots that move. */
public final class CommandFormat implements SnapshotFormat {
    private final List<Bytes> libraries;

    private final IntPredicate slots;
    private final Speller speller;
    private final int selected;

    /** Gives the commands for a key whose value is taken whole. Each is valid only during its call. */
    @FunctionalInterface
    public interface Speller {
        void describe(Cell cell, Consumer<List<Bytes>> commands);

        /** Gives those that it has held back. See {@link SnapshotSink#endRun}. */
        default void endRun(Consumer<List<Bytes>> commands) {}
    }

    CommandFormat(List<Bytes> libraries) {
        this(libraries, slot -> true, KeyCommandList::describe, -1);
    }

    private CommandFormat(List<Bytes> libraries, IntPredicate slots, Speller speller, int selected) {
        this.libraries = libraries;
        this.slots = slots;
        this.speller = speller;
        this.selected = selected;
    }

    /** Every command has a key in one of these slots. */
    public static CommandFormat ofSlots(IntPredicate slots, Speller speller) {
        return new CommandFormat(List.of(), slots, speller, 0);
    }

    @Override
    public boolean includes(int slot) {
        return slots.test(slot);
    }

    @Override
    public SnapshotSink begin(Draft draft) {
        Keys keys = new Keys(draft, speller, selected);
        libraries.forEach(source -> keys.command(Effect.of("FUNCTION", "LOAD", source)));
        return keys;
    }

    @Override
    public Finisher finisher() {
        return new Finisher() {};
    }

    private static final class Keys implements SnapshotSink {
        private final Draft draft;
        private final ReplyWriter.Outlet outlet = this::put;
        private final ReplyWriter writer = new ReplyWriter(outlet);
        private final Speller speller;
        private final Consumer<List<Bytes>> output = this::command;
        private int selected;
        private int largeValues;

        Keys(Draft draft, Speller speller, int selected) {
            this.speller = speller;
            this.selected = selected;
            this.draft = draft;
        }

        @Override
        public void key(int database, Cell cell) {
            select(database);
            speller.describe(cell, output);
        }

        @Override
        public void endRun() {
            speller.endRun(output);
        }

        @Override
        public LargeValueSink largeKey(int database, Cell cell) {
            return new Large(database, cell);
        }

        private void select(int database) {
            if (database != selected) {
                selected = database;
                command(List.of(Bytes.latin1("SELECT"), Integers.format(database)));
            }
        }

        private void command(List<Bytes> words) {
            writer.bulks(words);
            writer.drainTo(outlet);
        }

        private void put(byte[] bytes, int length) {
            draft.put(bytes, 0, length);
            draft.settle();
        }

        private final class Large extends LargeValueDraft {
            private final KeyCommandList commands;
            private final int stringBytes;
            private int textOffset;

            Large(int database, Cell cell) {
                super(Keys.this.draft, largeValues++, database, cell);
                commands = new KeyCommandList(key, Keys.this::command);
                stringBytes = cell.type() == ValueType.STRING ? cell.string().length() : 0;
            }

            @Override
            protected void open() {
                select(database);
                if (stringBytes > 0) {
                    // In parts, as one command must fit the heap. The last byte goes first, to allocate once.
                    setRange(stringBytes - 1, Bytes.wrap(new byte[1]));
                }
            }

            @Override
            public void text(Bytes piece) {
                setRange(textOffset, piece);
                textOffset += piece.length();
            }

            @Override
            protected void close() {
                commands.flush();
            }

            @Override
            protected void ended() {

                commands.end(deadlineMs);
            }

            @Override
            public void run(Bytes elements, int count) {
                Bytes element = new Bytes();
                for (Elements each = new ListpackElements(elements); each.next(element); ) {
                    commands.element(element);
                }
            }

            @Override
            public void member(Bytes member) {
                commands.member(member);
            }

            @Override
            public void field(Bytes field, Bytes value, long fieldDeadlineMs) {
                commands.field(field, value, fieldDeadlineMs);
            }

            @Override
            public void stream(StreamPart part) {
                commands.stream(part);
            }

            @Override
            public void scored(Bytes member, double score) {
                commands.scored(member, score);
            }

            private void setRange(int offset, Bytes bytes) {
                command(List.of(Bytes.latin1("SETRANGE"), key, Integers.format(offset), bytes));
            }
        }
    }
}
