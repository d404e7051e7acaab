package io.russet.storage;

import static io.russet.storage.Rig.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.snapshot.LargeValueSink;
import io.russet.storage.snapshot.Snapshot;
import io.russet.storage.snapshot.SnapshotSink;
import io.russet.storage.stream.Group;
import io.russet.storage.stream.GroupMember;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.stream.StreamValue;
import io.russet.storage.upkeep.Compactor;
import io.russet.storage.upkeep.EvictionPolicy;
import io.russet.storage.upkeep.Evictor;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotTest {
    private static final int KEYS = 3000;
    private static final int LARGE_KEYS = 14;

    /** String, list, set, hash, sorted set, stream, and hash with deadlines. */
    private static final int KINDS = 7;

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void holdsTheDataOfItsFirstMomentWhateverHappensMeanwhile(long seed) {
        Rig rig = filled(seed);
        Map<String, String> expected = contentOf(rig);
        Recorder recorder = new Recorder();
        Compactor compactor = new Compactor(rig.keyspace);

        Snapshot snapshot = new Snapshot(rig.keyspace, recorder);
        while (snapshot.step()) {
            for (int i = rig.random.nextInt(seed % 3 == 0 ? 200 : 12); i > 0; i--) {
                change(rig, seed);
            }
            compactor.run(() -> false);
            if (!rig.keyspace.store().reclaimer().isIdle()) {
                rig.keyspace.store().reclaimer().step();
            }
        }

        assertThat(snapshot.failure()).isNull();
        assertThat(recorder.largeValues).isPositive();
        assertSame(recorder.content, expected);
        assertThat(snapshot.savedKeys()).isEqualTo(expected.size());
        assertAllComesBack(rig);
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2})
    void leavesTheLiveDataAsItWouldHaveBeenWithoutIt(long seed) {
        Rig rig = filled(seed);
        Rig twin = filled(seed);

        Snapshot snapshot = new Snapshot(rig.keyspace, new Recorder());
        for (int i = 0; i < 5000; i++) {
            change(rig, 1);
            change(twin, 1);
            if (i % 20 == 0) {
                snapshot.step();
            }
        }
        snapshot.cancel();

        assertSame(contentOf(rig), contentOf(twin));
        assertAllComesBack(rig);
    }

    @Test
    void findsEachKeyOnceAfterTheTableHasShrunkToAlmostNothing() {
        Rig rig = new Rig(1);
        for (int i = 0; i < 600_000; i++) {
            rig.set("k" + i, "v");
        }
        long[] seen = {0};
        Snapshot snapshot = new Snapshot(rig.keyspace, new Recorder() {
            @Override
            public void key(int database, Cell cell) {
                assertThat(cell.string().bytes()).hasToString("v");
                seen[0]++;
            }
        });

        for (int i = 0; i < 600_000; i++) {
            if (i % 1000 != 0) {
                rig.open("k" + i).delete();
            }
        }
        for (int i = 0; snapshot.step(); i++) {
            rig.set("new" + i, "later");
        }

        assertThat(snapshot.failure()).isNull();
        assertThat(seen[0]).isEqualTo(600_000);
    }

    @Test
    void whatIsKeptOnlyForItIsNoReasonToEvictMore() {
        Rig rig = new Rig(1);
        for (int i = 0; i < 100; i++) {
            rig.set("k" + i, "x".repeat(i % 2 == 0 ? 200_000 : 2_000_000));
        }
        Evictor evictor = new Evictor(rig.keyspace);
        evictor.setPolicy(EvictionPolicy.ALLKEYS_RANDOM);
        long used = rig.memory.usedBytes();
        Recorder recorder = new Recorder();
        Snapshot snapshot = new Snapshot(rig.keyspace, recorder);

        evictor.shrinkTo(used - 3_000_000, () -> true);
        while (snapshot.holdsDeleted()) {
            snapshot.step();
        }

        assertThat(rig.db.size()).isGreaterThan(80);
        assertThat(rig.dataBytes()).isLessThan(used - 3_000_000);
        assertThat(snapshot.savedKeys()).isLessThan(50);
        while (snapshot.step()) {
            assertThat(snapshot.failure()).isNull();
        }
        assertThat(recorder.content).hasSize(100);
        assertThat(rig.keyspace.liveBytes()).isEqualTo(rig.memory.usedBytes());
    }

    @Test
    void aSinkThatThrowsEndsTheSnapshotAndNotTheCommand() {
        Rig rig = new Rig(1);
        rig.set("k", "old");
        RuntimeException failure = new IllegalStateException();
        Snapshot snapshot = new Snapshot(rig.keyspace, new Recorder() {
            @Override
            public void key(int database, Cell cell) {
                throw failure;
            }
        });

        rig.set("k", "new");

        assertThat(rig.open("k").string().bytes()).hasToString("new");
        assertThat(snapshot.step()).isFalse();
        assertThat(snapshot.failure()).isSameAs(failure);
    }

    private static Rig filled(long seed) {
        Rig rig = seed > 9 ? Rig.bySlot(seed) : new Rig(seed);
        rig.keyspace.limits().listCompressDepth = seed % 4 < 2 ? 1 : 0;
        for (int i = 0; i < KEYS; i++) {
            int elements =
                    i < LARGE_KEYS ? (i < KINDS ? 30_000 : 6000) : 1 + rig.random.nextInt(i % 100 == 0 ? 400 : 5);
            Cell cell = rig.keyspace.database(i % 8 == 7 ? 1 : 0).write(bytes("k" + i));
            for (int n = 0; n < elements; n++) {
                grow(rig, cell, i % KINDS, n);
            }
            if (i % 3 == 0) {
                cell.setDeadline(Rig.START_MS + 1 + rig.random.nextInt(300));
            }
            rig.keyspace.endCommand();
        }
        return rig;
    }

    /** One command. Every second seed also swaps and flushes. */
    private static void change(Rig rig, long seed) {
        Random random = rig.random;
        Database database = rig.keyspace.database(random.nextInt(7) / 6);
        int number = random.nextInt(random.nextBoolean() ? LARGE_KEYS : 2 * KEYS);
        Cell cell = database.write(bytes("k" + number));
        int choice = random.nextInt(number < LARGE_KEYS ? 4000 : 60);
        if (choice == 0) {
            cell.delete();
        } else if (choice == 1) {
            cell.stringOverAny().set(bytes("replaced"), ValueSlot.NO_DEADLINE);
        } else if (choice < 4 && cell.exists() && number % 11 != 10) {
            rig.keyspace
                    .database(random.nextInt(2))
                    .write(bytes("k" + (number + 1)))
                    .adopt(cell, cell.deadlineMs());
        } else if (choice < 12 && cell.exists()) {
            cell.setDeadline(random.nextBoolean() ? ValueSlot.NO_DEADLINE : Rig.START_MS + random.nextInt(400));
        } else if (choice == 12 && random.nextInt(8) == 0) {
            disturb(rig, database, seed % 2 == 0);
        } else if (cell.exists() && random.nextBoolean()) {
            shrink(rig, cell);
        } else {
            int type = cell.exists()
                    ? List.of("string", "list", "set", "hash", "zset", "stream")
                            .indexOf(cell.type().label())
                    : number % KINDS;
            boolean expiring = type == 3 && (cell.layout().expiresFields() || random.nextInt(50) == 0);
            grow(rig, cell, expiring ? 6 : type, random.nextInt(40_000));
        }
        rig.keyspace.endCommand();
    }

    private static void disturb(Rig rig, Database database, boolean wholeDatabases) {
        int choice = wholeDatabases ? rig.random.nextInt(10) : 9;
        if (choice < 2) {
            database.flush(choice == 0);
        } else if (choice < 6) {
            rig.keyspace.swap(rig.keyspace.database(0), rig.keyspace.database(1));
        } else {
            rig.advanceMs(5);
        }
    }

    private static void grow(Rig rig, Cell cell, int type, int place) {
        Bytes value = bytes(rig.random.nextInt(1_000_000) + "x".repeat(rig.random.nextInt(80)));
        switch (type) {
            case 0 -> cell.string().write(Math.min(cell.string().length(), place * 50), value);
            case 1 -> {
                cell.list().expect(1, value.length());
                if (place % 50 == 7 && cell.exists()) {
                    cell.list().set(rig.random.nextLong(cell.list().size()), value);
                } else {
                    cell.list().push(place % 2 == 0, value);
                }
            }
            case 2 -> cell.set().add(bytes(Integer.toString(place)));
            case 3 -> cell.hash().put(bytes("m" + place), value);
            case 4 -> cell.sortedSet().put(bytes("m" + place), rig.random.nextInt(1000) / 8.0);
            case 5 -> growStream(cell.stream(), value, place);
            default -> {
                cell.hash().put(bytes("m" + place), value);
                if (place % 3 == 0) {
                    cell.hash().setDeadline(bytes("m" + place), Rig.START_MS + rig.random.nextInt(400));
                }
            }
        }
    }

    private static void growStream(StreamValue stream, Bytes value, int place) {
        StreamId id = new StreamId(stream.lastId().ms() + 1, 0);
        stream.append(id, List.of(bytes("f"), value));
        if (place % 4 == 0) {
            Bytes name = bytes("n" + place % 3);
            Group group = stream.group(name) == null ? stream.addGroup(name, id, place) : stream.group(name);
            Bytes owner = bytes("c" + place % 5);
            GroupMember consumer =
                    group.consumer(owner) == null ? group.addConsumer(owner, place) : group.consumer(owner);
            group.assign(id, consumer).setDelivery(place, 1);
        }
    }

    private static void shrinkStream(StreamValue stream, int place) {
        StreamId id = new StreamId(place, 0);
        Group group = stream.group(bytes("n" + place % 3));
        if (place % 10 == 0) {
            stream.trim(new StreamValue.Trim(Math.max(0, stream.length() - place % 300), StreamId.MIN, false, 0));
        } else if (place % 1000 == 1 && group != null) {
            stream.removeGroup(group);
        } else if (place % 2 == 0 && group != null) {
            stream.groupToChange(group).acknowledge(id);
        } else {
            // Long runs take whole blocks out of the middle.
            for (int i = place % 20 == 3 ? 150 : 0; i >= 0; i--) {
                stream.delete(new StreamId(place + i, 0));
            }
        }
    }

    private static void shrink(Rig rig, Cell cell) {
        int place = rig.random.nextInt(30_000);
        switch (cell.type()) {
            case STRING -> cell.string().write(place % cell.string().length(), bytes("!"));
            case LIST -> {
                long from = place % cell.list().size();
                if (place % 10 == 0) {
                    cell.list()
                            .remove(from, Math.min(place % 400 + 1, cell.list().size() - from));
                } else {
                    cell.list().pop(place % 2 == 0);
                }
            }
            case STREAM -> shrinkStream(cell.stream(), place);
            default -> cell.members().remove(bytes((cell.type() == ValueType.SET ? "" : "m") + place));
        }
    }

    private static Map<String, String> contentOf(Rig rig) {
        Recorder recorder = new Recorder();
        for (int i = 0; i < 2; i++) {
            int index = i;
            rig.keyspace.database(i).forEachKey(cell -> recorder.key(index, cell));
        }
        return recorder.content;
    }

    /** Names only the keys that differ, as the values are megabytes long. */
    private static void assertSame(Map<String, String> actual, Map<String, String> expected) {
        assertThat(actual.keySet()).isEqualTo(expected.keySet());
        assertThat(expected.keySet())
                .filteredOn(key -> !expected.get(key).equals(actual.get(key)))
                .isEmpty();
    }

    private static void assertAllComesBack(Rig rig) {
        rig.keyspace.database(0).flush(true);
        rig.keyspace.database(1).flush(true);
        rig.assertEverythingFreed();
        assertThat(rig.keyspace.liveBytes()).isEqualTo(rig.memory.usedBytes());
    }

    private static class Recorder implements SnapshotSink {
        final Map<String, String> content = new HashMap<>();
        int largeValues;

        @Override
        public void key(int database, Cell cell) {
            Value value = new Value(database, cell);
            value.begin();
            switch (cell.type()) {
                case STRING -> value.text(cell.string().bytes());
                case LIST -> cell.list().forEachRun(value::run);
                case STREAM -> cell.stream().describe(value::stream);
                default ->
                    cell.members().forEach(member -> {
                        switch (cell.type()) {
                            case HASH ->
                                value.field(
                                        member,
                                        cell.hash().visitedValue(),
                                        cell.hash().visitedDeadlineMs());
                            case SORTED_SET ->
                                value.scored(member, cell.sortedSet().visitedScore());
                            default -> value.member(member);
                        }
                        return true;
                    });
            }
            value.end();
        }

        @Override
        public LargeValueSink largeKey(int database, Cell cell) {
            largeValues++;
            return new Value(database, cell);
        }

        private final class Value implements LargeValueSink {
            private final String name;
            private final StringBuilder ordered = new StringBuilder();
            private final List<String> members = new ArrayList<>();
            private boolean open;

            Value(int database, Cell cell) {
                name = database + " " + cell.key();
                ordered.append(cell.type())
                        .append(' ')
                        .append(cell.deadlineMs())
                        .append(' ');
            }

            @Override
            public void begin() {
                open = true;
            }

            @Override
            public void end() {
                Collections.sort(members);
                assertThat(content.put(name, ordered + members.toString()))
                        .as(name)
                        .isNull();
                open = false;
            }

            @Override
            public void beginEarly() {
                assertThat(open).isFalse();
                open = true;
            }

            @Override
            public void endEarly() {
                open = false;
            }

            @Override
            public void text(Bytes piece) {
                ordered.append(piece);
            }

            @Override
            public void run(Bytes elements, int count) {
                ordered.append(elements);
            }

            @Override
            public void member(Bytes member) {
                assertThat(open).isTrue();
                members.add(member.toString());
            }

            @Override
            public void field(Bytes field, Bytes value, long deadlineMs) {
                member(bytes(field + "=" + value + "@" + deadlineMs));
            }

            @Override
            public void stream(StreamPart part) {
                assertThat(open).isTrue();
                ordered.append(part);
            }

            @Override
            public void scored(Bytes member, double score) {
                member(bytes(member + "=" + score));
            }
        }
    }
}
