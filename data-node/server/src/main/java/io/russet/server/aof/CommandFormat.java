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

/** Writes a snapshot as the commands that rebuild it, for {@code aof-use-rdb-preamble no}. */
final class CommandFormat implements SnapshotFormat {
    private final List<Bytes> libraries;

    CommandFormat(List<Bytes> libraries) {
        this.libraries = libraries;
    }

    @Override
    public SnapshotSink begin(Draft draft) {
        Keys keys = new Keys(draft);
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
        private int selected = -1;
        private int largeValues;

        Keys(Draft draft) {
            this.draft = draft;
        }

        @Override
        public void key(int database, Cell cell) {
            select(database);
            KeyCommandList.describe(cell, this::command);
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
