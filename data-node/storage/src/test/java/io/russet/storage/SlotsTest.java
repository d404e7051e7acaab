package io.russet.storage;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.HashSlot;
import io.russet.storage.upkeep.EvictionPolicy;
import io.russet.storage.upkeep.Evictor;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A keyspace that is kept by cluster slot. Half of its keys are in one slot, and the rest are spread. */
class SlotsTest {
    private static final int KEYS = 40_000;

    private final Rig rig = Rig.bySlot(1);
    private final Set<String> keys = new HashSet<>();

    @BeforeEach
    void fill() {
        for (int i = 0; i < KEYS; i++) {
            String key = (i % 2 == 0 ? "{tag}" : "key") + i;
            keys.add(key);
            rig.set(key, "v");
        }
    }

    @Test
    void eachSlotListsExactlyItsKeys() {
        Map<Integer, Set<String>> expected =
                keys.stream().collect(Collectors.groupingBy(key -> HashSlot.of(Rig.bytes(key)), Collectors.toSet()));
        for (int slot = 0; slot < HashSlot.COUNT; slot++) {
            List<String> listed = new ArrayList<>();
            rig.db.forKeysInSlot(slot, Long.MAX_VALUE, key -> listed.add(key.toString()));

            assertThat(rig.db.sizeOfSlot(slot)).isEqualTo(listed.size());
            assertThat(new HashSet<>(listed)).hasSameSizeAs(listed).isEqualTo(expected.getOrDefault(slot, Set.of()));
        }
    }

    @Test
    void aScanFindsEveryKeyThatStaysWhileOthersComeAndGo() {
        Set<String> found = new HashSet<>();
        long position = 0;
        int step = 0;
        do {
            position = rig.db.scan(position, 10, (key, type) -> found.add(key.toString()));
            rig.set("{tag}new" + step, "v");
            rig.set("new" + step, "v");
            rig.open("new" + step++ / 2).delete();
        } while (position != 0);

        assertThat(found.containsAll(keys)).isTrue();
        assertThat(step).isLessThan(KEYS / 5);
    }

    @Test
    void aRandomKeyIsAsLikelyFromACrowdedSlotAsFromAnother() {
        long tagged = IntStream.range(0, 10_000)
                .filter(i -> rig.db.randomKey().toString().startsWith("{"))
                .count();

        assertThat(tagged).isBetween(4700L, 5300L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFlushFreesEverythingAndLeavesItUsable(boolean lazily) {
        rig.db.flush(lazily);
        rig.assertEverythingFreed();

        rig.set("key", "v");
        assertThat(rig.db.randomKey()).hasToString("key");
    }

    @Test
    void evictionFindsEveryKey() {
        Evictor evictor = new Evictor(rig.keyspace);
        evictor.setPolicy(EvictionPolicy.ALLKEYS_LRU);

        assertThat(evictor.shrinkTo(0, () -> true)).isEqualTo(Evictor.Outcome.FULL);
        rig.assertEverythingFreed();
    }
}
