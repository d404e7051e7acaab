package io.russet.storage;

import static io.russet.storage.Rig.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.storage.list.ListValue;
import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CompressedListTest {
    @Test
    void innerBlocksAreCompressedAndStaySoWhenReadOrChanged() {
        Rig plain = new Rig(1);
        fill(plain, 0, 20_000);
        Rig rig = new Rig(1);
        fill(rig, 1, 20_000);
        long bytes = rig.dataBytes();
        assertThat(bytes).isLessThan(plain.dataBytes() / 5);

        rig.open("k").list().walk(0, 20_000, false, element -> true);
        assertThat(rig.dataBytes()).isEqualTo(bytes);

        for (int i = 0; i < 20_000; i += 70) {
            rig.open("k").list().set(i, bytes(element(i + 1)));
        }
        assertThat(rig.dataBytes()).isLessThan(plain.dataBytes() / 4);
    }

    @Test
    void aChangeThatFindsNoMemoryToExpandABlockChangesNothing() {
        Rig rig = new Rig(1, 2L * Memory.CHUNK_BYTES);
        List<String> model = fill(rig, 1, 3000);
        int refused = 0;
        for (int round = 0; round < 30; round++) {
            List<Long> ballast = CollectionsTest.exhaust(rig.memory);
            for (int step = 0; step < 60; step++) {
                if (!ballast.isEmpty()) {
                    rig.memory.free(ballast.remove(rig.random.nextInt(ballast.size())));
                }
                try {
                    change(rig, model);
                } catch (StorageFullException e) {
                    refused++;
                }
            }
            ballast.forEach(rig.memory::free);
            rig.memory.trim(1);
            List<String> found = new ArrayList<>();
            ListValue list = rig.open("k").list();
            list.walk(0, list.size(), false, element -> found.add(element.toString()));
            assertThat(found).isEqualTo(model);
        }
        assertThat(refused).isPositive();
        rig.open("k").delete();
        rig.assertEverythingFreed();
    }

    private static void change(Rig rig, List<String> model) {
        ListValue list = rig.open("k").list();
        int index = rig.random.nextInt(model.size());
        if (index % 3 == 0) {
            list.set(index, bytes(element(-index)));
            model.set(index, element(-index));
        } else if (index % 3 == 1) {
            list.add(index, bytes(element(-index)));
            model.add(index, element(-index));
        } else {
            assertThat(list.pop(true)).hasToString(model.remove(0));
        }
    }

    private static List<String> fill(Rig rig, int depth, int size) {
        rig.keyspace.limits().listCompressDepth = depth;
        List<String> model = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            ListValue list = rig.open("k").list();
            list.expect(1, element(i).length());
            list.push(i % 2 == 0, bytes(element(i)));
            model.add(i % 2 == 0 ? 0 : i, element(i));
        }
        return model;
    }

    private static String element(int number) {
        return "an element that is much like the others, but for its number, which is " + number;
    }
}
