package io.russet.storage.index;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import java.util.random.RandomGenerator;

/** PolymurHash under a secret key. It is almost universal: no choice of inputs collides more often than by chance. */
public final class KeyHasher {
    private final Hasher64 hasher;
    private final int slotMask;

    public KeyHasher(RandomGenerator secrets) {
        this(Hashing.polymurHash2_0(secrets.nextLong(), secrets.nextLong(), secrets.nextLong()), 0);
    }

    private KeyHasher(Hasher64 hasher, int slotMask) {
        this.hasher = hasher;
        this.slotMask = slotMask;
    }

    /** One whose hashes end in the key's cluster slot. An index goes by their first bits, and so does not notice. */
    public KeyHasher withSlots() {
        return new KeyHasher(hasher, HashSlot.COUNT - 1);
    }

    /** The bits of a hash that are its slot. Without slots, all keys are in slot 0. */
    public int slotMask() {
        return slotMask;
    }

    public long hash(Bytes key) {
        long hash = hasher.hashBytesToLong(key.array(), key.offset(), key.length());
        return slotMask == 0 ? hash : (hash << HashSlot.BITS) | HashSlot.of(key);
    }
}
