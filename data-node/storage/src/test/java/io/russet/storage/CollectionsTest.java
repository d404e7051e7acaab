package io.russet.storage;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.storage.keyspace.Cell;
import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.upkeep.Compactor;
import io.russet.storage.value.EncodingLimits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CollectionsTest {
    static Stream<Arguments> typesAndSeeds() {
        return IntStream.range(0, Model.ALL.size() * 2).mapToObj(seed -> {
            Model model = Model.ALL.get(seed % Model.ALL.size()).get();
            return Arguments.of(model.getClass().getSimpleName(), seed, model);
        });
    }

    static Stream<Arguments> typesThatShrinkWithoutMemory() {
        return typesAndSeeds().filter(arguments -> !(arguments.get()[2] instanceof Model.OfCompressedList));
    }

    @ParameterizedTest(name = "{0}, seed {1}")
    @MethodSource("typesAndSeeds")
    void followsItsModelThroughEveryLayout(String type, int seed, Model model) {
        Rig rig = rigWithLimits(seed, 1L << 30);
        for (int variety : new int[] {3, 20, 100, 600, 12_000}) {
            int steps = Math.max(1500, 3 * variety);
            for (int step = 0; step < steps; step++) {
                if (rig.random.nextInt(100) < (step < steps / 2 ? 85 : 15)) {
                    model.grow(rig, rig.open("k"), variety);
                } else {
                    model.shrink(rig, rig.open("k"), variety);
                }
                if (step % variety == 0) {
                    verifyWithCopy(rig, model);
                }
            }
        }
        rig.open("k").delete();
        rig.assertEverythingFreed();
    }

    @ParameterizedTest(name = "{0}, seed {1}")
    @MethodSource("typesThatShrinkWithoutMemory")
    void aChangeThatFindsNoMemoryChangesNothing(String type, int seed, Model model) {
        Rig rig = rigWithLimits(seed, Memory.CHUNK_BYTES);
        int refused = 0;
        for (int round = 0; round < 60; round++) {
            List<Long> ballast = exhaust(rig.memory);
            for (int step = 0; step < 100; step++) {
                if (step % 10 == 9 && !ballast.isEmpty()) {
                    rig.memory.free(ballast.remove(rig.random.nextInt(ballast.size())));
                }
                try {
                    model.grow(rig, rig.open("k"), 5000);
                } catch (StorageFullException e) {
                    rig.keyspace.recover();
                    refused++;
                }
                model.shrink(rig, rig.open("k"), 500_000 - round);
            }
            model.verify(rig.open("k"));
            ballast.forEach(rig.memory::free);
            rig.memory.trim(1);
            for (int step = 0; step < round; step++) {
                model.grow(rig, rig.open("k"), 5000);
            }
        }
        assertThat(refused).isPositive();
        rig.db.flush(true);
        rig.assertEverythingFreed();
    }

    @ParameterizedTest(name = "{0}, seed {1}")
    @MethodSource("typesAndSeeds")
    void survivesCompactionThatRunsBetweenItsChanges(String type, int seed, Model model) {
        Rig rig = rigWithLimits(seed, 1L << 30);
        for (int i = 0; i < 10_000; i++) {
            model.grow(rig, rig.open("k"), 50_000);
            rig.set("filler" + i, "x".repeat(4000), Rig.START_MS + 1000);
        }
        for (int i = 0; i < 10_000; i++) {
            if (i % 20 != 0) {
                rig.open("filler" + i).delete();
            }
        }
        rig.keyspace.endCommand();

        Compactor compactor = new Compactor(rig.keyspace);
        while (compactor.run(() -> false)) {
            model.grow(rig, rig.open("k"), 50_000);
            model.shrink(rig, rig.open("k"), 50_000);
            rig.keyspace.endCommand();
        }

        model.verify(rig.open("k"));
        assertThat(rig.open("filler9980").string().bytes()).hasToString("x".repeat(4000));
        assertThat(compactor.passes()).isPositive();
        assertThat(rig.memory.committedBytes()).isLessThan(rig.memory.usedBytes() + 3L * Memory.CHUNK_BYTES);
        rig.db.flush(false);
        rig.assertEverythingFreed();
    }

    private static void verifyWithCopy(Rig rig, Model model) {
        Cell cell = rig.open("k");
        model.verify(cell);
        if (cell.exists()) {
            Cell copy = cell.copy();
            model.verify(copy);
            assertThat(copy.layout()).isEqualTo(cell.layout());
            long reported = cell.memoryBytes(0);
            long smallestIndexBytes = cell.layout().expiresFields() ? 64 : 32;
            assertThat(rig.dataBytes()).isEqualTo(reported + smallestIndexBytes);
        }
    }

    /** Takes every free slot of every size. */
    static List<Long> exhaust(Memory memory) {
        List<Long> taken = new ArrayList<>();
        for (int bytes = 32 * 1024; bytes > 0; bytes -= 8) {
            for (long address; (address = memory.tryAllocate(bytes)) != Memory.NULL; ) {
                taken.add(address);
            }
        }
        Collections.reverse(taken);
        return taken;
    }

    /** Redis's thresholds, tiny ones, or ones that keep long elements packed. */
    private static Rig rigWithLimits(int seed, long capacityBytes) {
        Rig rig = new Rig(seed, capacityBytes);
        EncodingLimits limits = rig.keyspace.limits();
        if (seed % 3 == 1) {
            limits.hashEntries = limits.setEntries = limits.sortedSetEntries = limits.integerSetEntries = 4;
            limits.listFill = 4;
            limits.streamBlockEntries = 3;
        } else if (seed % 3 == 2) {
            limits.hashValueBytes = limits.setValueBytes = limits.sortedSetValueBytes = 100_000;
            limits.listFill = -1;
            limits.streamBlockBytes = 0;
        }
        return rig;
    }
}
