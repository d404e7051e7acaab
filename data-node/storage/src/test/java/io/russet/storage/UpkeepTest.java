package io.russet.storage;

import static io.russet.storage.Rig.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.storage.upkeep.ActiveExpiry;
import io.russet.storage.upkeep.EvictionPolicy;
import io.russet.storage.upkeep.Evictor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UpkeepTest {
    private static final int KEYS = 4000;
    private static final long HOUR_MS = 3_600_000;

    private final Rig rig = new Rig(1);
    private final Evictor evictor = new Evictor(rig.keyspace);

    @Test
    void expiredKeysGoWithoutBeingAskedFor() {
        for (int i = 0; i < KEYS; i++) {
            rig.set("brief" + i, "v", Rig.START_MS + 100);
            rig.set("lasting" + i, "v");
        }
        rig.set("later", "v", Rig.START_MS + HOUR_MS);
        ActiveExpiry expiry = new ActiveExpiry(rig.keyspace);
        rig.advanceMs(101);

        expiry.startRound();
        int slices = 1;
        while (expiry.run(() -> false)) {
            slices++;
        }

        assertThat(rig.db.size()).isEqualTo(KEYS + 1);
        assertThat(rig.keyspace.stats().expiredKeys).isEqualTo(KEYS);
        assertThat(slices).isGreaterThan(10);
    }

    @ParameterizedTest
    @EnumSource(names = {"ALLKEYS_LRU", "ALLKEYS_LFU", "VOLATILE_LRU", "VOLATILE_LFU", "VOLATILE_TTL"})
    void orderedPoliciesSpareTheKeysThatMatter(EvictionPolicy policy) {
        evictor.setPolicy(policy);
        for (int i = 0; i < KEYS; i++) {
            rig.set("hot" + i, "v", Rig.START_MS + 2 * HOUR_MS);
            rig.set("cold" + i, "v", Rig.START_MS + HOUR_MS);
        }
        rig.advanceMs(10_000);
        for (int i = 0; i < KEYS; i++) {
            rig.open("hot" + i);
        }
        long limit = rig.memory.usedBytes() * 85 / 100;

        assertThat(evictor.shrinkTo(limit, () -> true)).isEqualTo(Evictor.Outcome.FITS);

        assertThat(rig.memory.usedBytes()).isLessThanOrEqualTo(limit);
        assertThat(survivors("hot")).isGreaterThan(KEYS * 99 / 100);
        assertThat(survivors("cold")).isLessThan(KEYS * 3 / 4);
    }

    @ParameterizedTest
    @EnumSource
    void eachPolicyEvictsAllThatItMayAndNoMore(EvictionPolicy policy) {
        evictor.setPolicy(policy);
        for (int i = 0; i < KEYS; i++) {
            rig.set("lasting" + i, "v");
            rig.set("expiring" + i, "v", Rig.START_MS + HOUR_MS);
        }

        assertThat(evictor.shrinkTo(1, () -> true)).isEqualTo(Evictor.Outcome.FULL);

        assertThat(survivors("lasting")).isEqualTo(policy.name().startsWith("ALLKEYS") ? 0 : KEYS);
        assertThat(survivors("expiring")).isEqualTo(policy == EvictionPolicy.NOEVICTION ? KEYS : 0);
        assertThat(rig.keyspace.stats().evictedKeys).isEqualTo(2 * KEYS - rig.db.size());
    }

    @Test
    void deletedDataIsFreedBeforeAnyKeyIsEvicted() {
        evictor.setPolicy(EvictionPolicy.ALLKEYS_RANDOM);
        rig.set("keeper", "v");
        long limit = rig.memory.usedBytes();
        for (int i = 0; i < 20_000; i++) {
            rig.open("big").set().add(bytes("m" + i));
        }
        rig.open("big").delete();
        rig.keyspace.endCommand();

        assertThat(evictor.shrinkTo(limit, () -> false)).isEqualTo(Evictor.Outcome.UNFINISHED);
        assertThat(evictor.shrinkTo(limit, () -> true)).isEqualTo(Evictor.Outcome.FITS);
        assertThat(rig.db.inspect(bytes("keeper")).exists()).isTrue();
    }

    private long survivors(String prefix) {
        return IntStream.range(0, KEYS)
                .filter(i -> rig.db.inspect(bytes(prefix + i)).exists())
                .count();
    }
}
