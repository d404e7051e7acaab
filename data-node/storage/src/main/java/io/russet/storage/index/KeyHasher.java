package io.russet.storage.index;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.russet.protocol.bytes.Bytes;
import java.util.random.RandomGenerator;

/** PolymurHash under a secret key. It is almost universal: no choice of inputs collides more often than by chance. */
public final class KeyHasher {
    private final Hasher64 hasher;

    public KeyHasher(RandomGenerator secrets) {
        hasher = Hashing.polymurHash2_0(secrets.nextLong(), secrets.nextLong(), secrets.nextLong());
    }

    public long hash(Bytes key) {
        return hasher.hashBytesToLong(key.array(), key.offset(), key.length());
    }
}
