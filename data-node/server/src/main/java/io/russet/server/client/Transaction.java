package io.russet.server.client;

import io.russet.protocol.bytes.Bytes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The commands queued since {@code MULTI}. */
public final class Transaction {
    public final List<List<Bytes>> queue = new ArrayList<>();

    /** In its place for a replayed transaction, which lies whole in one batch: the indexes of its requests there. */
    public final BitSet inBatch = new BitSet(0);

    /** The heap that the queue takes. */
    public long bytes;

    /** A command was refused, so {@code EXEC} will run none. */
    public boolean spoiled;

    /** Some queued command may need memory. */
    public boolean grows;

    public boolean writes;

    /** Some queued command is a script. */
    public boolean mayRunLong;

    /** Some queued command enters the change stream, though it may change no data. */
    public boolean replicates;

    /** Some queued command is not allowed while the data is loading. */
    public boolean needsData;

    /** Some queued command is not allowed while the data is stale. */
    public boolean needsFreshData;
}
