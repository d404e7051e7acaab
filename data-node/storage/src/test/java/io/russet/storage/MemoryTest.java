package io.russet.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryTest {
    private record Allocation(long address, Bytes content) {}

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void allocationsNeverOverlapAndEveryByteComesBack(long seed) {
        Random random = new Random(seed);
        Memory memory = new Memory(Rig::dirtyChunk, 1L << 30);
        List<Allocation> live = new ArrayList<>();
        long expectedBytes = 0;
        for (int step = 0; step < 12_000 || !live.isEmpty(); step++) {
            if (step < 12_000 && (live.isEmpty() || random.nextInt(100) < 55)) {
                byte[] content = new byte[1 + random.nextInt(1 << random.nextInt(step % 20 == 0 ? 22 : 14))];
                random.nextBytes(content);
                Allocation added = new Allocation(memory.allocate(content.length), Bytes.wrap(content));
                memory.write(added.address, added.content);
                assertThat(Memory.unpack(Memory.pack(added.address))).isEqualTo(added.address);
                live.add(added);
                expectedBytes += Memory.slotBytes(content.length);
            } else {
                Collections.swap(live, random.nextInt(live.size()), live.size() - 1);
                Allocation freed = live.remove(live.size() - 1);
                assertThat(memory.startsWith(freed.address, freed.content)).isTrue();
                memory.free(freed.address);
                expectedBytes -= Memory.slotBytes(freed.content.length());
            }
            if (step % 1000 == 999) {
                memory.startDraining(100);
                live.replaceAll(old -> new Allocation(memory.relocate(old.address), old.content));
                memory.stopDraining();
                memory.trim(2);
            }
            assertThat(memory.usedBytes()).isEqualTo(expectedBytes);
        }
        memory.trim(Integer.MAX_VALUE);
        assertThat(memory.committedBytes()).isZero();
        assertThat(memory.availableBytes()).isEqualTo(memory.capacityBytes());
    }

    @Test
    void roundingUpWastesAtMostSevenBytesOrASixteenth() {
        for (int bytes = 1; bytes <= 1 << 20; bytes += 1 + bytes / 300) {
            assertThat(Memory.slotBytes(bytes)).isBetween(bytes, bytes + Math.max(7, bytes / 16));
        }
    }

    @Test
    void theCapacityHolds() {
        Memory memory = new Memory(Rig::dirtyChunk, 10 << 20);
        long first = memory.allocate(6 << 20);

        assertThatThrownBy(() -> memory.allocate(6 << 20)).isInstanceOf(StorageFullException.class);
        memory.free(first);
        assertThat(memory.tryAllocate(6 << 20)).isNotEqualTo(Memory.NULL);
    }

    @Test
    void anAddressInAReleasedChunkFailsItsBoundsCheck() {
        Memory memory = new Memory(Rig::dirtyChunk, 10 << 20);
        long address = memory.allocate(8);
        memory.free(address);
        memory.trim(1);

        assertThatThrownBy(() -> memory.getLong(address)).isInstanceOf(IndexOutOfBoundsException.class);
    }
}
