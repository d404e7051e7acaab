package io.russet.storage;

import static io.russet.storage.Rig.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.ChangeGate;
import io.russet.storage.keyspace.Database;
import io.russet.storage.value.ValueSlot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyspaceTest {
    private record Expected(String value, long deadlineMs) {}

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void stringsAndDeadlinesFollowTheModel(long seed) {
        Rig rig = seed == 3 ? Rig.bySlot(seed) : new Rig(seed);
        Map<String, Expected> model = new HashMap<>();
        for (int step = 0; step < 60_000; step++) {
            String key = rig.element(8000);
            Cell cell = rig.open(key);
            Expected old = model.getOrDefault(key, new Expected("", ValueSlot.NO_DEADLINE));
            assertThat(cell.exists()).isEqualTo(model.containsKey(key));
            assertThat(new Expected(cell.string().bytes().toString(), cell.deadlineMs()))
                    .isEqualTo(old);
            long deadlineMs = rig.random.nextBoolean() ? ValueSlot.NO_DEADLINE : Rig.START_MS + step;
            String value = rig.element(5000);
            int choice = rig.random.nextInt(8);
            if (choice < 3) {
                cell.string().set(bytes(value), deadlineMs);
                model.put(key, new Expected(value, deadlineMs));
            } else if (choice < 5) {
                int offset = rig.random.nextInt(old.value.length() + 20);
                cell.string().write(offset, bytes(value));
                StringBuilder edited = new StringBuilder(old.value);
                edited.setLength(Math.max(edited.length(), offset + value.length()));
                model.put(
                        key,
                        new Expected(
                                edited.replace(offset, offset + value.length(), value)
                                        .toString(),
                                old.deadlineMs));
            } else if (choice < 6 && cell.exists()) {
                cell.setDeadline(deadlineMs);
                model.put(key, new Expected(old.value, deadlineMs));
            } else {
                cell.delete();
                model.remove(key);
            }
        }
        assertThat(rig.db.size()).isEqualTo(model.size());
        assertThat(rig.db.expiringSize())
                .isEqualTo(model.values().stream().filter(e -> e.deadlineMs > 0).count());
        model.keySet().forEach(key -> rig.open(key).delete());
        rig.assertEverythingFreed();
    }

    @Test
    void aScanSeesEveryLastingKeyWhileTheTableGrowsAndShrinks() {
        Rig rig = new Rig(1);
        int lasting = 3000;
        for (int i = 0; i < lasting; i++) {
            rig.set("lasting" + i, "v");
        }
        List<String> seen = new ArrayList<>();
        int passing = 0;
        int peaks = 0;
        boolean growing = true;
        long position = 0;
        do {
            position = rig.db.scan(position, 200, (key, type) -> seen.add(key.toString()));
            // 600,000 keys take the table past the depth at which keys are hashed again.
            for (int i = 0; i < 3000; i++) {
                if (growing) {
                    rig.set("passing" + passing++, "v");
                } else {
                    rig.open("passing" + --passing).delete();
                }
                peaks += passing == 600_000 ? 1 : 0;
                growing = passing == 0 || (growing && passing < 600_000);
            }
        } while (position != 0);

        assertThat(peaks).isPositive();
        assertThat(seen.stream().filter(key -> key.startsWith("lasting")))
                .hasSize(lasting)
                .doesNotHaveDuplicates();
        rig.db.flush(true);
        rig.assertEverythingFreed();
    }

    @Test
    void aTableEmptiedInScanOrderStillYieldsRandomKeysAndFreesItself() {
        Rig rig = new Rig(2);
        for (int i = 0; i < 500_000; i++) {
            rig.set("k" + i, "v");
        }
        long position = 0;
        do {
            List<String> batch = new ArrayList<>();
            position = rig.db.scan(position, 500, (key, type) -> batch.add(key.toString()));
            assertThat(rig.db.inspect(rig.db.randomKey()).exists()).isTrue();
            batch.forEach(key -> rig.open(key).delete());
        } while (position != 0 && rig.db.size() > 0);
        rig.assertEverythingFreed();
    }

    @Test
    void randomKeysAreUniformWhileSegmentsDifferInDepth() {
        Rig rig = new Rig(3);
        int keys = 6650;
        for (int i = 0; i < keys; i++) {
            rig.set("k" + i, "v");
        }
        Map<String, Integer> draws = new HashMap<>();
        for (int i = 0; i < keys * 50; i++) {
            draws.merge(rig.db.randomKey().toString(), 1, Integer::sum);
        }
        double chiSquare = draws.values().stream()
                .mapToDouble(n -> (n - 50.0) * (n - 50.0) / 50)
                .sum();

        assertThat(draws).hasSize(keys);
        assertThat(chiSquare).isLessThan(keys + 5 * Math.sqrt(2 * keys));
    }

    @Test
    void theGateSeesEachChangedKeyOnce() {
        Rig rig = new Rig(1);
        rig.set("k", "old", Rig.START_MS + 10);
        List<String> heard = new ArrayList<>();
        rig.keyspace.setGate(new ChangeGate() {

            @Override
            public void afterChange(Database database, Bytes key) {
                heard.add("after " + key);
            }

            @Override
            public void expired(Database database, Bytes key) {
                heard.add("expired " + key);
            }
        });

        Cell cell = rig.open("k");
        cell.string().write(0, bytes("new"));
        cell.string().write(3, bytes("er"));
        rig.advanceMs(10);
        assertThat(rig.open("k").exists()).isTrue();
        rig.advanceMs(1);
        assertThat(rig.open("k").exists()).isFalse();
        rig.keyspace.endCommand();

        assertThat(heard).containsExactly("after k", "expired k");
    }

    @Test
    void aKeyOpenedForReadingCannotBeChanged() {
        Rig rig = new Rig(1);
        rig.set("k", "v");

        assertThatThrownBy(() -> rig.db.read(bytes("k")).delete()).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aHugeValueLeavesAtOnceAndIsFreedInSteps() {
        Rig rig = new Rig(1);
        Cell cell = rig.open("big");
        Set<Long> sizes = new HashSet<>();
        for (int i = 0; i < 100_000; i++) {
            cell.sortedSet().put(bytes("m" + i), i % 100);
        }

        rig.open("big").delete();
        assertThat(rig.db.size()).isZero();
        while (!rig.keyspace.store().reclaimer().isIdle()) {
            rig.keyspace.store().reclaimer().step();
            sizes.add(rig.memory.usedBytes());
        }

        assertThat(sizes).hasSizeGreaterThan(50);
        rig.assertEverythingFreed();
    }
}
