package io.russet.server.waiting;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.command.Suspension;
import io.russet.storage.value.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A blocked command. It is run again from the start when one of its keys holds the type that it wants. */
public final class Wait {
    /** The deadline of a wait without one. */
    public static final long FOR_EVER = Long.MAX_VALUE;

    public final Client client;
    public final List<Bytes> request;
    /** For a command that waits for no key, and is not run again. */
    public final @Nullable Suspension suspension;

    final List<Bytes> keys;
    final ValueType type;

    /** In milliseconds of the clock that never goes back. */
    final long deadlineMs;

    public Wait(Suspension suspension, long deadlineMs) {
        this(suspension.client, suspension.request, suspension, List.of(), ValueType.NONE, deadlineMs);
    }

    public Wait(Client client, List<Bytes> request, List<Bytes> keys, ValueType type, long deadlineMs) {
        this(client, request, null, keys, type, deadlineMs);
    }

    private Wait(
            Client client,
            List<Bytes> request,
            @Nullable Suspension suspension,
            List<Bytes> keys,
            ValueType type,
            long deadlineMs) {
        this.suspension = suspension;
        this.client = client;
        this.request = request;
        this.keys = keys;
        this.type = type;
        this.deadlineMs = deadlineMs;
    }

    /** Whether anything but what it waits for can end it. */
    public boolean isInterruptible() {
        return suspension == null || suspension.atTimeout() != null;
    }
}
