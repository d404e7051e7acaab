package io.russet.server.commands.common;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.storage.memory.Memory;

/** How long a command may make a string. What is replayed has passed the limit of the node where it first ran. */
public final class StringLimit {
    /** A field of bits may begin just inside the limit and end beyond it. */
    private static final long MAX_BYTES = Memory.MAX_BYTES - Long.BYTES;

    private final Config config;

    public StringLimit(Config config) {
        this.config = config;
    }

    public long bytes(Call call) {
        return call.client().principal().origin.isReplayed()
                ? MAX_BYTES
                : Math.min(MAX_BYTES, config.get(NetworkDirectives.PROTO_MAX_BULK_LEN));
    }

    /** Due before so many bytes are written at the offset. */
    public void require(Call call, long offset, long length) {
        if (offset > bytes(call) - length) {
            throw CommandError.of("string exceeds maximum allowed size (proto-max-bulk-len)");
        }
    }

    /** Reads an offset that is given in units of so many bits. */
    public long bitOffset(Call call, Bytes text, int unitBits) {
        long units = Integers.parse(text);
        if (units < 0 || units > Long.MAX_VALUE / Long.SIZE || (units * unitBits) >>> 3 >= bytes(call)) {
            throw CommandError.of("bit offset is not an integer or out of range");
        }
        return units * unitBits;
    }
}
