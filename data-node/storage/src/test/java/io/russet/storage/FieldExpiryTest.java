package io.russet.storage;

import static io.russet.storage.Rig.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.hash.HashValue;
import io.russet.storage.keyspace.ChangeGate;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.ExpiryMode;
import io.russet.storage.upkeep.ActiveExpiry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldExpiryTest {
    @ParameterizedTest(name = "{0} fields, {1}")
    @CsvSource({"5, DELETE", "100, DELETE", "3000, DELETE", "5, HIDE", "100, HIDE", "3000, HIDE"})
    void noReadSeesAFieldPastItsDeadlineAndTheGateHearsOfEachThatGoes(int variety, ExpiryMode mode) {
        Rig rig = new Rig(variety);
        rig.keyspace.setExpiry(mode);
        Map<String, Long> stored = new HashMap<>();
        rig.keyspace.setGate(new ChangeGate() {
            @Override
            public void fieldsExpired(Database database, Bytes key, List<Bytes> fields, boolean keyGone) {
                fields.forEach(
                        field -> assertThat(stored.remove(field.toString())).isLessThan(rig.keyspace.nowMs()));
                assertThat(keyGone).isEqualTo(stored.isEmpty());
            }

            @Override
            public void hashExpired(Database database, Bytes key) {
                assertThat(stored.values()).allMatch(deadlineMs -> deadlineMs < rig.keyspace.nowMs());
                stored.clear();
            }
        });
        for (int round = 0; round < 80; round++) {
            for (int left = rig.random.nextInt(variety); left >= 0; left--) {
                String field = "f" + rig.random.nextInt(variety);
                long deadlineMs = rig.keyspace.nowMs() + rig.random.nextInt(100);
                HashValue hash = rig.open("k").hash();
                hash.put(bytes(field), bytes("v"));
                hash.setDeadline(bytes(field), deadlineMs);
                stored.put(field, deadlineMs);
            }
            rig.advanceMs(rig.random.nextInt(120));
            assertReadsOnlyWhatLasts(rig, stored, mode);
        }
        rig.advanceMs(100);
        assertThat(rig.open("k").exists()).isFalse();
        rig.assertEverythingFreed();
    }

    @Test
    void expiredFieldsGoInSlicesWithoutBeingAskedFor() {
        Rig rig = new Rig(1);
        for (int i = 0; i < 2000; i++) {
            put(rig, "small" + i, "f", i % 2 == 0 ? 10 : 1000);
        }
        for (int i = 0; i < 20_000; i++) {
            put(rig, "large", "f" + i, i == 0 ? 1000 : 10);
        }
        ActiveExpiry expiry = new ActiveExpiry(rig.keyspace);
        rig.advanceMs(11);

        for (int round = 0; round < 3; round++) {
            expiry.startRound();
            for (long before = expired(rig); expiry.run(() -> false); before = expired(rig)) {
                assertThat(expired(rig) - before).isLessThan(2000);
            }
        }

        assertThat(expired(rig)).isEqualTo(1000 + 19_999);
        assertThat(rig.db.size()).isEqualTo(1001).isEqualTo(rig.db.expiringHashes());
    }

    @Test
    void largeHashWhoseFieldsAreAllDueGoesAtOnceAndIsFreedInSteps() {
        Rig rig = new Rig(1);
        for (int i = 0; i < 20_000; i++) {
            put(rig, "k", "f" + i, 10);
        }
        rig.advanceMs(11);

        assertThat(rig.db.read(bytes("k")).exists()).isFalse();

        assertThat(expired(rig)).isEqualTo(20_000);
        assertThat(rig.keyspace.lazyFreePending()).isOne();
        rig.assertEverythingFreed();
    }

    private static void assertReadsOnlyWhatLasts(Rig rig, Map<String, Long> stored, ExpiryMode mode) {
        Set<String> lasting = new HashSet<>(stored.keySet());
        lasting.removeIf(field -> stored.get(field) < rig.keyspace.nowMs());
        List<String> all = List.copyOf(stored.keySet());
        rig.keyspace.endCommand();

        assertThat(rig.db.read(bytes("k")).exists()).isEqualTo(!lasting.isEmpty());
        HashValue hash = rig.db.read(bytes("k")).hash();
        Set<String> walked = new HashSet<>();
        hash.forEach(field -> walked.add(field.toString()));
        Set<String> drawn = new HashSet<>();
        hash.visitDistinct(lasting.size() / 10, rig.random, field -> drawn.add(field.toString()));

        assertThat(walked).isEqualTo(lasting).hasSize((int) hash.size());
        assertThat(drawn).hasSize(lasting.size() / 10).allMatch(lasting::contains);
        assertThat(all).allMatch(field -> (hash.get(bytes(field)) != null) == lasting.contains(field));
        if (mode == ExpiryMode.HIDE) {
            assertThat(stored).hasSameSizeAs(all);
        }
    }

    private static void put(Rig rig, String key, String field, long ttlMs) {
        HashValue hash = rig.open(key).hash();
        hash.put(bytes(field), bytes("v"));
        hash.setDeadline(bytes(field), Rig.START_MS + ttlMs);
        rig.keyspace.endCommand();
    }

    private static long expired(Rig rig) {
        return rig.keyspace.stats().expiredFields;
    }
}
