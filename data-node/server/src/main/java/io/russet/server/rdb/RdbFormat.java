package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.config.Config;
import io.russet.server.config.MemoryDirectives;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.snapshot.Draft;
import io.russet.server.snapshot.LargeValueDraft;
import io.russet.server.snapshot.SnapshotFormat;
import io.russet.server.system.Version;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.snapshot.LargeValueSink;
import io.russet.storage.snapshot.SnapshotSink;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.upkeep.EvictionPolicy;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes a snapshot as an RDB file. Keys come in no order, so a database may be selected many times. */
public final class RdbFormat implements SnapshotFormat {
    private final Config config;
    private final Keyspace keyspace;
    private final List<Bytes> libraries;
    private final Map<String, String> fields = new LinkedHashMap<>();

    /** {@code extraFields} go into the header, after those that every file has. */
    public RdbFormat(Config config, Keyspace keyspace, List<Bytes> libraries, Map<String, String> extraFields) {
        this.libraries = libraries;
        this.config = config;
        this.keyspace = keyspace;
        fields.put("redis-ver", Version.REDIS);
        fields.put("russet-ver", Version.RUSSET);
        fields.put("redis-bits", "64");
        fields.put("ctime", Long.toString(keyspace.nowMs() / 1000));
        fields.put("used-mem", Long.toString(keyspace.memory().usedBytes()));
        fields.putAll(extraFields);
    }

    @Override
    public SnapshotSink begin(Draft draft) {
        return new Keys(draft);
    }

    @Override
    public Finisher finisher() {
        return new RdbFinisher(config.get(PersistenceDirectives.RDBCHECKSUM));
    }

    private final class Keys implements SnapshotSink {
        private final Draft draft;
        private final ValueEncoder encoder;
        private final EvictionPolicy policy = config.get(MemoryDirectives.MAXMEMORY_POLICY);
        private int selected = -1;
        private int largeValues;

        /** The sizes of all databases come first, as the keys of any of them may. */
        Keys(Draft draft) {
            this.draft = draft;
            encoder = new ValueEncoder(draft, config.get(PersistenceDirectives.RDBCOMPRESSION));
            draft.put(Bytes.latin1(
                    "REDIS00" + (keyspace.hasExpiringFields() ? Codes.NEWEST_VERSION : Codes.USUAL_VERSION)));
            ValueEncoder plain = new ValueEncoder(draft, false);
            fields.forEach((name, value) -> {
                draft.put(Codes.FIELD);
                plain.string(Bytes.latin1(name));
                plain.string(Bytes.latin1(value));
            });
            for (Bytes source : libraries) {
                draft.put(Codes.FUNCTION);
                encoder.string(source);
            }
            for (int i = 0; i < keyspace.databaseCount(); i++) {
                Database database = keyspace.database(i);
                if (database.size() > 0) {
                    select(i);
                    draft.put(Codes.DATABASE_SIZES);
                    ValueEncoder.length(draft, database.size());
                    ValueEncoder.length(draft, database.expiringSize());
                }
            }
        }

        @Override
        public void key(int database, Cell cell) {
            opening(database, cell.key(), cell.layout(), cell.deadlineMs(), cell.access());
            encoder.value(cell);
            draft.settle();
        }

        @Override
        public LargeValueSink largeKey(int database, Cell cell) {
            return new Large(database, cell);
        }

        private void opening(int database, Bytes key, Layout layout, long deadlineMs, int access) {
            select(database);
            if (deadlineMs != ValueSlot.NO_DEADLINE) {
                draft.put(Codes.DEADLINE_MS);
                draft.putLittleEndian(deadlineMs, Long.BYTES);
            }
            if (policy.usesRecency()) {
                draft.put(Codes.IDLE_SECONDS);
                ValueEncoder.length(draft, keyspace.access().idleSeconds(access));
            } else if (policy.usesFrequency()) {
                draft.put(Codes.FREQUENCY);
                draft.put(keyspace.access().frequency(access));
            }
            draft.put(ValueEncoder.typeOf(layout));
            encoder.string(key);
        }

        private void select(int database) {
            if (database != selected) {
                selected = database;
                draft.put(Codes.DATABASE);
                ValueEncoder.length(draft, database);
            }
        }

        private final class Large extends LargeValueDraft {
            private final Layout layout;
            private final int access;
            private final long count;
            private final long baseMs;
            private final StreamEncoder stream = new StreamEncoder(Keys.this.draft, encoder);

            Large(int database, Cell cell) {
                super(Keys.this.draft, largeValues++, database, cell);
                layout = cell.layout();
                access = cell.access();
                count = ValueEncoder.countOf(cell);
                baseMs = ValueEncoder.baseOf(cell);
            }

            @Override
            protected void open() {
                opening(database, key, layout, deadlineMs, access);
                encoder.openPieces(baseMs, count);
            }

            @Override
            protected void ended() {
                stream.end();
            }

            @Override
            public void stream(StreamPart part) {
                stream.write(part);
                draft.settle();
            }

            @Override
            public void text(Bytes piece) {
                draft.put(piece);
                draft.settle();
            }

            @Override
            public void run(Bytes elements, int elementCount) {
                encoder.run(elements, elementCount);
                draft.settle();
            }

            @Override
            public void member(Bytes member) {
                encoder.string(member);
                draft.settle();
            }

            @Override
            public void field(Bytes field, Bytes value, long fieldDeadlineMs) {
                encoder.field(field, value, fieldDeadlineMs, baseMs);
                draft.settle();
            }

            @Override
            public void scored(Bytes member, double score) {
                encoder.scored(member, score);
                draft.settle();
            }
        }
    }
}
