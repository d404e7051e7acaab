package io.russet.protocol.acl;

import io.russet.protocol.bytes.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one request asks for. {@code argument} is its second word, if it has one. */
public record Needs(
        String command, @Nullable Bytes argument, List<Key> keys, List<Bytes> channels, boolean channelsArePatterns) {
    /** A key that is neither read nor written, as by {@code EXISTS}, needs either permission. */
    public record Key(Bytes name, boolean reads, boolean writes) {}
}
