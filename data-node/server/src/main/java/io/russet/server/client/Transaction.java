package io.russet.server.client;

import io.russet.protocol.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;

/** The commands queued since {@code MULTI}. */
public final class Transaction {
    public final List<List<Bytes>> queue = new ArrayList<>();

    /** The heap that the queue takes. */
    public long bytes;

    /** A command was refused, so {@code EXEC} will run none. */
    public boolean spoiled;

    /** Some queued command may need memory. */
    public boolean grows;

    public boolean writes;

    /** Some queued command enters the change stream, though it may change no data. */
    public boolean replicates;

    /** Some queued command is not allowed while the data is loading. */
    public boolean needsData;

    /** Some queued command is not allowed while the data is stale. */
    public boolean needsFreshData;
}
