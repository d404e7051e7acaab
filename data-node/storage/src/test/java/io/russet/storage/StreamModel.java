package io.russet.storage;

import static io.russet.storage.Rig.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.Group;
import io.russet.storage.stream.GroupMember;
import io.russet.storage.stream.PendingEntry;
import io.russet.storage.stream.StreamCursor;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A stream with groups, whose entries are assigned and acknowledged in any order. */
final class StreamModel implements Model {
    private final TreeMap<StreamId, List<String>> entries = new TreeMap<>();
    private final Map<String, Readers> groups = new TreeMap<>();
    private final List<StreamId> everAdded = new ArrayList<>();
    private StreamId last = StreamId.MIN;
    private StreamId maxDeleted = StreamId.MIN;
    private boolean exists;

    private record Delivery(String owner, long timeMs, long count) {}

    private record Readers(Set<String> consumers, TreeMap<StreamId, Delivery> pending) {}

    @Override
    public void grow(Rig rig, Cell cell, int variety) {
        StreamValue stream = cell.stream();
        String name = "g" + rig.random.nextInt(3);
        String owner = "c" + rig.random.nextInt(rig.random.nextBoolean() ? 2 : 30);
        Readers readers = groups.get(name);
        if (rig.random.nextBoolean()) {
            append(rig, stream, variety);
        } else if (readers == null) {
            stream.addGroup(bytes(name), last, 0);
            groups.put(name, new Readers(new TreeSet<>(), new TreeMap<>()));
        } else if (!readers.consumers.contains(owner)) {
            toChange(stream, name).addConsumer(bytes(owner), 0);
            readers.consumers.add(owner);
        } else {
            StreamId id = rig.random.nextBoolean() ? last : anyId(rig);
            Delivery delivery = new Delivery(owner, rig.random.nextLong(), rig.random.nextInt(9));
            Group group = toChange(stream, name);
            group.assign(id, group.consumer(bytes(owner))).setDelivery(delivery.timeMs, delivery.count);
            readers.pending.put(id, delivery);
        }
        exists = true;
    }

    @Override
    public void shrink(Rig rig, Cell cell, int variety) {
        StreamValue stream = cell.stream();
        String name = "g" + rig.random.nextInt(3);
        Readers readers = groups.get(name);
        StreamId id = anyId(rig);
        int choice = rig.random.nextInt(4000);
        if (choice < 100) {
            trim(rig, stream);
        } else if (choice < 400) {
            StreamId to = entries.keySet().stream()
                    .skip(rig.random.nextInt(200))
                    .findFirst()
                    .orElse(id);
            assertRange(stream, id.isBefore(to) ? id : to, to);
        } else if (choice < 2000 || readers == null) {
            boolean deleted = entries.remove(id) != null;
            assertThat(stream.delete(id)).isEqualTo(deleted);
            maxDeleted = deleted && maxDeleted.isBefore(id) ? id : maxDeleted;
        } else if (choice == 2000) {
            stream.removeGroup(stream.group(bytes(name)));
            groups.remove(name);
        } else if (choice < 2010 && readers.consumers.remove("c" + choice % 10)) {
            Group group = toChange(stream, name);
            group.removeConsumer(group.consumer(bytes("c" + choice % 10)));
            readers.pending.values().removeIf(delivery -> delivery.owner.equals("c" + choice % 10));
        } else {
            StreamId pending = readers.pending.ceilingKey(id) == null ? id : readers.pending.ceilingKey(id);
            assertThat(toChange(stream, name).acknowledge(pending)).isEqualTo(readers.pending.remove(pending) != null);
        }
    }

