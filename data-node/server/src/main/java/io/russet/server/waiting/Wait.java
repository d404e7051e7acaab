package io.russet.server.waiting;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.command.Call;
import io.russet.server.command.Suspension;
import io.russet.storage.keyspace.Cell;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A blocked command. It is run again from the start when one of its keys is ready for it. */
public final class Wait {
    /** The deadline of a wait without one. */
    public static final long FOR_EVER = Long.MAX_VALUE;

    public final Client client;
    public final List<Bytes> request;
    /** For a command that waits for no key, and is not run again. */
    public final @Nullable Suspension suspension;

    final List<Bytes> keys;
    final Predicate<Cell> ready;
    final boolean needsKeys;

    /** In milliseconds of the clock that never goes back. */
    final long deadlineMs;

    public Wait(Suspension suspension, long deadlineMs) {
        this(suspension.client, suspension.request, suspension, List.of(), cell -> false, false, deadlineMs);
    }

    /** The request is a copy of that in the wish. */
    public Wait(Client client, List<Bytes> request, Call.Blocking wish, long deadlineMs) {
        this(
                client,
                request,
                null,
                request.subList(wish.from(), wish.to()),
                wish.ready(),
                wish.needsKeys(),
                deadlineMs);
    }

    private Wait(
            Client client,
            List<Bytes> request,
            @Nullable Suspension suspension,
            List<Bytes> keys,
            Predicate<Cell> ready,
            boolean needsKeys,
            long deadlineMs) {
        this.suspension = suspension;
        this.client = client;
        this.request = request;
        this.keys = keys;
        this.ready = ready;
        this.needsKeys = needsKeys;
        this.deadlineMs = deadlineMs;
    }

    /** Whether anything but what it waits for can end it. */
    public boolean isInterruptible() {
        return suspension == null || suspension.atTimeout() != null;
    }
}
