package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.hash.HashValue;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.io.IOException;

/** Reads a hash whose fields have deadlines, in Redis's four forms or in Valkey's. */
final class ExpiringHashDecoder {
    private final RdbInput input;
    private final ValueHandler handler;
    private final Bytes field = new Bytes();
    private final Bytes value = new Bytes();

    ExpiringHashDecoder(RdbInput input, ValueHandler handler) {
        this.input = input;
        this.handler = handler;
    }

    void read(int code, int version) throws IOException {
        boolean hasBase = code == Codes.EXPIRING_HASH || code == Codes.EXPIRING_HASH_LISTPACK;
        long baseMs = hasBase ? input.littleEndian(Long.BYTES) : 1;
        if (version == Codes.VALKEY_VERSION) {
            for (long left = expected(); left > 0; left--) {
                input.string(field);
                input.string(value);
                give(input.littleEndian(Long.BYTES));
            }
        } else if (code == Codes.EXPIRING_HASH || code == Codes.EXPIRING_HASH_DRAFT) {
            for (long left = expected(); left > 0; left--) {
                long distance = input.length();
                input.string(field);
                input.string(value);
                give(distance == 0 ? ValueSlot.NO_DEADLINE : baseMs + distance - 1);
            }
        } else {
            readPacked(new ListpackElements(new ListpackCheck().run(input.string(new Bytes()), ValueType.LIST)));
        }
    }

    private void readPacked(ListpackElements elements) throws IOException {
        Bytes unused = new Bytes();
        while (elements.next(field)) {
            if (!elements.next(value) || !elements.advance(unused) || !elements.isInteger()) {
                throw new BadValueException("a hash has a field without a value and a deadline");
            }
            give(elements.integer() == 0 ? ValueSlot.NO_DEADLINE : elements.integer());
        }
    }

    private long expected() throws IOException {
        long count = input.length();
        handler.expect(count);
        return count;
    }

    private void give(long deadlineMs) throws IOException {
        if (deadlineMs < ValueSlot.NO_DEADLINE) {
            throw new BadValueException("a field of a hash has the deadline " + deadlineMs);
        }
        handler.field(field, value, deadlineMs == 0 ? 1 : Math.min(deadlineMs, HashValue.MAX_DEADLINE_MS));
    }
}