    @Override
    public void verify(Cell cell) {
        assertThat(cell.exists()).isEqualTo(exists);
        StreamValue stream = cell.stream();
        assertRange(stream, StreamId.MIN, StreamId.MAX);
        assertThat(List.of(
                        stream.length(),
                        stream.entriesAdded(),
                        stream.firstId(),
                        stream.lastId(),
                        stream.maxDeletedId()))
                .isEqualTo(List.of(
                        (long) entries.size(),
                        (long) everAdded.size(),
                        entries.isEmpty() ? StreamId.MIN : entries.firstKey(),
                        last,
                        maxDeleted));
        Map<String, Readers> found = new TreeMap<>();
        for (Group group : exists ? stream.groups() : List.<Group>of()) {
            Readers readers = new Readers(new TreeSet<>(), new TreeMap<>());
            for (GroupMember consumer : group.consumers()) {
                readers.consumers.add(consumer.name().toString());
                readers.pending.putAll(pendingOf(group, consumer));
            }
            assertThat(pendingOf(group, null)).isEqualTo(readers.pending).hasSize((int) group.pendingCount());
            found.put(group.name().toString(), readers);
        }
        assertThat(found).isEqualTo(groups);
    }

    /** Ids leap by differences of every width, and their sequences also fall. */
    private void append(Rig rig, StreamValue stream, int variety) {
        long leap = 1 + (rig.random.nextLong() >>> (18 + rig.random.nextInt(46)));
        StreamId id = rig.random.nextBoolean()
                ? last.next()
                : new StreamId(last.ms() + leap, rig.random.nextLong() >> rig.random.nextInt(64));
        List<String> words = new ArrayList<>(List.of("field", rig.element(variety)));
        for (int left = rig.random.nextInt(6) - 3; left > 0; left--) {
            words.addAll(List.of(rig.element(3), rig.element(variety)));
        }
        stream.append(id, words.stream().map(Rig::bytes).toList());
        entries.put(id, words);
        everAdded.add(id);
        last = id;
    }

    private void trim(Rig rig, StreamValue stream) {
        int surplus = Math.min(entries.size(), rig.random.nextInt(rig.random.nextInt(10) == 0 ? 200 : 8));
        StreamId minId = entries.keySet().stream().skip(surplus).findFirst().orElse(StreamId.MAX);
        boolean wholeBlocks = rig.random.nextBoolean();
        long removed = stream.trim(
                rig.random.nextBoolean()
                        ? new StreamValue.Trim(entries.size() - surplus, StreamId.MIN, wholeBlocks, 0)
                        : new StreamValue.Trim(Long.MAX_VALUE, minId, wholeBlocks, 0));
        assertThat(removed).isBetween(wholeBlocks ? 0L : surplus, (long) surplus);
        for (long i = 0; i < removed; i++) {
            entries.pollFirstEntry();
        }
    }

    private void assertRange(StreamValue stream, StreamId from, StreamId to) {
        NavigableMap<StreamId, List<String>> range = entries.subMap(from, true, to, true);
        for (boolean downwards : new boolean[] {false, true}) {
            List<Map.Entry<StreamId, List<String>>> found = new ArrayList<>();
            StreamCursor cursor = stream.cursor(from, to, downwards);
            assertThat(cursor.count(150)).isEqualTo(Math.min(150, range.size()));
            while (cursor.next()) {
                List<String> words = new ArrayList<>();
                cursor.forEachWord(word -> words.add(word.toString()));
                found.add(Map.entry(cursor.id(), words));
            }
            assertThat(found).isEqualTo(new ArrayList<>((downwards ? range.descendingMap() : range).entrySet()));
        }
    }

    private StreamId anyId(Rig rig) {
        return everAdded.isEmpty() ? StreamId.MAX : everAdded.get(rig.random.nextInt(everAdded.size()));
    }

    private static Group toChange(StreamValue stream, String name) {
        return stream.groupToChange(stream.group(bytes(name)));
    }

    private static Map<StreamId, Delivery> pendingOf(Group group, GroupMember owner) {
        Map<StreamId, Delivery> found = new TreeMap<>();
        for (PendingEntry entry = group.pendingFrom(StreamId.MIN, owner);
                entry != null;
                entry = group.pendingAfter(entry.id(), owner)) {
            found.put(
                    entry.id(), new Delivery(entry.owner().name().toString(), entry.deliveredMs(), entry.deliveries()));
        }
        return found;
    }
}
