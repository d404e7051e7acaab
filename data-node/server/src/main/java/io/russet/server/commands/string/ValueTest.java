package io.russet.server.commands.string;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.string.StringValue;
import org.jspecify.annotations.Nullable;

/** The condition {@code IFEQ value} or {@code IFNE value}. An absent key equals nothing. */
record ValueTest(Bytes value, boolean wantsEqual) {
    static @Nullable ValueTest at(Call call, int index) {
        boolean wantsEqual = call.isOption(index, "ifeq", 1);
        return wantsEqual || call.isOption(index, "ifne", 1) ? new ValueTest(call.arg(index + 1), wantsEqual) : null;
    }

    boolean holdsFor(Cell cell) {
        StringValue string = cell.string();
        return wantsEqual
                == (cell.exists()
                        && string.length() == value.length()
                        && string.bytes().equals(value));
    }
}
